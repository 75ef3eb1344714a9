// Package describe lays out the mathematics of tentcode as text, JSON and
// Graphviz diagrams.
package describe

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/tentrand/tentrand/bits/tentcode"
)

// A Number is a rational, exactly and rounded. The decimal is text because a
// probability can be far below the range of a float64. At an irrational slope there is no
// fraction.
type Number struct {
	Fraction string `json:"fraction,omitempty"`
	Decimal  string `json:"decimal"`
}

// A Decoded is what decode prints.
type Decoded struct {
	Format      int            `json:"format"`
	Mu          tentcode.Slope `json:"mu"`
	Bits        int            `json:"bits"`
	Low         Number         `json:"low"`
	High        Number         `json:"high"`
	Probability Number         `json:"probability"`
}

// Interval describes the interval of a code, with enough decimals to tell its
// ends apart.
func Interval(mu tentcode.Slope, bits int, i tentcode.Interval) Decoded {
	places := max(12, 6-magnitude(i.Width))
	d := Decoded{
		1,
		mu,
		bits,
		Number{
			Decimal: i.Lo.FloatString(places),
		},
		Number{Decimal: i.Hi.FloatString(places)},
		Number{Decimal: scientific(i.Width)},
	}
	if mu.IsRational() {
		d.Low.Fraction, d.High.Fraction, d.Probability.Fraction = i.Lo.RatString(), i.Hi.RatString(), i.Width.RatString()
	}
	return d
}

// WriteText writes d for people.
func (d Decoded) WriteText(w io.Writer) error {
	if !d.Mu.IsRational() {
		_, err := fmt.Fprintf(w, "bits         %d\ninterval     ≈ [%s, %s)\nprobability  ≈ %s\n",
			d.Bits, d.Low.Decimal, d.High.Decimal, d.Probability.Decimal)
		return err
	}
	_, err := fmt.Fprintf(
		w,
		"bits         %d\ninterval     [%s, %s)\n           ≈ [%s, %s)\nprobability  %s\n           ≈ %s\n",
		d.Bits,
		d.Low.Fraction,
		d.High.Fraction,
		d.Low.Decimal,
		d.High.Decimal,
		d.Probability.Fraction,
		d.Probability.Decimal,
	)
	return err
}

// WriteJSON writes any result as indented JSON.
func WriteJSON(w io.Writer, result any) error {
	out := json.NewEncoder(w)
	out.SetIndent("", "  ")
	return out.Encode(result)
}

// magnitude is about log₁₀ r.
func magnitude(r *big.Rat) int {
	return int(float64(r.Num().BitLen()-r.Denom().BitLen()) * math.Log10(2))
}

// scientific writes r ≥ 0 with 12 significant digits, however small it is.
func scientific(r *big.Rat) string {
	shift := -magnitude(r)
	if shift < 100 {
		f, _ := r.Float64()
		return strconv.FormatFloat(f, 'g', 12, 64)
	}
	scaled := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(shift+20)), nil)
	scaled.Mul(scaled, r.Num()).Quo(scaled, r.Denom())
	digits, power, _ := strings.Cut(new(big.Float).SetInt(scaled).Text('e', 11), "e")
	exponent, _ := strconv.Atoi(power)
	return fmt.Sprint(digits, "e", strconv.Itoa(exponent-shift-20))
}
