//go:build !purego

package whiten

import (
	"github.com/tentrand/tentrand/internal/cpu"
	"github.com/tentrand/tentrand/internal/tent"
)

// vectorRun is run on a vector kernel. It takes words in multiples of 32.
func (r *ranker) vectorRun(words []uint64, i int) int {
	words = words[i:][:(len(words)-i)&^31]
	if len(words) == 0 || r.state.Level() < 2 || r.state.Level() >= levels {
		return i
	}
	// states[j] is the state before word j, and 0 where the suffix leaves it open.
	states := [1 + batchWords]tent.State{r.state}
	if r.kernel == cpu.AVX512 {
		statesAVX512(r.numbers, words, &states[1])
	} else {
		statesAVX2(r.numbers, words, &states[1])
	}
	var n int
	if r.planes != nil {
		n = rankAVX512(r.numbers, r.planes, words, &states[0], &r.batch.bits[i])
	} else {
		n = rankAVX2(r.numbers, words, &states[0], &r.batch.bits[i], &r.sums)
	}
	r.state = states[n]
	return i + n
}

func (b *batch) vectorPack(dst []uint64, n int, carry *Carry, k cpu.Kernel) int {
	if k == cpu.AVX512 {
		return packAVX512(b, n, &dst[0], carry)
	}
	return packBMI2(b, n, &dst[0], carry)
}

// All of these need at least one word. out points into a batch's bits.

//go:noescape
func statesAVX512(t *numbers, code []uint64, states *tent.State)

//go:noescape
func statesAVX2(t *numbers, code []uint64, states *tent.State)

//go:noescape
func rankAVX512(t *numbers, p *planes, code []uint64, states *tent.State, out *uint64) int

//go:noescape
func rankAVX2(t *numbers, code []uint64, states *tent.State, out *uint64, sums *[levels]*[8][256]uint64) int

//go:noescape
func extractPairs(out *batch, code []uint64)

//go:noescape
func packAVX512(b *batch, n int, dst *uint64, carry *Carry) int

//go:noescape
func packBMI2(b *batch, n int, dst *uint64, carry *Carry) int
