package sampler

import (
	"math/bits"

	"github.com/tentrand/tentrand/internal/tent"
)

const portableLanes = 16

// tile is the portable kernel; see tables.tile. It is byteTables.block with the
// loops exchanged: each step is taken in all lanes before the next, so that the
// processor always has independent work.
func (t *byteTables) tile(entry, exit []tent.State, coins, code []uint64, stride int) (unsure uint64) {
	var lanes [portableLanes]lane
	for i := range lanes {
		lanes[i].state = entry[i]
	}
	for row := range tileRows {
		t.place(&lanes, coins[row:], 2*stride)
		for range 4 {
			t.step(&lanes)
		}
		t.finish(&lanes)
		if row%2 == 1 {
			for i := range lanes {
				code[i*stride+row/2] = lanes[i].code
			}
		}
	}
	for i := range lanes {
		if exit[i] = lanes[i].state; lanes[i].unsure {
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

func (t *byteTables) place(lanes *[portableLanes]lane, coins []uint64, stride int) {
	for i := range lanes {
		l := &lanes[i]
		from := &t.starts[l.state&127]
		x, _ := bits.Mul64(coins[i*stride], from.width)
		if l.x = x + from.lo; x-t.edge >= from.inner {
			l.unsure = true
		}
	}
}

func (t *byteTables) step(lanes *[portableLanes]lane) {
	scale := t.scale
	for i := range lanes {
		l := &lanes[i]
		word := t.cells[l.x>>(64-cellBits)]
		if word == 0 {
			var sure bool
			if word, sure = t.search(l.x); !sure {
				l.unsure = true
			}
		}
		x, _ := bits.Mul64(l.x, scale)
		l.x, l.code = x<<8-t.offset[word], l.code<<8|uint64(word)
	}
}

func (t *byteTables) finish(lanes *[portableLanes]lane) {
	for i := range lanes {
		lanes[i].state = t.states.State(uint32(lanes[i].code))
	}
}
