package main

import (
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The layout of whiten.planes: which of a word's 32 pairs of bits each plane has,
// and the power of two that it counts in.
var planes = [3]struct{ firstPair, shift int }{{0, 0}, {14, 26}, {27, 32}}

// A column is 16 words, one in each 32-bit lane.
type column struct {
	offset    int    // of its first word
	halves    [2]vec // the low and high halves of word >> (level − 1)
	row       vec    // the level's row of the planes, times 4, in every byte
	sums      [3]vec // by plane
	pairs, at vec
}

// rankAVX512 ranks 32 words at a time, and stops before any eight that hold a
// word outside its span. The method is set out at whiten.planes.
func (e *emitter) rankAVX512() {
	e.begin("rankAVX512", "func(t, p *byte, code []uint64, states *uint32, out *uint64) int")
	t, p, states, read := e.param("t"), e.param("p"), e.param("states"), e.GP64()
	code, length := e.slice("code")
	bits, short := piece(e.param("out"), read)
	state := func(i int) mem { return at(states, 4*i).Idx(read, 4) } // before word i
	spanIndex := e.AllocLocal(32 * 4)
	var columns [2]column
	for i := range columns {
		v := func(n int) vec { return e.vec(8*i + 8 + n) }
		columns[i] = column{16 * i, [2]vec{v(0), v(1)}, v(2), [3]vec{v(3), v(4), v(5)}, v(6), v(7)}
	}
	droppedLevel := e.vec(24) // 2, or no level at all
	e.VPBROADCASTQ(field(t, "numbers_emits").Offset(8*4), droppedLevel)
	e.or(e.repeat(2), droppedLevel, droppedLevel)
	e.XORL(read.As32(), read.As32())

	e.Label("next")
	for _, c := range columns {
		level, index := e.vec(0), e.vec(1)
		e.VPSRLD(imm(1), state(c.offset+1), level)
		e.lookUp(field(p, "planes_rows"), level, c.row)
		e.VPSLLD(imm(6), state(c.offset), index)
		e.VPADDD(level, index, index)
		e.VPADDD(index, index, index)
		e.mov(index, spanIndex.Offset(4*c.offset))
		e.VPSUBD(e.splat(1), level, level)
		e.splitWords(at(code, 8*c.offset).Idx(read, 8), level, c.halves)
	}
	e.sumPlanes(field(p, "planes_parts"), columns)
	for _, c := range columns {
		for half := range 2 {
			first := c.offset + 8*half
			rank, count, from := e.joinPlanes(c, half), e.vec(1), e.vec(2)
			spans := [2]vec{e.vec(3), e.vec(4)}
			for i, span := range spans {
				e.gather128(func(part int) mem {
					index := e.GP64()
					e.MOVL(spanIndex.Offset(4*(first+2*part+i)), index.As32())
					return field(t, "numbers_spans").Idx(index, 8)
				}, span)
			}
			e.VPUNPCKLQDQ(spans[1], spans[0], count)
			e.VPSUBQ(count, rank, rank)
			e.VPUNPCKHQDQ(spans[1], spans[0], count)
			e.VPCMPUQ(imm(5), count, rank, reg.K1) // rank ≥ count
			e.KORTESTB(reg.K1, reg.K1)
			e.JNZ(operand.LabelRef("done"))

			e.VPMOVZXDQ(state(0), from)
			e.VPSRLQ(imm(1), from, from)
			e.VPCMPQ(imm(4), droppedLevel, from, reg.K1) // differs
			e.VPXORQ_Z(rank, count, reg.K1, count)
			e.or(e.repeat(1), count, count)
			e.VPLZCNTQ(count, count)
			e.mov(rank, bits)
			e.mov(count, short)
			e.ADDQ(imm(8), read)
		}
	}
	e.CMPQ(read, length)
	e.JB(operand.LabelRef("next"))

	e.Label("done")
	e.Store(read, e.ReturnIndex(0))
	e.end()
}

// splitWords shifts 16 words right, each by its lane of shifts, and separates
// their low and high halves.
func (e *emitter) splitWords(words mem, shifts vec, halves [2]vec) {
	first := e.vec(2)
	e.mov(words, first)
	for i, half := range halves {
		var order [8]uint64
		for j := range order {
			order[j] = uint64(4*j+2+i)<<32 | uint64(4*j+i)
		}
		e.mov(e.repeat(order[:]...), half)
		e.VPERMI2D(words.Offset(64), first, half)
	}
	e.VPSHRDVD(shifts, halves[1], halves[0])
	e.VPSRLVD(shifts, halves[1], halves[1])
}

// sumPlanes adds up each plane's entries for all pairs of bits. It takes pair i of
// four bytes together, so that one instruction joins them all to the row.
func (e *emitter) sumPlanes(parts mem, columns [2]column) {
	var started [3]bool
	low, high, entry := e.vec(0), e.vec(1), e.vec(2)
	for n := range 32 {
		half, inByte, octet := n/16, n/4%4, n%4
		pair := 16*half + 4*octet + inByte
		for _, c := range columns {
			if octet == 0 {
				e.VPSRLD(imm(2*inByte), c.halves[half], c.pairs)
				e.VPTERNLOGD(imm(0xec), e.splat(0x03030303), c.row, c.pairs) // pairs & 3 | row
				e.mov(c.pairs, c.at)
			} else {
				e.VPSRLD(imm(8*octet), c.pairs, c.at)
			}
		}
		for i, plane := range planes {
			if pair < plane.firstPair {
				continue
			}
			table := parts.Offset((3*pair + i) * 128)
			e.mov(table, low)
			e.mov(table.Offset(64), high)
			for _, c := range columns {
				e.mov(c.at, entry)
				e.VPERMI2D(high, low, entry)
				if started[i] {
					e.VPADDD(entry, c.sums[i], c.sums[i])
				} else {
					e.mov(entry, c.sums[i])
				}
			}
			started[i] = true
		}
	}
}

// joinPlanes returns the dot products of one half of a column's words.
func (e *emitter) joinPlanes(c column, half int) vec {
	total, part := e.vec(0), e.vec(1)
	for i, plane := range planes {
		sums := sized(c.sums[i].PhysicalIndex(), reg.S256)
		if half == 1 {
			e.VEXTRACTI64X4(imm(1), c.sums[i], sums)
		}
		if i == 0 {
			e.VPMOVSXDQ(sums, total)
			continue
		}
		e.VPMOVSXDQ(sums, part)
		e.VPSLLQ(imm(plane.shift), part, part)
		e.VPADDQ(part, total, total)
	}
	return total
}
