package nist

import (
	"math"
	"math/bits"

	"github.com/tentrand/tentrand/stats/internal/measure"
)

// frequency is NIST's test 2.1: are there as many ones as zeros?
type frequency struct{ ones int64 }

func (t *frequency) Add(c measure.Chunk) {
	for _, word := range c.Words {
		t.ones += int64(bits.OnesCount64(word))
	}
}

func (t *frequency) Rows(n int64) []measure.Row {
	if n < 100 {
		return measure.TooShort(100, "frequency")
	}
	return []measure.Row{measure.Normal("frequency", float64(2*t.ones-n)/math.Sqrt(float64(n)))}
}

// blockFrequency is NIST's test 2.2: the same within blocks of 128 bits.
type blockFrequency struct{ squares int64 }

func (t *blockFrequency) Add(c measure.Chunk) {
	for i := range c.Bits / 128 {
		excess := int64(bits.OnesCount64(c.Words[2*i]) + bits.OnesCount64(c.Words[2*i+1]) - 64)
		t.squares += excess * excess
	}
}

func (t *blockFrequency) Rows(n int64) []measure.Row {
	if n < 128 {
		return measure.TooShort(128, "block frequency")
	}
	return []measure.Row{measure.ChiSquare("block frequency", float64(t.squares)/32, float64(n/128))}
}
