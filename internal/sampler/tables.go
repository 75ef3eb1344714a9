package sampler

import (
	"fmt"
	"math"
	"math/bits"

	"github.com/tentrand/tentrand/internal/cpu"
	"github.com/tentrand/tentrand/internal/memo"
	"github.com/tentrand/tentrand/internal/tent"
)

const (
	tileRows  = 8 // blocks in a tile
	tileWords = tileRows / 2
	maxLanes  = 128
)

// A laneSet has a bit for each lane.
type laneSet [maxLanes / 64]uint64

func (s *laneSet) len() int { return bits.OnesCount64(s[0]) + bits.OnesCount64(s[1]) }

// A tileFunc samples one tile in each lane. Lane i starts in entry[i], whose level
// is at most 32, spends one coin a block from coins[2·i·pitch], writes to
// code[i·pitch], and leaves its state in exit[i]. Lane i is in unsure if any of
// that is in doubt. A kernel may doubt anything, but must never be sure and wrong.
type tileFunc func(entry, exit []tent.State, coins, code []uint64, pitch int, unsure *laneSet)

// A kernel is the sampler's code for one instruction set.
type kernel struct {
	lanes int
	// repairable is about how many tiles the serial path does in the time of one
	// call of the kernel.
	repairable int
	prepare    func(*powers, *byteTables) tileFunc
}

var kernels = map[cpu.Kernel]kernel{
	cpu.Portable: {portableLanes, portableLanes, func(_ *powers, t *byteTables) tileFunc { return t.tile }},
}

// tables is all that one kernel needs at one slope above √2. It is read-only.
type tables struct {
	*powers
	kernel
	bytes *byteTables
	tile  tileFunc

	bothParities bool // see speculate
}

type tablesKey struct {
	m      *tent.Map
	kernel cpu.Kernel
}

var shared memo.Cache[tablesKey, tables]

func tablesFor(m *tent.Map, k cpu.Kernel) (*tables, error) {
	if _, ok := kernels[k]; !ok {
		return nil, fmt.Errorf("kernel %s has no sampler", k)
	}
	return shared.Get(tablesKey{m, k}, newTables), nil
}

func newTables(key tablesKey) *tables {
	t := &tables{powers: newPowers(key.m), kernel: kernels[key.kernel]}
	// The parity changes about as often, a bit, as the slope is above √2. Closer still,
	// nearly every page keeps one.
	gap := math.Exp2(t.m.Entropy) - math.Sqrt2
	t.bothParities = t.lanes > portableLanes && 3e-7 < gap && gap < 1e-3
	t.bytes = newByteTables(t.powers)
	t.tile = t.prepare(t.powers, t.bytes)
	return t
}
