//go:build !amd64 || purego

package coins

import "github.com/tentrand/tentrand/internal/cpu"

func newKeystream(key [16]byte, _ cpu.Kernel) keystream { return newCTR(key) }
