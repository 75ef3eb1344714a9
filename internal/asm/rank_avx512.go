package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// rankAVX512 ranks eight words at a time, and stops before any eight that
// hold a word outside its span. A word's bytes serve as the masks for adding up
// its level's weights.
func (e *emitter) rankAVX512() {
	e.begin("rankAVX512", "func(t *byte, code []uint64, states *uint32, out *uint64) int")
	t, states := e.param("t"), e.param("states")
	code, length := e.slice("code")
	read := e.GP64()
	bitsOut, shortOut := piece(e.param("out"), read)
	e.XORL(read.As32(), read.As32())
	for i := range 8 {
		var bit [8]uint64
		for j := range bit {
			bit[j] = 1 << (8*i + j)
		}
		e.mov(e.quads(bit[:]...), e.vec(16+i))
	}
	mutedLevel := e.vec(24) // 2, or no level at all
	e.VPBROADCASTQ(field(t, "numbers_audible").Offset(8*4), mutedLevel)
	e.or(e.quads(2), mutedLevel, mutedLevel)

	e.Label("next")
	state := func(i int) mem { return at(states, 4*i).Idx(read, 4) }
	spans, from := [2]vec{e.vec(8), e.vec(9)}, e.GP64()
	e.MOVL(state(0), from.As32())
	for i := range 8 {
		to, level := e.GP64(), e.GP64()
		e.MOVL(state(i+1), to.As32())
		e.MOVL(to.As32(), level.As32())
		e.ANDL(operand.I8(-2), level.As32())
		e.SHLL(imm(7), from.As32())
		e.ADDL(level.As32(), from.As32())
		if span := field(t, "numbers_spans").Idx(from, 8); i < 2 {
			e.broadcast128(span, spans[i])
		} else {
			e.VINSERTI32X4(imm(i/2), span, spans[i%2], spans[i%2])
		}
		e.SHLL(imm(8), level.As32())
		e.ADDQ(t, level)
		e.dot(at(code, 8*i).Idx(read, 8), field(level, "numbers_weights"), e.vec(i))
		from = to
	}
	rank, count, short := e.sumEach(), e.vec(1), e.vec(2)
	e.VPUNPCKLQDQ(spans[1], spans[0], count)
	e.VPSUBQ(count, rank, rank)
	e.VPUNPCKHQDQ(spans[1], spans[0], count)
	e.VPCMPUQ(imm(5), count, rank, reg.K1) // rank ≥ count
	e.KORTESTB(reg.K1, reg.K1)
	e.JNZ(operand.LabelRef("done"))

	e.VPMOVZXDQ(state(0), short)
	e.VPSRLQ(imm(1), short, short)
	e.VPCMPQ(imm(4), mutedLevel, short, reg.K1) // differs
	e.VPXORQ_Z(rank, count, reg.K1, count)
	e.or(e.quads(1), count, count)
	e.VPLZCNTQ(count, short)
	e.mov(rank, bitsOut)
	e.mov(short, shortOut)
	e.ADDQ(imm(8), read)
	e.CMPQ(read, length)
	e.JB(operand.LabelRef("next"))

	e.Label("done")
	e.Store(read, e.ReturnIndex(0))
	e.end()
}

// dot leaves in the lanes of sum eight parts of a word's dot product.
func (e *emitter) dot(word, weights mem, sum vec) {
	const loaded = 4 // masks that come by the load ports instead of the adders
	copies := e.vec(10)
	e.VPBROADCASTQ(word, copies)
	for i := range 8 {
		mask := []op{reg.K2, reg.K3, reg.K4, reg.K5}[i%4]
		if i < loaded {
			e.KMOVB(word.Offset(i), mask)
		} else {
			e.VPTESTMQ(e.vec(16+i), copies, mask)
		}
		if i == 0 {
			e.VMOVDQU64_Z(weights, mask, sum)
		} else {
			e.VPADDQ(weights.Offset(64*i), sum, mask, sum)
		}
	}
}

// sumEach returns a register whose lane i is the sum of the lanes of register i.
func (e *emitter) sumEach() vec {
	other := e.vec(10)
	for apart := 1; apart < 8; apart *= 2 {
		for i := 0; i < 8; i += 2 * apart {
			a, b := e.vec(i), e.vec(i+apart)
			if apart == 1 {
				e.VPUNPCKHQDQ(b, a, other)
				e.VPUNPCKLQDQ(b, a, a)
			} else {
				e.VSHUFI64X2(imm(0xdd), b, a, other)
				e.VSHUFI64X2(imm(0x88), b, a, a)
			}
			e.VPADDQ(other, a, a)
		}
	}
	return e.vec(0)
}
