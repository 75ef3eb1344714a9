package main

import "github.com/mmcloughlin/avo/operand"

// states writes the state after each word of code, or 0 where the word's last
// bits allow a level from 32 to 64.
func (e *emitter) states() {
	e.begin("states"+e.name, "func(t *byte, code []uint64, states *uint32)")
	table := field(e.param("t"), "numbers_vector")
	code, left := e.slice("code")
	states := e.param("states")
	block, low, high, scratch := e.vec(0), e.vec(1), e.vec(2), e.vec(3)

	e.Label("next")
	e.mov(at(code, 0), block)
	e.VSHUFPS(imm(0x88), at(code, e.bytes), block, block)
	if e.wide() {
		e.mov(e.repeat(0, 2, 4, 6, 1, 3, 5, 7), scratch)
		e.VPERMQ(block, scratch, block)
	} else {
		e.VPERMQ(imm(0xd8), block, block)
	}
	e.match(table, block, scratch, e.vec(4), e.vec(5), low, high)
	e.VPSRLD(imm(31), low, scratch)
	e.or(scratch, high, high)
	e.state(block, scratch, low)
	// high − 1 has its top bit set and high has not, only if high is zero.
	e.VPSUBD(e.splat(1), high, scratch)
	e.VANDNPS(scratch, high, high)
	e.VPSRAD(imm(31), high, high)
	e.and(high, low, low)
	e.mov(low, at(states, 0))
	e.ADDQ(operand.U32(2*e.bytes), code)
	e.ADDQ(imm(e.bytes), states)
	e.SUBQ(imm(e.bytes/4), left)
	e.JG(operand.LabelRef("next"))
	e.end()
}
