package whiten

import (
	"math/bits"

	"github.com/tentrand/tentrand/internal/suffix"
	"github.com/tentrand/tentrand/internal/tent"
)

// A ranker ranks the words of a code at a slope above √2.
type ranker struct {
	*tables
	state tent.State
}

// rankAll fills the batch with what each word gives. Each path stops at a word that
// it cannot be sure of, and leaves it to the next slower one.
func (r *ranker) rankAll(out *batch, code []uint64) {
	for i := 0; i < len(code); {
		end := len(code)
		if r.vectorRun != nil {
			i = r.vectorRun(r, out, code, i)
			end = min(end, i+8)
		}
		i = r.run(out, code[:end], i)
		if i < end {
			emits := r.emits[min(r.state, 2*levels-1)]
			rank, count := r.rank(code[i])
			out.bits[i], out.short[i] = rank, short(rank, count, emits)
			i++
		}
	}
}

// short returns 63 less the number of low bits that rank r of n gives. The ranks
// split into runs by the binary digits of n, and within its run of 2^k the rank
// is uniform. If emits is zero, it gives none.
func short(r, n, emits uint64) uint64 { return uint64(bits.LeadingZeros64((r^n)&emits | 1)) }

// run is the portable kernel: it fills the batch from index i, and returns where
// it stopped. A word that is the first or last of its segment ends on a level
// above 64, whatever its suffix says; it falls just outside the span, which is
// how it is caught.
func (r *ranker) run(out *batch, words []uint64, i int) int {
	t, numbers, state := r.tables, r.numbers, r.state
	if state.Level() >= levels {
		return i
	}
	for ; uint(i) < uint(len(words)); i++ {
		word := words[i]
		below := bits.Len64(numbers.suffix.Match(suffix.Fold(word))|1) - 1
		if below >= byteLevels-1 {
			break
		}
		sums, w := t.sums[below+1], word>>below
		span := &numbers.spans[state&(2*levels-1)][below+1]
		rank := sums[0][byte(w)] + sums[1][byte(w>>8)] + sums[2][byte(w>>16)] + sums[3][byte(w>>24)] +
			sums[4][byte(w>>32)] + sums[5][byte(w>>40)] + sums[6][byte(w>>48)] + sums[7][w>>56] - span.first
		if rank >= span.count {
			break
		}
		out.bits[i&(batchWords-1)] = rank
		out.short[i&(batchWords-1)] = short(rank, span.count, numbers.emits[state&(2*levels-1)])
		state = tent.At(below+1, uint(word&1))
	}
	r.state = state
	return i
}

// rank returns the rank of any word among the n like it, and moves past it.
func (r *ranker) rank(word uint64) (rank, n uint64) {
	from := r.state
	r.state, _ = r.m.Walk(from, word, 64)
	level := r.state.Level()
	if from.Level() >= levels || level >= levels {
		return countPaths(r.m, from, word)
	}
	span := r.spans[from][level]
	return r.dot(word, level) - span.first, span.count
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
