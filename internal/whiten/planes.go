package whiten

import "slices"

// planes let AVX-512 find the dot products (see tables) of 16 words at once, even
// if the words end on different levels.
//
// The plain way is to look each byte of word >> (L−1) up in the table of its level
// L, and to add the eight entries. A vector has no fast lookup in memory, but it
// has one in registers: a permute picks, for each of 16 lanes, one of 32 entries of
// 32 bits. Two things make the tables fit that.
//
// Few places. Most levels share their weights, so there are seldom more than 8
// different tables, called rows here. Looking up 2 bits at a time instead of 8
// then takes 8 rows × 4 values = 32 places:
//
//	place   0  1  2  3 │ 4  5  6  7 │ … │ 28 29 30 31
//	bits   00 01 10 11 │00 01 10 11 │   │ 00 01 10 11
//	           row 0   │    row 1   │   │    row 7
//
// Each of a word's 32 pairs of bits has one such table.
//
// Narrow entries. A weight can need 64 bits, so it is cut into up to three parts,
// the planes, which count in units of 1, 2^26 and 2^32. Each plane is summed by
// itself, and the sums are joined at the end. Bit i weighs at most 2^(i+1) either
// way, so the low pairs need only one plane, and the first two sums stay within an
// int32. The third may wrap, since the result is wanted modulo 2^64.
type planes struct {
	parts [32][3][32]int32 // by pair, plane, and 4·row + the pair's value
	rows  [32]uint32       // by level: 4·row, in every byte
}

// newPlanes returns nil at the few slopes that need more than 8 rows.
func newPlanes(t *tables) *planes {
	p := new(planes)
	var rows []*[8][256]uint64
	// Level 1 needs no row: a code that has left it never returns, and vectorRun
	// does not start below level 2.
	for level := 2; level < len(p.rows); level++ {
		if !slices.Contains(rows, t.sums[level]) {
			rows = append(rows, t.sums[level])
		}
		p.rows[level] = uint32(4*slices.Index(rows, t.sums[level])) * 0x01010101
	}
	if len(rows) > 8 {
		return nil
	}
	for row, sums := range rows {
		for pair := range p.parts {
			for value := range 4 {
				entry, parts := int64(sums[pair/4][value<<(2*(pair%4))]), &p.parts[pair]
				switch i := 4*row + value; {
				case pair < 14:
					parts[0][i] = int32(entry)
				case pair < 27:
					parts[0][i], parts[1][i] = int32(entry&(1<<26-1)), int32(entry>>26)
				default:
					parts[0][i], parts[1][i], parts[2][i] = int32(entry&(1<<26-1)), int32(entry>>26&63), int32(entry>>32)
				}
			}
		}
	}
	return p
}
