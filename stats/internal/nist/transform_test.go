package nist

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"github.com/tentrand/tentrand/stats/internal/measure"
)

func TestTransformEqualsTheDefinition(t *testing.T) {
	for _, n := range []int{1000, 1009, 1022, 1125} {
		buffer := make([]byte, 160)
		_, _ = rand.NewChaCha8([32]byte{}).Read(buffer)
		c := measure.NewChunk(buffer, make([]uint64, 20), n, true)
		for k, got := range newTransform(n).of(c, 0) {
			var want complex128
			for j := range n {
				want += cmplx.Rect(float64(2*int(c.Bit(j))-1), -2*math.Pi*float64(j*k)/float64(n))
			}
			if math.Abs(cmplx.Abs(got)-cmplx.Abs(want)) > 1e-8 {
				t.Fatalf("length %d: coefficient %d is %v, want %v", n, k, got, want)
			}
		}
	}
}
