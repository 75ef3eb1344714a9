package tent

import (
	"math"
	"math/big"
	"sync"
	"sync/atomic"

	"github.com/tentrand/tentrand/internal/memo"
)

// A Map is the tent map of slope μ = C/D. It is safe for concurrent use, and
// its fields are read-only.
type Map struct {
	C, D    *big.Int
	Label   string  // of the default coins
	Entropy float64 // log₂ μ
	Stride  int     // the least power of two s with μ^s > √2

	drop    *big.Int // C − D
	reduced func() *Map

	growing   sync.Mutex
	automaton atomic.Pointer[automaton]
}

var maps memo.Cache[string, Map]

// For returns the shared Map of a valid slope, written "C/D" in lowest terms.
func For(slope string) *Map {
	return maps.Get(slope, func(slope string) *Map {
		mu, _ := new(big.Rat).SetString(slope)
		m := newMap(mu.Num(), mu.Denom())
		m.Label = slope
		return m
	})
}

func newMap(c, d *big.Int) *Map {
	m := &Map{C: c, D: d, Stride: 1, drop: new(big.Int).Sub(c, d)}
	excess, _ := Fraction{m.drop, d}.Float(64).Float64()
	m.Entropy = math.Log1p(excess) / math.Ln2
	for {
		cc, dd := mul(c, c), mul(d, d)
		if cc.Cmp(new(big.Int).Lsh(dd, 1)) > 0 {
			break
		}
		c, d, m.Stride = cc, dd, 2*m.Stride
	}
	m.reduced = sync.OnceValue(func() *Map {
		if m.Stride == 1 {
			return m
		}
		return newMap(c, d)
	})
	return m
}

// A Fraction is Num/Den with Den > 0. Unlike a big.Rat it is not kept in lowest
// terms, which would take quadratic time.
type Fraction struct{ Num, Den *big.Int }

// Float rounds f to prec bits.
func (f Fraction) Float(prec uint) *big.Float {
	return new(big.Float).SetPrec(prec).Quo(new(big.Float).SetInt(f.Num), new(big.Float).SetInt(f.Den))
}

// Mirror returns 1 − f.
func (f Fraction) Mirror() Fraction { return Fraction{new(big.Int).Sub(f.Den, f.Num), f.Den} }

func half() Fraction { return Fraction{big.NewInt(1), big.NewInt(2)} }

func mul(a, b *big.Int) *big.Int { return new(big.Int).Mul(a, b) }
