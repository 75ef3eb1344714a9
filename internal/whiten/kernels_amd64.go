//go:build !purego

package whiten

import (
	"github.com/tentrand/tentrand/internal/cpu"
	"github.com/tentrand/tentrand/internal/tent"
)

// vectorRun is run on a vector kernel. It takes words in multiples of 16.
func (r *ranker) vectorRun(dst, code []uint64, carry *Carry) (read, written int) {
	const chunk = 256
	// states[i] is the state before word i, and 0 where the suffix leaves it open.
	var states [1 + chunk]tent.State
	for len(code)-read >= 16 && r.state.Level() < levels {
		words := code[read:][:min(chunk, (len(code)-read)&^15)]
		out := dst[written:][:len(words)+Slack]
		states[0] = r.state
		var n, m int
		if r.kernel == cpu.AVX512 {
			statesAVX512(r.numbers, words, &states[1])
			n, m = rankAVX512(r.numbers, words, &states[0], &out[0], carry)
		} else {
			statesAVX2(r.numbers, words, &states[1])
			n, m = rankAVX2(r.numbers, words, &states[0], &out[0], carry, &r.sums)
		}
		r.state, read, written = states[n], read+n, written+m
		if n < len(words) {
			break
		}
	}
	return read, written
}

//go:noescape
func statesAVX512(t *numbers, code []uint64, states *tent.State)

//go:noescape
func statesAVX2(t *numbers, code []uint64, states *tent.State)

//go:noescape
func rankAVX512(t *numbers, code []uint64, states *tent.State, dst *uint64, carry *Carry) (read, written int)

//go:noescape
func rankAVX2(t *numbers, code []uint64, states *tent.State, dst *uint64, carry *Carry, sums *[levels]*[8][256]uint64) (read, written int)

// extractPairs is lookUpPairs on BMI2.
//
//go:noescape
func extractPairs(dst, code []uint64, carry *Carry) int
