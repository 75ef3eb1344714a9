package main

import "github.com/mmcloughlin/avo/reg"

// A widePacker is whiten.Carry for eight pieces at a time.
type widePacker struct {
	*emitter
	dst          reg.Register
	written      reg.GPVirtual
	bits         vec // in the last lane
	length, zero vec // in every lane
}

func (e *emitter) widePacker() widePacker {
	p, carry := widePacker{e, e.param("dst"), e.GP64(), e.vec(29), e.vec(30), e.vec(31)}, e.param("carry")
	e.VPBROADCASTQ(field(carry, "Carry_Bits"), p.bits)
	e.VPBROADCASTQ(field(carry, "Carry_Len"), p.length)
	e.xor(p.zero, p.zero, p.zero)
	e.XORL(p.written.As32(), p.written.As32())
	return p
}

// put appends, lane by lane, the k = 63 − short low bits of v. A piece is
// shorter than a word, so it touches at most two. It destroys v and short, and
// stores eight words, of which only the completed ones count.
func (p widePacker) put(v, short vec) {
	k, end, start, head, moved := short, p.vec(10), p.vec(11), p.vec(12), p.vec(13)
	low6 := p.quads(63)
	p.VPADDQ(v, v, v)
	p.VPSLLVQ(short, v, v)
	p.xor(low6, short, k)

	p.Comment("Find where each piece starts")
	p.mov(k, end)
	for by := 1; by < 8; by *= 2 {
		p.VALIGNQ(imm(8-by), p.zero, end, moved)
		p.VPADDQ(moved, end, end)
	}
	p.VPADDQ(p.length, end, end)
	p.VPSUBQ(k, end, start)
	p.mov(p.quads(7), moved)
	p.VPERMQ(end, moved, p.length)
	completes := reg.K1
	p.xor(start, end, end)
	p.VPTESTMQ(p.quads(64), end, completes)
	p.and(low6, start, start)
	p.VPSRLVQ(start, v, head)
	p.VPSHRDVQ(start, v, p.clear(moved)) // what spills into the next word
	p.mov(moved, v)

	p.Comment("Join the pieces of each word")
	p.VALIGNQ(imm(7), p.bits, v, moved)
	p.or(moved, head, head)
	done, joins, shifted := p.GP64(), p.GP32(), p.GP32()
	p.KMOVB(completes, done.As32())
	p.LEAL(at(done, 0).Idx(done, 1), joins)
	p.NOTL(joins)
	for by := 1; by < 8; by *= 2 {
		p.KMOVB(joins, reg.K6)
		p.VALIGNQ(imm(8-by), p.zero, head, moved)
		p.VPORQ(moved, head, reg.K6, head)
		if by < 4 {
			p.MOVL(joins, shifted)
			p.SHLL(imm(by), shifted)
			p.ANDL(shifted, joins)
		}
	}
	p.VPBLENDMQ(v, head, completes, p.bits)
	p.VPCOMPRESSQ_Z(head, completes, head)
	p.mov(head, at(p.dst, 0).Idx(p.written, 8))
	p.POPCNTQ(done, done)
	p.ADDQ(done, p.written)
}

func (p widePacker) clear(v vec) vec {
	p.xor(v, v, v)
	return v
}

func (p widePacker) save() {
	carry := p.param("carry")
	p.VALIGNQ(imm(7), p.bits, p.bits, p.bits)
	p.and(p.quads(63), p.length, p.length)
	p.VMOVQ(xmm(p.bits), field(carry, "Carry_Bits"))
	p.VMOVQ(xmm(p.length), field(carry, "Carry_Len"))
	p.Store(p.written, p.Return("written"))
}
