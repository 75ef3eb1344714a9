package nist

import (
	"github.com/tentrand/tentrand/stats/internal/measure"
)

// patterns counts overlapping 16-bit patterns, with the stream closed to a
// ring. They give NIST's serial test 2.11 for m = 16, and its approximate
// entropy test 2.12 for m = 10.
type patterns struct {
	counts [1 << 16]int64
	head   uint64 // the stream's first 15 bits, at the top
	window uint64
}

func (t *patterns) Add(c measure.Chunk) {
	next := 0
	if c.First {
		if c.Bits < 64 {
			return
		}
		t.head, t.window, next = c.Words[0], c.Words[0]>>48, 2
		t.counts[t.window]++
	}
	window := t.window
	for _, b := range c.Bytes[next:] {
		window = window<<8 | uint64(b)
		for shift := range 8 {
			t.counts[uint16(window>>shift)]++
		}
	}
	t.window = window
	for i := c.Bits &^ 7; i < c.Bits; i++ {
		t.push(c.Bit(i))
	}
}

func (t *patterns) push(bit uint64) {
	t.window = t.window<<1 | bit
	t.counts[uint16(t.window)]++
}

func (t *patterns) Rows(n int64) []measure.Row {
	for i := range 15 {
		t.push(t.head >> (63 - i) & 1)
	}
	byLength := [17][]int64{16: t.counts[:]}
	for m := 15; m >= 10; m-- {
		byLength[m] = make([]int64, 1<<m)
		for pattern, count := range byLength[m+1] {
			byLength[m][pattern/2] += count
		}
	}
	psi := func(m int) (sum float64) {
		for _, count := range byLength[m] {
			sum += measure.Pearson(float64(count), float64(n)/float64(len(byLength[m])))
		}
		return sum
	}

	const first, second, entropy = "serial, first difference", "serial, second difference", "approximate entropy"
	rows := measure.TooShort(1<<19, first, second)
	if n >= 1<<19 {
		rows = []measure.Row{
			measure.ChiSquare(first, psi(16)-psi(15), 1<<15),
			measure.ChiSquare(second, psi(16)-2*psi(15)+psi(14), 1<<14),
		}
	}
	if n < 1<<16 {
		return append(rows, measure.TooShort(1<<16, entropy)...)
	}
	// NIST's 2n·(ln 2 − ApEn) is the deviance of the bit after each 10-bit pattern.
	g := 0.0
	for pattern, count := range byLength[11] {
		g += measure.Deviance(float64(count), float64(byLength[10][pattern/2])/2)
	}
	return append(rows, measure.ChiSquare(entropy, g, 1<<10))
}
