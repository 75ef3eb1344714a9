package nist

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/tentrand/tentrand/stats/internal/measure"
)

// Alpha is the p-value below which a sequence fails a test.
const Alpha = 0.01

// A Tally sums up one of the 188 rows over many sequences.
type Tally struct {
	Test           string
	Histogram      [10]int64
	Tested, Passed int64
	Least          measure.Row // of the sequence with the lowest p-value
	WhySkipped     string
}

// Add counts one sequence.
func (t *Tally) Add(row measure.Row) {
	t.Test = row.Test
	if row.Verdict == measure.Skipped {
		t.WhySkipped = row.Note
		return
	}
	if t.Tested == 0 || row.P < t.Least.P {
		t.Least = row
	}
	t.Tested++
	t.Histogram[min(int(10*row.P), 9)]++
	if row.P >= Alpha {
		t.Passed++
	}
}

// Uniformity is section 4.2.2: are the p-values spread evenly? Its P is NaN for fewer
// than 10 of them.
func (t *Tally) Uniformity() measure.Row {
	if t.Tested < 10 {
		return measure.Skip(t.Test, "")
	}
	return measure.GoodnessOfFit(t.Test, t.Histogram[:], slices.Repeat([]float64{0.1}, 10))
}

// Stars returns the two marks of NIST's report. The proportion gets one outside three
// standard deviations, rounded down to whole sequences, or if the only sequence fails.
func (t *Tally) Stars() (uniformity, proportion bool) {
	n := float64(t.Tested)
	spread := 3 * math.Sqrt(n*Alpha*(1-Alpha))
	least, most := max(int64(n*(1-Alpha)-spread), min(t.Tested, 1)), int64(n*(1-Alpha)+spread)
	return t.Uniformity().P < 0.0001, t.Passed < least || t.Passed > most
}

// Failure returns why the row fails the whole battery, or "". A row of fair bits does so
// with at most about the given chance, for sequences of so many bits.
//
// Stars are far too common for that: a good source gets one in most runs. And the tests
// are approximations, whose errors show in a long enough run. So each of the three
// checks here allows for them.
func (t *Tally) Failure(chance float64, bits int) string {
	if t.Tested == 0 {
		return ""
	}
	n, failed := float64(t.Tested), float64(t.Tested-t.Passed)
	rate, least := 1.1*Alpha+100/float64(bits), chance/5/n
	if t.isRough() {
		rate += 0.4 * Alpha
	}
	if strings.HasPrefix(t.Test, "random excursions") {
		least *= least // a few visits too many already give a tiny p-value
	}
	// The histogram of good p-values is off by a chi-square of up to this a sequence.
	unevenness := 0.003 + 2000/float64(bits)
	limit := math.Sqrt(distuv.ChiSquared{K: 9}.Quantile(1-2*chance/5)) + math.Sqrt(n*unevenness)

	switch {
	case failed > 0 && (distuv.Binomial{N: n, P: rate}).Survival(failed-1) < 2*chance/5:
		return "too few sequences pass"
	case t.Uniformity().Statistic > limit*limit:
		return "the p-values are far from uniform"
	case t.Least.P < least:
		return fmt.Sprintf("a sequence has p = %.2g", t.Least.P)
	}
	return ""
}

// isRough reports whether the test rejects clearly more than Alpha of good sequences.
func (t *Tally) isRough() bool {
	return slices.ContainsFunc([]string{"DFT", "overlapping", "universal", "random excursions"},
		func(name string) bool { return strings.HasPrefix(t.Test, name) })
}
