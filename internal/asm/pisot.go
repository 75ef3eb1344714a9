package main

import "github.com/mmcloughlin/avo/operand"

// advance is pisot's advanceEach, with a point in a register. Only AVX-512 multiplies 64-bit
// lanes, but the registers are those of AVX2.
func (e *emitter) advance() {
	e.begin("advanceAVX512", "func(t *byte, points *byte, blocks []uint32)")
	t, points := e.param("t"), e.param("points")
	blocks, left := e.slice("blocks")
	for i := range 4 {
		e.mov(field(t, "tables_power").Offset(32*i), e.vec(4+i))
	}
	e.Label("next")
	for i := range 4 {
		row := e.GP64()
		e.MOVBLZX(at(blocks, i), row.As32())
		e.SHLL(operand.U8(2), row.As32())
		e.VPBROADCASTQ(at(points, 8*i), e.vec(i))
		e.VPMULLQ(e.vec(4+i), e.vec(i), e.vec(i))
		e.VPADDQ(field(t, "tables_drops").Offset(256*32*i).Idx(row, 8), e.vec(i), e.vec(i))
		if i > 0 {
			e.VPADDQ(e.vec(i), e.vec(0), e.vec(0))
		}
	}
	e.mov(e.vec(0), at(points, 0))
	e.loop(blocks, points, left, 4, 32, 1)
}
