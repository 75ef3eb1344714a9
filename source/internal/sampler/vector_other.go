//go:build !amd64 || purego

package sampler

import (
	"github.com/tentrand/tentrand/internal/cpu"
	"github.com/tentrand/tentrand/internal/tent"
)

// This build has no vector kernel, so every kernel is the portable one.
type vectorTables struct{}

func newVectorTables(*powers, cpu.Kernel) (t *vectorTables, lanes int) { return nil, portableLanes }

func (*vectorTables) tile(_ cpu.Kernel, _, _ *tent.State, _, _ *uint64, _ int) uint64 {
	panic("sampler: no vector kernel in this build")
}
