package sampler

import "github.com/tentrand/tentrand/internal/tent"

// Blocks lends the byte tables to an engine that has its own points instead of coins. A
// point must lie in [−1,1) in terms of w, and is given as X = (w+1)·2^63, within 32.
type Blocks struct{ bytes *byteTables }

// NewBlocks returns the Blocks of a slope above √2.
func NewBlocks(m *tent.Map) *Blocks { return &Blocks{newByteTables(newPowers(m))} }

// One returns the first 32 bits of a point's code, and whether they are certain.
func (b *Blocks) One(x uint64) (block uint32, sure bool) { return b.bytes.encode(x) }

// BlockLanes is how many points Many takes.
const BlockLanes = portableLanes

// BlockWork is those points.
type BlockWork = [BlockLanes]Lane

// Many is One for each lane's X. It shifts the block into Code, sets Unsure if it is not
// certain, and uses X up.
func (b *Blocks) Many(work *BlockWork) {
	for range 4 {
		b.bytes.step(work)
	}
}
