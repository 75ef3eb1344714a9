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

// NewExact returns the exact whitener for a code that goes on from a state. Its
// input must come in multiples of the slope's stride in words.
func NewExact(m *tent.Map, k cpu.Kernel, from tent.State) Whitener {
	if m.Stride > 1 {
		return &strided{slope: m, kernel: k, state: from}
	}
	return newRanker(tablesKey{m: m, kernel: k}, from)
}
