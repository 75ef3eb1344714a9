package tentcode

import (
	"fmt"
	"math/big"

	"github.com/tentrand/tentrand/internal/tent"
)

// An Interval is the x with Lo ≤ x < Hi.
type Interval struct {
	Lo, Hi *big.Rat
	// Width is Hi − Lo. For the interval of a code, it is the probability of
	// that code.
	Width *big.Rat
}

// newInterval reduces two fractions over one denominator, whose prime factors
// all divide 2·base.
func newInterval(lo, hi tent.Fraction, base *big.Int) Interval {
	base = new(big.Int).Lsh(base, 1)
	width := tent.Fraction{Num: new(big.Int).Sub(hi.Num, lo.Num), Den: lo.Den}
	return Interval{lo.Lowest(base), hi.Lowest(base), width.Lowest(base)}
}

// String returns the interval as "[Lo, Hi)", in fractions.
func (i Interval) String() string { return fmt.Sprintf("[%s, %s)", i.Lo.RatString(), i.Hi.RatString()) }

// MaxDecode returns the most bits that [Decode] takes at a slope: 2^23 divided
// by the bit length of μ's numerator.
func MaxDecode(mu Slope) int { return (1 << 23) / mu.tent().C.BitLen() }

// Decode returns the interval of all x whose code begins with c. It fails as
// [Check] does if there are none.
func Decode(mu Slope, c Code) (Interval, error) {
	if c.Len() > MaxDecode(mu) {
		return Interval{}, fmt.Errorf("%w: at slope %v a code of at most %d bits can be decoded", ErrLimit, mu, MaxDecode(mu))
	}
	r := NewRecognizer(mu)
	if err := r.WriteBits(c.bits.Bytes, c.Len()); err != nil {
		return Interval{}, err
	}
	lo, hi := r.m.Cylinder(c.bits, r.state)
	return newInterval(lo, hi, r.m.C), nil
}
