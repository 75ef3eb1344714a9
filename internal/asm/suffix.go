package main

import "github.com/mmcloughlin/avo/reg"

// The layout of suffix.Vector.
const (
	suffixRow  = 32 * 4
	suffixHigh = 10 * suffixRow
)

// match is suffix.Table.Match for the folded code in each lane, on AVX2. The masks take
// their candidates from Vector.Low and Vector.High. It uses registers 3 to 5.
func (e *emitter) match(table mem, code vec, masks [2]vec) {
	index, entry, folded := e.vec(3), e.vec(4), e.vec(5)
	e.VPSRLD(imm(1), code, folded)
	e.xor(code, folded, folded)
	for piece := range 10 {
		if piece > 0 {
			e.VPSRLD(imm(3*piece), folded, index)
		}
		for i, mask := range masks {
			row := table.Offset(i*suffixHigh + piece*suffixRow)
			if piece == 0 {
				e.VPERMD(row, folded, mask)
			} else {
				e.VPERMD(row, index, entry)
				e.and(entry, mask, mask)
			}
		}
	}
}

// loadSuffixes puts all of a suffix.Vector in registers 8 to 31.
func (e *emitter) loadSuffixes(table mem) {
	for i := range 24 {
		e.mov(table.Offset(i/12*suffixHigh+i%12*64), e.vec(8+i))
	}
}

// matchLoaded is match on AVX-512, after loadSuffixes. It uses registers 3 to 7.
func (e *emitter) matchLoaded(code vec, masks [2]vec) {
	folded, entries := e.vec(3), [2][2]vec{{e.vec(4), e.vec(5)}, {e.vec(6), e.vec(7)}}
	e.VPSRLD(imm(1), code, folded)
	e.xor(code, folded, folded)
	for piece := range 6 {
		to := entries[piece%2]
		if piece == 0 {
			to = masks
			e.mov(folded, to[0])
		} else {
			e.VPSRLD(imm(5*piece), folded, to[0])
		}
		e.mov(to[0], to[1])
		for i, mask := range masks {
			e.VPERMI2D(e.vec(9+12*i+2*piece), e.vec(8+12*i+2*piece), to[i])
			if piece == 5 {
				e.and(to[i], mask, mask)
			} else if piece%2 == 0 && piece > 0 {
				e.VPTERNLOGD(imm(0x80), entries[1][i], to[i], mask)
			}
		}
	}
}

// state turns the candidates in low into the tent.State after code, or into 0 if
// any is level 32 or above.
func (e *emitter) state(code, scratch, low, high vec) {
	if e.wide() {
		e.VPTERNLOGD(imm(0xf8), e.splat(1<<31), low, high) // high | low & level 32
		e.VPTESTNMD(high, high, reg.K1)
		e.VPLZCNTD(low, low)
		e.mov(e.splat(32), scratch)
		e.VPSUBD(low, scratch, low)
		e.VPSLLD(imm(31), code, scratch)
		e.VPSHLDD_Z(imm(1), scratch, low, reg.K1, low)
		return
	}
	e.VPSRLD(imm(31), low, scratch)
	e.or(scratch, high, high)
	e.VPCMPEQD(e.splat(0), high, high)
	// The float's exponent is the bit length. No two neighbouring levels above 1
	// match at once, so the conversion cannot round up to a power of two.
	e.VCVTDQ2PS(low, low)
	e.VPSRLD(imm(23), low, low)
	e.VPADDD(low, low, low)
	e.and(e.splat(1), code, scratch)
	e.VPSUBD(e.splat(2*126), scratch, scratch)
	e.VPADDD(scratch, low, low)
	e.and(high, low, low)
}
