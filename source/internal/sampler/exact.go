package sampler

import (
	"math/big"

	"github.com/tentrand/tentrand/internal/tent"
)

// exactBlock is the sampler's definition. It reads coins as the digits of a
// position in the segment of s until they fix the next n bits.
func exactBlock(m *tent.Map, s tent.State, n int, coin func() uint64) (tent.Word, error) {
	x, end := m.Segment(s)
	width := new(big.Int).Sub(end.Num, x.Num)
	for range tent.MaxCoins {
		step := new(big.Int).SetUint64(coin())
		x = tent.Fraction{Num: new(big.Int).Lsh(x.Num, 64), Den: new(big.Int).Lsh(x.Den, 64)}
		x.Num.Add(x.Num, step.Mul(step, width))
		end = tent.Fraction{Num: new(big.Int).Add(x.Num, width), Den: x.Den}
		// The points just below end have the complement of the code of 1 − end.
		first, mirrored := m.Orbit(x).Next(n), m.Orbit(end.Mirror()).Next(n)
		if complementary(first.Bytes, mirrored.Bytes) {
			return first, nil
		}
	}
	return tent.Word{}, tent.ErrUnsettled
}

func complementary(a, b []byte) bool {
	for i := range a {
		if a[i] != ^b[i] {
			return false
		}
	}
	return true
}
