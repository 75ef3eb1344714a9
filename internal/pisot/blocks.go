package pisot

import (
	"encoding/binary"
	"math/bits"

	"github.com/tentrand/tentrand/internal/sampler"
)

// locate returns the sampler's X of a point in the core: the interval of width μ−1 around
// 1/2, which an orbit enters on level 2 and never leaves.
func (t *tables) locate(a *point) uint64 {
	term := func(i int) uint64 {
		biased := a[i] ^ 1<<63
		high, _ := bits.Mul64(biased, t.weights[i].fraction)
		return high + biased*t.weights[i].whole
	}
	return t.offset + term(0) + term(1) + term(2) + term(3)
}

// advance takes a point over its next block.
func (t *tables) advance(a *point, block uint32) {
	a0, a1, a2, a3, p := a[0], a[1], a[2], a[3], &t.power
	d0, d1, d2, d3 := &t.drops[0][byte(block)], &t.drops[1][byte(block>>8)], &t.drops[2][byte(block>>16)], &t.drops[3][block>>24]
	a[0] = a0*p[0][0] + a1*p[1][0] + a2*p[2][0] + a3*p[3][0] + d0[0] + d1[0] + d2[0] + d3[0]
	a[1] = a0*p[0][1] + a1*p[1][1] + a2*p[2][1] + a3*p[3][1] + d0[1] + d1[1] + d2[1] + d3[1]
	a[2] = a0*p[0][2] + a1*p[1][2] + a2*p[2][2] + a3*p[3][2] + d0[2] + d1[2] + d2[2] + d3[2]
	a[3] = a0*p[0][3] + a1*p[1][3] + a2*p[2][3] + a3*p[3][3] + d0[3] + d1[3] + d2[3] + d3[3]
}

// exactBlock is the definition of the next block, for any point in [0,1).
func (t *tables) exactBlock(a point) uint32 {
	return binary.BigEndian.Uint32(t.m.Code(t.exact(a), 32).Bytes)
}

// word returns the next 64 bits of a point in the core, and moves it on. A block is found
// from the rounded point, and stands only if the sampler's tables certify it.
func (t *tables) word(a *point) (word uint64) {
	for range 2 {
		block, sure := t.blocks.One(t.locate(a))
		if !sure {
			block = t.exactBlock(*a)
		}
		t.advance(a, block)
		word = word<<32 | uint64(block)
	}
	return word
}

const lanes = sampler.BlockLanes

// words is word for many points at once, so that the processor always has independent
// work. Point i writes so many words to code[i·pitch:].
func (t *tables) words(points *[lanes]point, code []uint64, pitch, count int) {
	var work sampler.BlockWork
	for i := range points {
		work[i].X = t.locate(&points[i])
	}
	for row := range 2 * count {
		t.blocks.Many(&work)
		for i := range points {
			a, lane := &points[i], &work[i]
			if lane.Unsure {
				lane.Code, lane.Unsure = lane.Code&^(1<<32-1)|uint64(t.exactBlock(*a)), false
			}
			t.advance(a, uint32(lane.Code))
			lane.X = t.locate(a)
			code[i*pitch+row/2] = lane.Code
		}
	}
}
