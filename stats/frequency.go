package stats

import (
	"math"
	"math/bits"
	"slices"
)

// frequency is NIST's test 2.1: are there as many ones as zeros?
type frequency struct{ ones int64 }

func (t *frequency) add(c chunk) {
	for _, word := range c.words {
		t.ones += int64(bits.OnesCount64(word))
	}
}

func (t *frequency) results(n int64) []Result {
	if n < 100 {
		return tooShort(100, "frequency")
	}
	return []Result{normal("frequency", float64(2*t.ones-n)/math.Sqrt(float64(n)))}
}

// blockFrequency is NIST's test 2.2: the same within blocks of 128 bits.
type blockFrequency struct{ squares int64 }

func (t *blockFrequency) add(c chunk) {
	for i := range c.bits / 128 {
		excess := int64(bits.OnesCount64(c.words[2*i]) + bits.OnesCount64(c.words[2*i+1]) - 64)
		t.squares += excess * excess
	}
}

func (t *blockFrequency) results(n int64) []Result {
	if n < 128 {
		return tooShort(128, "block frequency")
	}
	return []Result{chiSquare("block frequency", float64(t.squares)/32, float64(n/128))}
}

// byteCounts asks whether the 256 bytes are equally common.
type byteCounts struct{ counts [256]int64 }

func (t *byteCounts) add(c chunk) {
	for _, b := range c.bytes {
		t.counts[b]++
	}
}

func (t *byteCounts) results(n int64) []Result {
	const need = 10 * 256 * 8
	if n < need {
		return tooShort(need, "byte chi-square")
	}
	return []Result{goodnessOfFit("byte chi-square", t.counts[:], slices.Repeat([]float64{1.0 / 256}, 256))}
}
