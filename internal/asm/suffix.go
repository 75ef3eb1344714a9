package main

// The layout of suffix.Vector.
const (
	suffixRow  = 32 * 4
	suffixHigh = 10 * suffixRow
)

// match is suffix.Table.Match for the folded code in each lane. The first mask
// takes its candidates from Vector.Low, and a second, if any, from Vector.High.
func (e *emitter) match(table mem, code, index, entry, folded vec, masks ...vec) {
	width := 3
	if e.wide() {
		width = 5
	}
	e.VPSRLD(imm(1), code, folded)
	e.xor(code, folded, folded)
	for piece := range 30 / width {
		if piece > 0 {
			e.VPSRLD(imm(width*piece), folded, index)
		}
		for i, mask := range masks {
			row := table.Offset(i*suffixHigh + piece*suffixRow)
			if piece == 0 {
				e.lookUp(row, folded, mask)
			} else {
				e.lookUp(row, index, entry)
				e.and(entry, mask, mask)
			}
		}
	}
}

// state turns the candidates in mask into the tent.State after code. It is right
// unless the mask's top bit is set, and its level is at most 32 even then.
func (e *emitter) state(code, scratch, mask vec) {
	if e.wide() {
		e.VPLZCNTD(mask, mask)
		e.mov(e.splat(32), scratch)
		e.VPSUBD(mask, scratch, mask)
		e.VPSLLD(imm(31), code, scratch)
		e.VPSHLDD(imm(1), scratch, mask, mask)
		return
	}
	// The float's exponent is the bit length. No two neighbouring levels above 1
	// match at once, so the conversion cannot round up to a power of two.
	e.and(e.splat(1<<31-1), mask, mask)
	e.VCVTDQ2PS(mask, mask)
	e.VPSRLD(imm(23), mask, mask)
	e.VPADDD(mask, mask, mask)
	e.and(e.splat(1), code, scratch)
	e.VPSUBD(e.splat(2*126), scratch, scratch)
	e.VPADDD(scratch, mask, mask)
}
