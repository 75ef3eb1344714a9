package whiten

import (
	"math/bits"
	"slices"

	"github.com/tentrand/tentrand/internal/cpu"
)

type vonNeumann struct {
	kernel cpu.Kernel
	batch  *batch
}

// NewVonNeumann returns the classic whitener.
func NewVonNeumann(k cpu.Kernel) Whitener { return vonNeumann{k, new(batch)} }

func (v vonNeumann) Whiten(dst, code []uint64, carry *Carry) (written int) {
	for words := range slices.Chunk(code, batchWords) {
		if v.kernel.PEXT() {
			extractPairs(v.batch, words)
		} else {
			lookUpPairs(v.batch, words)
		}
		written += v.batch.pack(dst[written:], len(words), carry, v.kernel)
	}
	return written
}

// pairs holds what each byte gives: its bits, and 2 to the power of their number.
var pairs = func() (table [256]struct{ bits, scale uint64 }) {
	for b := range table {
		entry := &table[b]
		entry.scale = 1
		for shift := 6; shift >= 0; shift -= 2 {
			if pair := uint64(b >> shift & 3); pair == 0b01 || pair == 0b10 {
				entry.bits, entry.scale = entry.bits<<1|pair>>1, entry.scale*2
			}
		}
	}
	return table
}()

func lookUpPairs(out *batch, words []uint64) {
	join := func(kept uint64, b byte) uint64 { return kept*pairs[b].scale + pairs[b].bits }
	for i, w := range words {
		// A leading 1 marks where the bits begin.
		kept := join(join(join(join(1, byte(w>>56)), byte(w>>48)), byte(w>>40)), byte(w>>32))
		kept = join(join(join(join(kept, byte(w>>24)), byte(w>>16)), byte(w>>8)), byte(w))
		out.bits[i], out.short[i] = kept, uint64(bits.LeadingZeros64(kept))
	}
}
