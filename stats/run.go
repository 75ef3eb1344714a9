package stats

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"sync"

	"gonum.org/v1/gonum/mathext"

	"github.com/tentrand/tentrand/bits"
)

// FalseAlarm bounds the chance that a built-in battery fails a good stream. It
// is shared equally among the tests that ran, as by Bonferroni.
const FalseAlarm = 0.001

// Options adjust a run. The zero value is fine.
type Options struct {
	// Bytes is how much of the stream to test. With 0, a built-in battery reads to
	// the end, or 16 MiB of a generator: a reader that also has the method Uint64.
	// An external battery then reads until it is done.
	Bytes int64
	// Progress, if not nil, is told the number of bytes read so far. The calls
	// may come from another goroutine, but one at a time.
	Progress func(bytes int64)
}

// Run tests whether the bits of r are uniform and independent. Bytes are read
// highest bit first, and a [bits.Reader] to its last bit. Memory does not grow
// with the length.
func Run(r io.Reader, o Options) (*Report, error) {
	return run("builtin", r, o,
		new(frequency), new(blockFrequency), new(runs), new(longestRun), new(matrixRank), new(spectrum),
		new(patterns), new(cumulativeSums), new(byteCounts), new(autocorrelation))
}

// A test sees a stream chunk by chunk, and then gives its rows. It leaves their
// verdicts open, unless it skips or fails them outright.
type test interface {
	add(c chunk)
	results(n int64) []Result
}

// chunkBytes is a multiple of every test's block, so that no block straddles
// two chunks.
const chunkBytes = 2_000_000

// A chunk is a piece of the stream. Only the last is short.
type chunk struct {
	bytes []byte   // the whole ones
	words []uint64 // all bits, the last word filled up with zeros
	bits  int
	first bool
}

func (c chunk) bit(i int) uint64 { return c.words[i/64] >> (63 - i%64) & 1 }

// valid returns the mask of the bits of word i that belong to the stream.
func (c chunk) valid(i int) uint64 { return ^(math.MaxUint64 >> min(c.bits-64*i, 64)) }

func run(battery string, r io.Reader, o Options, tests ...test) (*Report, error) {
	in, ok := r.(*bits.Reader)
	if !ok {
		in = bits.NewReader(r, bits.FormatRaw)
	}
	if o.Bytes < 0 {
		return nil, fmt.Errorf("cannot test %d bytes", o.Bytes)
	}
	if _, endless := r.(rand.Source); endless && o.Bytes == 0 {
		o.Bytes = 16 << 20
	}
	report := &Report{Battery: battery}
	buffer, words := make([]byte, chunkBytes), make([]uint64, chunkBytes/8)
	for {
		want := int64(chunkBytes)
		if o.Bytes > 0 {
			want = min(want, o.Bytes-report.Bits/8)
		}
		n, err := readFull(in, buffer[:want])
		if err != nil {
			return nil, err
		}
		clear(buffer[(n+7)/8:])
		c := chunk{buffer[:n/8], words[:(n+63)/64], n, report.Bits == 0}
		for i := range c.words {
			c.words[i] = binary.BigEndian.Uint64(buffer[8*i:])
		}
		var wg sync.WaitGroup
		for _, t := range tests {
			wg.Go(func() { t.add(c) })
		}
		wg.Wait()
		if report.Bits += int64(n); o.Progress != nil {
			o.Progress(report.Bits / 8)
		}
		if n < 8*chunkBytes {
			break
		}
	}
	for _, t := range tests {
		report.Results = append(report.Results, t.results(report.Bits)...)
	}
	report.judge()
	return report, nil
}

// readFull fills p unless the stream ends, and returns the number of bits.
func readFull(in *bits.Reader, p []byte) (n int, err error) {
	for n < 8*len(p) && err == nil {
		var k int
		k, err = in.ReadBits(p[n/8:])
		n += k
	}
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return n, err
}

func (r *Report) judge() {
	r.Threshold = FalseAlarm / float64(max(len(r.Results)-r.count(Skipped), 1))
	for i := range r.Results {
		row := &r.Results[i]
		limit := r.Threshold
		if row.twoSided {
			limit /= 2
		}
		switch {
		case row.Verdict != "":
		case row.twoSided && 1-row.P < limit:
			row.Verdict, row.Note = Fail, "too even to be chance"
		case row.P >= limit:
			row.Verdict = Pass
		default:
			row.Verdict = Fail
		}
		row.twoSided = false
	}
	r.conclude(true)
}

func tooShort(need int64, tests ...string) (rows []Result) {
	for _, test := range tests {
		rows = append(rows, skipped(test, fmt.Sprintf("needs %d bits", need)))
	}
	return rows
}

// normal is the row of a standard normal statistic.
func normal(test string, z float64) Result {
	return Result{Test: test, Statistic: z, P: math.Erfc(math.Abs(z) / math.Sqrt2)}
}

// chiSquare is the row of a chi-square statistic. With few degrees of freedom,
// a perfect fit is common, so only with many does it count as a failure.
func chiSquare(test string, x, freedom float64) Result {
	return Result{Test: test, Statistic: x, P: mathext.GammaIncRegComp(freedom/2, max(x, 0)/2), twoSided: freedom >= 100}
}

// goodnessOfFit is Pearson's test of counts against probabilities.
func goodnessOfFit(test string, counts []int64, probabilities []float64) Result {
	var total, x float64
	for _, count := range counts {
		total += float64(count)
	}
	for i, count := range counts {
		x += pearson(float64(count), total*probabilities[i])
	}
	return chiSquare(test, x, float64(len(counts)-1))
}

func pearson(observed, expected float64) float64 {
	return (observed - expected) * (observed - expected) / expected
}

// deviance is a cell's share of the likelihood-ratio statistic G. The term
// expected − observed sums to zero over a row, and keeps large counts accurate.
func deviance(observed, expected float64) float64 {
	if observed == 0 {
		return 2 * expected
	}
	return 2 * (observed*math.Log1p((observed-expected)/expected) - (observed - expected))
}
