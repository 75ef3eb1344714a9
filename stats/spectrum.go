package stats

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/dsp/fourier"
)

// segmentBits is the length of one transform.
const segmentBits = 1_000_000

// spectrum is NIST's test 2.6: do 95% of the Fourier amplitudes lie below the
// height that they should? A transform is slow, so of a long stream it takes the
// first 32 segments and every 64th after them.
type spectrum struct {
	fft          *fourier.FFT
	signs        []float64
	coefficients []complex128

	seen, segments int
	below          int64
}

func (t *spectrum) add(c chunk) {
	if c.first {
		if c.bits < 1000 {
			return
		}
		n := smoothLength(min(c.bits, segmentBits))
		t.fft, t.signs, t.coefficients = fourier.NewFFT(n), make([]float64, n), make([]complex128, n/2+1)
	}
	n := len(t.signs)
	for start := 0; start+n <= c.bits; start += n {
		if t.seen++; t.seen > 32 && t.seen%64 != 0 {
			continue
		}
		for i := range t.signs {
			t.signs[i] = float64(2*int(c.bit(start+i)) - 1)
		}
		height := math.Log(20) * float64(n)
		for _, z := range t.fft.Coefficients(t.coefficients, t.signs)[:n/2] {
			if real(z)*real(z)+imag(z)*imag(z) < height {
				t.below++
			}
		}
		t.segments++
	}
}

// smoothLength returns the greatest even length up to n that has no prime
// factor above 5. For the others, the transform can take quadratic time.
func smoothLength(n int) (best int) {
	for twos := 2; twos <= n; twos *= 2 {
		for threes := twos; threes <= n; threes *= 3 {
			for length := threes; length <= n; length *= 5 {
				best = max(best, length)
			}
		}
	}
	return best
}

func (t *spectrum) results(n int64) []Result {
	if t.segments == 0 {
		return tooShort(1000, "DFT")
	}
	used := int64(t.segments) * int64(len(t.signs))
	amplitudes := float64(used / 2)
	// The amplitudes' squares have a fixed sum, which takes (0.05·ln 20)² off the
	// binomial variance. NIST halves it instead, which is 5% too low; that figure
	// is kept for one segment, to give NIST's p-values.
	variance := 0.95*0.05 - math.Pow(0.05*math.Log(20), 2)
	if t.segments == 1 {
		variance = 0.95 * 0.05 / 2
	}
	row := normal("DFT", (float64(t.below)-0.95*amplitudes)/math.Sqrt(amplitudes*variance))
	if used < n {
		row.Note = fmt.Sprintf("on %d of the bits", used)
	}
	return []Result{row}
}
