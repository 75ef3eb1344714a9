package whiten

import "github.com/tentrand/tentrand/internal/cpu"

// VonNeumann is the classic whitener on a kernel.
type VonNeumann cpu.Kernel

// pairs holds what each byte gives: the bits from the top of a uint32, and
// their number in the low byte.
var pairs = func() (table [256]uint32) {
	for b := range table {
		for shift := 6; shift >= 0; shift -= 2 {
			if pair := uint32(b >> shift & 3); pair == 0b01 || pair == 0b10 {
				table[b] |= pair >> 1 << (31 - byte(table[b]))
				table[b]++
			}
		}
	}
	return table
}()

// Whiten implements Whitener.
func (v VonNeumann) Whiten(dst, code []uint64, carry *Carry) int {
	if cpu.Kernel(v).PEXT() {
		return extractPairs(dst[:len(code)+1], code, carry)
	}
	return lookUpPairs(dst, code, carry)
}

func lookUpPairs(dst, code []uint64, carry *Carry) (n int) {
	c := *carry
	for _, word := range code {
		var kept uint32
		var count uint64
		for range 8 {
			entry := pairs[byte(word)]
			kept = kept>>(entry&31) | entry&^0xff
			count += uint64(byte(entry))
			word >>= 8
		}
		c, n = c.put(dst, n, uint64(kept)<<32, count)
	}
	*carry = c
	return n
}
