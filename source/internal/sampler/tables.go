package sampler

import (
	"github.com/tentrand/tentrand/internal/cpu"
	"github.com/tentrand/tentrand/internal/memo"
	"github.com/tentrand/tentrand/internal/tent"
)

// A tile is tileRows consecutive blocks of each lane.
const (
	tileRows  = 8
	tileWords = tileRows / 2
	maxLanes  = 64
)

// tables is all that one kernel needs at one slope above √2. It is read-only.
type tables struct {
	*powers
	bytes  *byteTables
	vector *vectorTables // nil for the portable kernel
	kernel cpu.Kernel
	lanes  int
}

type tablesKey struct {
	m      *tent.Map
	kernel cpu.Kernel
}

var shared memo.Cache[tablesKey, *tables]

func tablesFor(m *tent.Map, k cpu.Kernel) *tables { return shared.Get(tablesKey{m, k}, newTables) }

func newTables(key tablesKey) *tables {
	p := newPowers(key.m)
	t := &tables{powers: p, bytes: newByteTables(p), kernel: key.kernel, lanes: portableLanes}
	if key.kernel != cpu.Portable {
		t.vector, t.lanes = newVectorTables(p, key.kernel)
	}
	return t
}

// tile samples one tile. Lane i starts in entry[i], whose level is at most 32,
// spends one coin a block from coins[2·i·stride], writes to code[i·stride], and
// leaves its state in exit[i]. Bit i of unsure is set if any of that is in doubt.
func (t *tables) tile(entry, exit []tent.State, coins, code []uint64, stride int) (unsure uint64) {
	if t.vector == nil {
		return t.bytes.tile(entry, exit, coins, code, stride)
	}
	last := (t.lanes-1)*stride + tileWords
	_, _, _, _ = entry[t.lanes-1], exit[t.lanes-1], coins[2*last-1], code[last-1]
	return t.vector.tile(t.kernel, &entry[0], &exit[0], &coins[0], &code[0], stride)
}
