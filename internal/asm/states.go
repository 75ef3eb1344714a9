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
	if e.wide() {
		e.loadSuffixes(table)
	}

	e.Label("next")
	e.mov(at(code, 0), low)
	e.mov(at(code, e.bytes), high)
	e.interleave(0x88, low, high, block)
	if e.wide() {
		e.matchLoaded(block, [2]vec{low, high})
	} else {
		e.match(table, block, [2]vec{low, high})
	}
	e.state(block, scratch, low, high)
	e.mov(low, at(states, 0))
	e.ADDQ(operand.U32(2*e.bytes), code)
	e.ADDQ(imm(e.bytes), states)
	e.SUBQ(imm(e.bytes/4), left)
	e.JG(operand.LabelRef("next"))
	e.end()
}
