package whiten

import (
	"math/bits"

	"github.com/tentrand/tentrand/internal/cpu"
	"github.com/tentrand/tentrand/internal/suffix"
	"github.com/tentrand/tentrand/internal/tent"
)

// A ranker is the exact whitener at a slope above √2.
type ranker struct {
	*tables
	state tent.State
}

func newRanker(key tablesKey, from tent.State) *ranker {
	return &ranker{shared.Get(key, newTables), from}
}

// Whiten implements Whitener. Each path stops at a word that it cannot be sure
// of, and leaves it to the next slower one.
func (r *ranker) Whiten(dst, code []uint64, carry *Carry) (n int) {
	for len(code) > 0 {
		few := len(code)
		if r.kernel != cpu.Portable {
			read, written := r.vectorRun(dst[n:], code, carry)
			code, n = code[read:], n+written
			few = min(len(code), 8)
		}
		read, written := r.run(dst[n:], code[:few], carry)
		code, n = code[read:], n+written
		if read < few {
			audible := r.audible[min(r.state, 2*levels-1)]
			rank, count := r.rank(code[0])
			v, k := keep(rank, count, audible)
			*carry, n = carry.put(dst, n, v, k)
			code = code[1:]
		}
	}
	return n
}

// keep returns the k bits that rank r of n gives, at the top of v. The ranks
// split into blocks by the binary digits of n, and within its block of 2^k the
// rank is uniform.
func keep(r, n, audible uint64) (v, k uint64) {
	k = uint64(bits.Len64((r ^ n) & audible >> 1))
	return r << 1 << (^k & 63), k
}

// run is the portable kernel. A word that is the first or last of its segment
// ends on a level above 64, whatever its suffix says; it falls just outside the
// span, which is how it is caught.
func (r *ranker) run(dst, code []uint64, carry *Carry) (read, written int) {
	t, state, c := r.tables, r.state, *carry
	if state.Level() >= levels {
		return 0, 0
	}
	for ; read < len(code); read++ {
		word := code[read]
		level := bits.Len64(t.suffix.Match(suffix.Fold(word)) | 1)
		if level >= byteLevels {
			break
		}
		sums, w := t.sums[level], word>>((level-1)&63)
		words := t.spans[state&(2*levels-1)][level]
		rank := sums[0][byte(w)] + sums[1][byte(w>>8)] + sums[2][byte(w>>16)] + sums[3][byte(w>>24)] +
			sums[4][byte(w>>32)] + sums[5][byte(w>>40)] + sums[6][byte(w>>48)] + sums[7][w>>56] - words.first
		if rank >= words.count {
			break
		}
		v, k := keep(rank, words.count, t.audible[state&(2*levels-1)])
		c, written = c.put(dst, written, v, k)
		state = tent.At(level, uint(word&1))
	}
	r.state, *carry = state, c
	return read, written
}

// rank returns the rank of any word among the n like it, and moves past it.
func (r *ranker) rank(word uint64) (rank, n uint64) {
	from := r.state
	r.state, _ = r.m.Walk(from, word, 64)
	level := r.state.Level()
	if from.Level() >= levels || level >= levels {
		return countPaths(r.m, from, word)
	}
	words := r.spans[from][level]
	return r.dot(word, level) - words.first, words.count
}

// countPaths ranks a word by counting paths through the automaton.
func countPaths(m *tent.Map, from tent.State, word uint64) (rank, n uint64) {
	type paths struct{ all, smaller uint64 }
	now, later := map[tent.State]paths{from: {all: 1}}, map[tent.State]paths{}
	for i := 63; i >= 0; i-- {
		own := uint(word >> i & 1)
		for s, p := range now {
			for bit := range uint(2) {
				if next, ok := m.Step(s, bit); ok {
					sum := paths{later[next].all + p.all, later[next].smaller + p.smaller}
					if s == from && bit < own {
						sum.smaller++
					}
					later[next] = sum
				}
			}
		}
		from, _ = m.Step(from, own)
		now, later = later, now
		clear(later)
	}
	return now[from].smaller + now[from^1].smaller, now[from].all + now[from^1].all
}
