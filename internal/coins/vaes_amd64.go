//go:build !purego

package coins

import "github.com/tentrand/tentrand/internal/cpu"

// vaes is the keystream on vector AES instructions.
type vaes struct {
	rounds [11][16]byte
	kernel cpu.Kernel
}

func newKeystream(key [16]byte, k cpu.Kernel) keystream {
	if !k.VAES() {
		return newCTR(key)
	}
	v := &vaes{kernel: k}
	expandKey(&key, &v.rounds)
	return v
}

func (v *vaes) fill(dst []uint64, block uint64) {
	if v.kernel == cpu.AVX512 {
		keystreamAVX512(&v.rounds, dst, block)
	} else {
		keystreamAVX2(&v.rounds, dst, block)
	}
}

//go:noescape
func expandKey(key *[16]byte, rounds *[11][16]byte)

//go:noescape
func keystreamAVX512(rounds *[11][16]byte, dst []uint64, block uint64)

//go:noescape
func keystreamAVX2(rounds *[11][16]byte, dst []uint64, block uint64)
