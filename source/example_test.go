package source_test

import (
	"fmt"
	"io"
	"log"
	"math/big"
	mrand "math/rand"
	"math/rand/v2"
	"strconv"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/tentrand/tentrand/bits"
	"github.com/tentrand/tentrand/bits/tentcode"
	"github.com/tentrand/tentrand/source"
)

func Example() {
	r := rand.New(source.New(42))
	old := mrand.New(source.New(42).Source64())
	fmt.Printf("%#x %#x\n", r.Uint64(), old.Uint64())
	// Output: 0xef2c1b9a13bfd49f 0xef2c1b9a13bfd49f
}

// Any distribution of gonum takes a Source.
func Example_distuv() {
	gamma := distuv.Gamma{Alpha: 3, Beta: 2, Src: source.New(42)}
	sum := 0.0
	for range 100_000 {
		sum += gamma.Rand()
	}
	fmt.Printf("sample mean %.1f, true mean %.1f\n", sum/100_000, gamma.Mean())
	// Output: sample mean 1.5, true mean 1.5
}

func ExampleNew() {
	mu, err := tentcode.ParseSlope("3/2")
	if err != nil {
		log.Fatal(err)
	}
	code := source.New(42, source.WithSlope(mu), source.WithWhitening(bits.None))
	fmt.Printf("%064b\n", code.Uint64())
	// Output: 0010100110010110100110010100101011010101010010101010101001100101
}

func ExampleSource_MarshalBinary() {
	s := source.New(42)
	if _, err := s.Read(make([]byte, 3)); err != nil {
		log.Fatal(err)
	}
	state, err := s.MarshalBinary()
	if err != nil {
		log.Fatal(err)
	}
	var resumed source.Source
	if err := resumed.UnmarshalBinary(state); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%#x %#x\n", s.Uint64(), resumed.Uint64())
	// Output: 0x9a13bfd49fc401df 0x9a13bfd49fc401df
}

func ExampleOpen() {
	// The float64 loop soon leaves the true orbit.
	for _, engine := range []string{"orbit", "float64"} {
		s, err := source.Open(engine, 0, source.WithX(big.NewRat(1, 3)), source.WithWhitening(bits.None))
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%-7s %016x %016x\n", engine, s.Uint64(), s.Uint64())
	}
	// Output:
	// orbit   52d89338617664ba 15bc3ad3c45e2937
	// float64 52d89338617664bc 952870ea5539e4b3
}

// logistic is the logistic map, read as one bit a step.
type logistic struct{ r, x float64 }

func (l *logistic) Read(p []byte) (int, error) {
	for i := range 8 * len(p) {
		l.x = float64(l.r * l.x * (1 - l.x))
		p[i/8] = p[i/8]<<1 | byte(2*l.x)
	}
	return len(p), nil
}

func init() {
	source.Register(source.Engine{
		Name:    "logistic",
		Summary: "the logistic map in float64",
		Params:  []source.Param{{Name: "r", Default: "3.99", Summary: "the growth rate"}},
		Open: func(c source.Config) (io.Reader, error) {
			r, err := strconv.ParseFloat(c.Params()["r"], 64)
			return &logistic{r: r, x: float64(c.Seed%1000+1) / 1002}, err
		},
	})
}

func ExampleRegister() {
	// An init function has registered the engine, so it has its whiteners.
	s, err := source.Open("logistic", 7, source.WithWhitening(bits.VonNeumann))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%016x\n", s.Uint64())
	// Output: 6c3cff1b8c11ea0b
}

func ExampleFindCycle() {
	cycle, err := source.FindCycle("fixed32", 1, 1_000_000)
	fmt.Printf("%+v %v\n", cycle, err)
	// Output: {Tail:99664 Period:66821} <nil>
}
