package stats

import (
	"math"
	"math/bits"
	"slices"
)

// runs is NIST's test 2.3: do the bits change as often as they should?
type runs struct {
	frequency
	changes lagCounter
}

func (t *runs) add(c chunk) {
	t.frequency.add(c)
	t.changes.add(c, 1)
}

func (t *runs) results(length int64) []Result {
	if length < 100 {
		return tooShort(100, "runs")
	}
	n := float64(length)
	share := float64(t.ones) / n
	if math.Abs(share-0.5) >= 2/math.Sqrt(n) {
		return []Result{skipped("runs", "needs about as many ones as zeros")}
	}
	mixed := 2 * share * (1 - share)
	return []Result{normal("runs", (float64(t.changes.differing+1)-n*mixed)/(mixed*math.Sqrt(n)))}
}

// longestRun is NIST's test 2.4: is the longest run of ones in a block as long
// as it should be?
type longestRun struct {
	block, shortest int // in bytes; the longest run in the first class
	counts          []int64
}

func (t *longestRun) add(c chunk) {
	switch {
	case !c.first:
	case c.bits < 6272:
		*t = longestRun{1, 1, make([]int64, 4)}
	case c.bits < 750_000:
		*t = longestRun{16, 4, make([]int64, 6)}
	default:
		*t = longestRun{1250, 10, make([]int64, 7)}
	}
	for block := range slices.Chunk(c.bytes[:len(c.bytes)-len(c.bytes)%t.block], t.block) {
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

func (t *longestRun) results(n int64) []Result {
	if n < 128 {
		return tooShort(128, "longest run")
	}
	// NIST's probabilities for blocks of 10^4 bits are off by up to 0.0016. They
	// give its published p-values and do no harm at its lengths, but would fail
	// every long stream.
	probabilities := []float64{0.0882, 0.2092, 0.2483, 0.1933, 0.1208, 0.0675, 0.0727}
	if t.block != 1250 || n > 2_000_000 {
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
	return []Result{goodnessOfFit("longest run", t.counts, probabilities)}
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
