package tentcode

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/tentrand/tentrand/internal/number"
	"github.com/tentrand/tentrand/internal/tent"
)

// A Slope is the parameter μ of the tent map: a rational number from 1.001 up
// to, but not including, 2, whose denominator is at most 2^64.
//
// The zero Slope is the default, 19/10. Slopes can be compared with ==.
type Slope struct {
	fraction string // "C/D" in lowest terms; empty for the default
}

const defaultSlope = "19/10"

// ParseSlope reads a fraction such as "3/2" or a decimal such as "1.5" or
// "1,5", exactly: "1.1" is 11/10, not the nearest float64.
func ParseSlope(text string) (Slope, error) {
	var mu Slope
	r, err := number.ParseRat(text)
	if err == nil {
		mu, err = slopeOf(r)
	}
	if err != nil {
		return Slope{}, fmt.Errorf("slope %s: %w", number.Quote(text), err)
	}
	return mu, nil
}

// MustParseSlope is [ParseSlope] for a constant: it panics where that fails.
func MustParseSlope(text string) Slope {
	mu, err := ParseSlope(text)
	if err != nil {
		panic(err)
	}
	return mu
}

// NewSlope returns the Slope equal to r.
func NewSlope(r *big.Rat) (Slope, error) {
	if r == nil {
		return Slope{}, errors.New("the slope is nil")
	}
	mu, err := slopeOf(r)
	if err != nil {
		return Slope{}, fmt.Errorf("slope %s: %w", number.Quote(r.RatString()), err)
	}
	return mu, nil
}

func slopeOf(r *big.Rat) (Slope, error) {
	switch two := r.Cmp(big.NewRat(2, 1)); {
	case two == 0:
		return Slope{}, errors.New("must be below 2: at 2 every bit string is a tent code, " +
			"the code is just the binary expansion of x, and the output would be the coins themselves")
	case two > 0:
		return Slope{}, errors.New("must be below 2: a steeper tent maps points out of [0,1)")
	case r.Cmp(big.NewRat(1001, 1000)) < 0:
		return Slope{}, errors.New("must be at least 1.001")
	case r.Denom().Cmp(new(big.Int).Lsh(big.NewInt(1), 64)) > 0:
		return Slope{}, errors.New("the denominator in lowest terms must be at most 2^64 (19 decimal places always fit)")
	}
	if fraction := r.String(); fraction != defaultSlope {
		return Slope{fraction}, nil
	}
	return Slope{}, nil
}

// String returns μ in lowest terms, such as "19/10".
func (mu Slope) String() string {
	if mu.fraction == "" {
		return defaultSlope
	}
	return mu.fraction
}

// Rat returns μ as a new big.Rat.
func (mu Slope) Rat() *big.Rat {
	r, _ := new(big.Rat).SetString(mu.String())
	return r
}

// Float64 returns the float64 nearest to μ.
func (mu Slope) Float64() float64 {
	f, _ := mu.Rat().Float64()
	return f
}

// Entropy returns log₂ μ, the information that a tent code carries per bit.
func (mu Slope) Entropy() float64 { return mu.tent().Entropy }

// Stride returns the least power of two s with μ^s > √2. After a short
// transient, only every s-th bit of a tent code is free.
func (mu Slope) Stride() int { return mu.tent().Stride }

// MarshalText implements [encoding.TextMarshaler].
func (mu Slope) MarshalText() ([]byte, error) { return []byte(mu.String()), nil }

// UnmarshalText implements [encoding.TextUnmarshaler] with [ParseSlope].
func (mu *Slope) UnmarshalText(text []byte) error {
	parsed, err := ParseSlope(string(text))
	if err == nil {
		*mu = parsed
	}
	return err
}

func (mu Slope) tent() *tent.Map { return tent.For(mu.String()) }
