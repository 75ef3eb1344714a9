package sampler

import (
	"math/bits"

	"github.com/tentrand/tentrand/internal/tent"
)

const portableLanes = 16

// tile is the portable kernel; see tileFunc. It is byteTables.block with the
// loops exchanged: each step is taken in all lanes before the next, so that the
// processor always has independent work.
func (t *byteTables) tile(entry, exit []tent.State, coins, code []uint64, pitch int, unsure *laneSet) {
	*unsure = laneSet{}
	var lanes [portableLanes]Lane
	for i := range lanes {
		lanes[i].state = entry[i]
	}
	for row := range tileRows {
		t.place(&lanes, coins[row:], 2*pitch)
		for range 4 {
			t.step(&lanes)
		}
		t.finish(&lanes)
		if row%2 == 1 {
			for i := range lanes {
				code[i*pitch+row/2] = lanes[i].Code
			}
		}
	}
	for i := range lanes {
		exit[i] = lanes[i].state
		if lanes[i].Unsure {
			unsure[0] |= 1 << i
		}
	}
}

// A Lane is what the portable kernel has of one.
type Lane struct {
	X, Code uint64
	state   tent.State
	Unsure  bool
}

func (t *byteTables) place(lanes *[portableLanes]Lane, coins []uint64, pitch int) {
	for i := range lanes {
		l := &lanes[i]
		from := &t.starts[l.state&127]
		x, _ := bits.Mul64(coins[i*pitch], from.width)
		l.X = x + from.lo
		if x-t.edge >= from.inner {
			l.Unsure = true
		}
	}
}

func (t *byteTables) step(lanes *[portableLanes]Lane) {
	scale := t.scale
	for i := range lanes {
		l := &lanes[i]
		octet := t.cells[l.X>>(64-cellBits)]
		if octet == 0 {
			var sure bool
			octet, sure = t.search(l.X)
			if !sure {
				l.Unsure = true
			}
		}
		x, _ := bits.Mul64(l.X, scale)
		l.X, l.Code = x<<8-t.offset[octet], l.Code<<8|uint64(octet)
	}
}

func (t *byteTables) finish(lanes *[portableLanes]Lane) {
	for i := range lanes {
		lanes[i].state = t.states.State(uint32(lanes[i].Code))
	}
}
