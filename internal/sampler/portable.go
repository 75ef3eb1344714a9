package sampler

import (
	"math/bits"

	"github.com/tentrand/tentrand/internal/tent"
)

const portableLanes = 16

// tile is the portable kernel; see tileFunc. It is byteTables.block with the
// loops exchanged: each step is taken in all lanes before the next, so that the
// processor always has independent work.
func (t *byteTables) tile(entry, exit []tent.State, coins, code []uint64, pitch int) (unsure uint64) {
	var lanes [portableLanes]lane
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
				code[i*pitch+row/2] = lanes[i].code
			}
		}
	}
	for i := range lanes {
		exit[i] = lanes[i].state
		if lanes[i].unsure {
			unsure |= 1 << i
		}
	}
	return unsure
}

type lane struct {
	x, code uint64
	state   tent.State
	unsure  bool
}

func (t *byteTables) place(lanes *[portableLanes]lane, coins []uint64, pitch int) {
	for i := range lanes {
		l := &lanes[i]
		from := &t.starts[l.state&127]
		x, _ := bits.Mul64(coins[i*pitch], from.width)
		l.x = x + from.lo
		if x-t.edge >= from.inner {
			l.unsure = true
		}
	}
}

func (t *byteTables) step(lanes *[portableLanes]lane) {
	scale := t.scale
	for i := range lanes {
		l := &lanes[i]
		octet := t.cells[l.x>>(64-cellBits)]
		if octet == 0 {
			var sure bool
			octet, sure = t.search(l.x)
			if !sure {
				l.unsure = true
			}
		}
		x, _ := bits.Mul64(l.x, scale)
		l.x, l.code = x<<8-t.offset[octet], l.code<<8|uint64(octet)
	}
}

func (t *byteTables) finish(lanes *[portableLanes]lane) {
	for i := range lanes {
		lanes[i].state = t.states.State(uint32(lanes[i].code))
	}
}
