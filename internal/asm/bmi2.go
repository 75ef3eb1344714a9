package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A packer is whiten.Carry in registers.
type packer struct {
	*emitter
	dst, bits, length reg.Register
	written           reg.GPVirtual
}

func (e *emitter) packer(dst reg.Register) packer {
	p, carry := packer{e, dst, e.GP64(), e.GP64(), e.GP64()}, e.param("carry")
	e.MOVQ(field(carry, "Carry_Bits"), p.bits)
	e.MOVQ(field(carry, "Carry_Len"), p.length)
	e.XORL(p.written.As32(), p.written.As32())
	return p
}

// put is Carry.put, for the k = 63 − short low bits of v. It destroys both.
func (p packer) put(v, short reg.Register) {
	part := p.GP64()
	p.ADDQ(v, v)
	p.SHLXQ(short, v, v)
	p.SHRXQ(p.length, v, part)
	p.ORQ(part, p.bits)
	p.MOVQ(p.bits, at(p.dst, 0).Idx(p.written, 8))
	p.MOVQ(p.length, part)
	p.NEGQ(part)
	p.SHLXQ(part, v, v)
	p.CMPQ(short, p.length) // the word is complete if length + k ≥ 64
	p.CMOVQCS(v, p.bits)
	p.ADCQ(imm(0), p.written)
	p.NOTQ(short)
	p.ADDQ(short, p.length)
	p.ANDQ(imm(63), p.length)
}

func (p packer) save() {
	carry := p.param("carry")
	p.MOVQ(p.bits, field(carry, "Carry_Bits"))
	p.MOVQ(p.length, field(carry, "Carry_Len"))
}

// extractPairs is von Neumann's whitener: one PEXT a word.
func (e *emitter) extractPairs() {
	e.begin("extractPairs", "func(dst, code []uint64, carry *byte) int")
	code, left := e.slice("code")
	p := e.packer(e.Load(e.Param("dst").Base(), e.GP64()))
	firsts, word, unequal := e.GP64(), e.GP64(), e.GP64()
	e.MOVQ(operand.U64(0xaaaaaaaaaaaaaaaa), firsts)
	e.TESTQ(left, left)
	e.JZ(operand.LabelRef("done"))
	e.Label("next")
	e.MOVQ(at(code, 0), word)
	e.LEAQ(at(word, 0).Idx(word, 1), unequal)
	e.XORQ(word, unequal)
	e.ANDQ(firsts, unequal)
	e.PEXTQ(unequal, word, word)
	e.POPCNTQ(unequal, unequal)
	e.XORQ(imm(63), unequal)
	p.put(word, unequal)
	e.ADDQ(imm(8), code)
	e.DECQ(left)
	e.JNZ(operand.LabelRef("next"))
	e.Label("done")
	p.save()
	e.Store(p.written, e.ReturnIndex(0))
	e.RET()
}
