//go:build !purego

package stride

import "github.com/tentrand/tentrand/internal/cpu"

func init() { kernels[cpu.NEON] = kernels[cpu.Portable] }
