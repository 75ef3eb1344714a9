//go:build !purego

package stride

import "github.com/tentrand/tentrand/internal/cpu"

func init() {
	kernels[cpu.AVX512], kernels[cpu.AVX2] = kernels[cpu.Portable], kernels[cpu.Portable]
}
