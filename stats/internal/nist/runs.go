package nist

import (
	"math"
	"math/bits"
	"slices"

	"github.com/tentrand/tentrand/stats/internal/measure"
)

// runs is NIST's test 2.3: do the bits change as often as they should?
type runs struct {
	frequency
	changes     measure.LagCounter
	asPublished bool // a stream that is too biased for the test gets p = 0
}

func (t *runs) Add(c measure.Chunk) {
	t.frequency.Add(c)
	t.changes.Add(c, 1)
}

func (t *runs) Rows(length int64) []measure.Row {
	if length < 100 {
		return measure.TooShort(100, "runs")
	}
	n := float64(length)
	share := float64(t.ones) / n
	if math.Abs(share-0.5) >= 2/math.Sqrt(n) {
		if t.asPublished {
			return []measure.Row{{Test: "runs", Statistic: math.NaN()}}
		}
		return []measure.Row{measure.Skip("runs", "needs about as many ones as zeros")}
	}
	mixed := 2 * share * (1 - share)
	return []measure.Row{measure.Normal("runs", (float64(t.changes.Differing+1)-n*mixed)/(mixed*math.Sqrt(n)))}
}

// longestRun is NIST's test 2.4: is the longest run of ones in a block as long
// as it should be?
type longestRun struct {
	block, shortest int // in bytes; the longest run in the first class
	counts          []int64
	asPublished     bool // use the published probabilities at every length
}

func (t *longestRun) Add(c measure.Chunk) {
	switch {
	case !c.First:
	case c.Bits < 6272:
		t.block, t.shortest, t.counts = 1, 1, make([]int64, 4)
	case c.Bits < 750_000:
		t.block, t.shortest, t.counts = 16, 4, make([]int64, 6)
	default:
		t.block, t.shortest, t.counts = 1250, 10, make([]int64, 7)
	}
	for block := range slices.Chunk(c.Bytes[:len(c.Bytes)-len(c.Bytes)%t.block], t.block) {
		longest, run := 0, 0
		for _, b := range block {
			longest = max(longest, run+bits.LeadingZeros8(^b), int(longestInByte[b]))
			if b != 0xff {
				run = 0
			}
			run += bits.TrailingZeros8(^b)
		}
		t.counts[min(max(longest-t.shortest, 0), len(t.counts)-1)]++
	}
}

var longestInByte = func() (table [256]byte) {
	for b := range table {
		for rest := b; rest != 0; rest &= rest << 1 {
			table[b]++
		}
	}
	return table
}()

func (t *longestRun) Rows(n int64) []measure.Row {
	if n < 128 {
		return measure.TooShort(128, "longest run")
	}
	// NIST's probabilities for blocks of 10^4 bits are off by up to 0.0016. They
	// give its published p-values and do no harm at its lengths, but would fail
	// every long stream.
	probabilities := []float64{0.0882, 0.2092, 0.2483, 0.1933, 0.1208, 0.0675, 0.0727}
	if t.block != 1250 || n > 2_000_000 && !t.asPublished {
		probabilities = make([]float64, len(t.counts))
		below := 0.0
		for i := range probabilities {
			upTo := 1.0
			if i < len(probabilities)-1 {
				upTo = noRunAbove(t.shortest+i, 8*t.block)
			}
			probabilities[i], below = upTo-below, upTo
		}
	}
	return []measure.Row{measure.GoodnessOfFit("longest run", t.counts, probabilities)}
}

// noRunAbove returns the probability that n fair bits have no run of more than
// k ones.
func noRunAbove(k, n int) float64 {
	ending := make([]float64, k+1) // by the run that the bits so far end in
	ending[0] = 1
	total := 1.0
	for range n {
		zero := total / 2
		total -= ending[k] / 2
		for i := k; i > 0; i-- {
			ending[i] = ending[i-1] / 2
		}
		ending[0] = zero
	}
	return total
}
