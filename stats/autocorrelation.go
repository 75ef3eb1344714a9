package stats

import (
	"fmt"
	"math"
	"math/bits"
)

// A lagCounter counts the bits that differ from the one a lag before.
type lagCounter struct {
	differing int64
	previous  uint64
}

func (l *lagCounter) add(c chunk, lag uint) {
	if len(c.words) == 0 {
		return
	}
	compare := func(previous, word uint64) uint64 { return word ^ (previous<<((64-lag)&63) | word>>1>>((lag-1)&63)) }
	previous, count := l.previous, 0
	for _, word := range c.words {
		count += bits.OnesCount64(compare(previous, word))
		l.previous, previous = previous, word
	}
	// Take back the padding, and the stream's first bits, which have no partner.
	last := len(c.words) - 1
	count -= bits.OnesCount64(compare(l.previous, previous) &^ c.valid(last))
	if c.first {
		count -= bits.OnesCount64(compare(0, c.words[0]) & c.valid(0) &^ (math.MaxUint64 >> lag))
	}
	l.differing, l.previous = l.differing+int64(count), previous
}

// autocorrelation asks, for each lag up to 64, whether a bit tells anything of
// the one so many places on. The powers of two get a row each, and one more row
// takes the worst of all lags.
type autocorrelation struct{ lags [64]lagCounter }

func (t *autocorrelation) add(c chunk) {
	for i := range t.lags {
		t.lags[i].add(c, uint(i+1))
	}
}

func (t *autocorrelation) results(n int64) (rows []Result) {
	const need, anyLag = 1000, "autocorrelation, lags 1-64"
	worst := Result{Test: anyLag, P: 2}
	for i, counter := range t.lags {
		lag := i + 1
		pairs := n - int64(lag)
		row := normal(fmt.Sprint("autocorrelation, lag ", lag), float64(pairs-2*counter.differing)/math.Sqrt(float64(pairs)))
		if n < need {
			row = tooShort(need, row.Test)[0]
		} else if math.Abs(row.Statistic) >= math.Abs(worst.Statistic) {
			worst.Statistic, worst.P, worst.Note = row.Statistic, row.P, fmt.Sprint("worst at lag ", lag)
		}
		if lag&i == 0 {
			rows = append(rows, row)
		}
	}
	if n < need {
		return append(rows, tooShort(need, anyLag)...)
	}
	// Under the hypothesis the lags are uncorrelated, so Šidák's formula applies.
	worst.P = -math.Expm1(float64(len(t.lags)) * math.Log1p(-worst.P))
	return append(rows, worst)
}
