package whiten

import "slices"

// planes give the dot products of 16 words at once, whatever their levels. Each
// pair of bits of word >> (L−1) picks an entry by one permute, whose 32 places
// hold the 4 values of the pair for each of 8 rows of weights.
//
// A lane has 32 bits, so an entry is cut into up to three parts, which count in
// units of 1, 2^26 and 2^32 and are summed apart. Bit i weighs at most 2^(i+1)
// either way, so the first two sums stay within an int32; the third may wrap.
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
