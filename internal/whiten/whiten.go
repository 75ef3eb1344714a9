// Package whiten holds the whiteners' word-level work and its kernels. It
// trusts its input: package bits checks codes that come from outside.
package whiten

import (
	"github.com/tentrand/tentrand/internal/cpu"
	"github.com/tentrand/tentrand/internal/tent"
)

// Slack is how many words beyond len(code) a Whitener's dst must have.
const Slack = 8

// A Whitener filters a code, piece by piece.
type Whitener interface {
	// Whiten reads code, whose first bit is the highest of code[0], and returns
	// the number of words that it completed in dst. The bits left over stay in
	// carry for the next call.
	Whiten(dst, code []uint64, carry *Carry) int
}

// A Carry is the output that does not yet fill a word.
type Carry struct {
	Bits uint64 // in the highest Len bits; the rest are zero
	Len  uint64 // below 64
}

// put appends the highest k < 64 bits of v, whose other bits are zero. It always
// stores to dst[n], and returns n+1 once that word is complete.
func (c Carry) put(dst []uint64, n int, v, k uint64) (Carry, int) {
	word, total := c.Bits|v>>(c.Len&63), c.Len+k
	dst[n] = word
	if rest := v << (-c.Len & 63); total >= 64 {
		word = rest
	}
	return Carry{word, total & 63}, n + int(total>>6)
}

// NewExact returns the exact whitener for a code that goes on from a state. Its
// input must come in multiples of the slope's stride in words.
func NewExact(m *tent.Map, k cpu.Kernel, from tent.State) Whitener {
	if m.Stride > 1 {
		return &strided{slope: m, kernel: k, state: from}
	}
	return newRanker(tablesKey{m: m, kernel: k}, from)
}
