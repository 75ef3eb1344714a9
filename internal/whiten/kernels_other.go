//go:build !amd64 || purego

package whiten

// This build has no assembly, so every kernel is the portable one.

func (r *ranker) vectorRun(dst, code []uint64, carry *Carry) (read, written int) {
	return r.run(dst, code, carry)
}

func extractPairs(dst, code []uint64, carry *Carry) int { return lookUpPairs(dst, code, carry) }
