//go:build !amd64 || purego

package whiten

import "github.com/tentrand/tentrand/internal/cpu"

// This build has no assembly, so every kernel is the portable one.

func (r *ranker) vectorRun(words []uint64, i int) int { return r.run(words, i) }

func (b *batch) vectorPack(dst []uint64, n int, carry *Carry, _ cpu.Kernel) int {
	return b.plainPack(dst, n, carry)
}

func extractPairs(out *batch, words []uint64) { lookUpPairs(out, words) }
