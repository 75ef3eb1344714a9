package stats

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"strings"
	"text/tabwriter"

	"github.com/tentrand/tentrand/internal/number"
)

// A Verdict is the outcome of a test, or of a battery.
type Verdict string

// The verdicts.
const (
	Pass    Verdict = "pass"
	Weak    Verdict = "weak" // an external battery's doubt, short of a failure
	Fail    Verdict = "fail"
	Skipped Verdict = "skipped" // the test could not be done, and says nothing
)

// A Result is one row of a report. Statistic and P are NaN, in JSON null, where
// there is none.
type Result struct {
	Test      string
	Statistic float64
	P         float64
	Verdict   Verdict
	Note      string
	Bytes     int64 // the length tested, for a battery that reports at several

	twoSided bool // a P close to 1 fails too
}

type jsonResult struct {
	Test      string   `json:"test"`
	Statistic *float64 `json:"statistic"`
	P         *float64 `json:"p"`
	Verdict   Verdict  `json:"verdict"`
	Note      string   `json:"note,omitempty"`
	Bytes     int64    `json:"bytes,omitempty"`
}

// MarshalJSON implements [json.Marshaler].
func (r Result) MarshalJSON() ([]byte, error) {
	finite := func(f float64) *float64 {
		if math.IsNaN(f) || math.IsInf(f, 0) {
			return nil
		}
		return &f
	}
	return json.Marshal(jsonResult{r.Test, finite(r.Statistic), finite(r.P), r.Verdict, r.Note, r.Bytes})
}

// UnmarshalJSON implements [json.Unmarshaler].
func (r *Result) UnmarshalJSON(data []byte) error {
	var j jsonResult
	if err := json.Unmarshal(data, &j); err != nil {
		return err
	}
	value := func(f *float64) float64 {
		if f == nil {
			return math.NaN()
		}
		return *f
	}
	*r = Result{Test: j.Test, Statistic: value(j.Statistic), P: value(j.P), Verdict: j.Verdict, Note: j.Note, Bytes: j.Bytes}
	return nil
}

func skipped(test, why string) Result {
	return Result{Test: test, Statistic: math.NaN(), P: math.NaN(), Verdict: Skipped, Note: why}
}

// A Report is what one battery says of one stream.
type Report struct {
	Battery string `json:"battery"`           // "builtin", "tent-model", "dieharder" or "practrand"
	Version string `json:"version,omitempty"` // of an external battery
	Bits    int64  `json:"bits"`              // tested; for dieharder, fed to it

	// Threshold is the p-value below which a built-in test fails.
	Threshold float64 `json:"threshold,omitempty"`
	// FirstFailure is the least length, in bytes, at which PractRand found one.
	FirstFailure int64 `json:"first_failure_bytes,omitempty"`

	// Verdict is Fail if any test failed. Otherwise it is Pass, or Skipped if no
	// test could be done or the battery did not finish.
	Verdict Verdict  `json:"verdict"`
	Results []Result `json:"results"`
}

func (r *Report) count(v Verdict) (n int) {
	for _, result := range r.Results {
		if result.Verdict == v {
			n++
		}
	}
	return n
}

func (r *Report) conclude(finished bool) {
	switch {
	case r.count(Fail) > 0:
		r.Verdict = Fail
	case !finished || r.count(Skipped) == len(r.Results):
		r.Verdict = Skipped
	default:
		r.Verdict = Pass
	}
}

// String sums the report up in one line.
func (r *Report) String() string {
	var counts []string
	for _, v := range []Verdict{Pass, Weak, Fail, Skipped} {
		if n := r.count(v); n > 0 {
			counts = append(counts, fmt.Sprint(n, " ", v))
		}
	}
	length := fmt.Sprint("on ", r.Bits, " bits")
	switch {
	case r.FirstFailure > 0:
		length = "at " + number.FormatSize(r.FirstFailure)
	case r.Bits%(8<<10) == 0 && r.Bits > 0:
		length = "on " + number.FormatSize(r.Bits/8)
	}
	verdict := strings.ToUpper(string(r.Verdict))
	if r.Verdict == Skipped {
		verdict = "NO VERDICT"
	}
	return fmt.Sprintf("%s %s (%s)", verdict, length, strings.Join(counts, ", "))
}

// WriteTable writes a row for each result, and then the summary.
func (r *Report) WriteTable(w io.Writer) error {
	cell := func(format string, f float64) string {
		if math.IsNaN(f) {
			return "-"
		}
		return fmt.Sprintf(format, f)
	}
	var table strings.Builder
	t := tabwriter.NewWriter(&table, 0, 0, 2, ' ', 0)
	fmt.Fprintln(t, "test\tstatistic\tp-value\tverdict\tnote")
	for _, row := range r.Results {
		name, p, verdict := row.Test, cell("%.6f", row.P), string(row.Verdict)
		if row.Bytes > 0 {
			name = number.FormatSize(row.Bytes) + ": " + name
		}
		if row.P < 1e-4 {
			p = cell("%.2g", row.P)
		}
		if row.Verdict == Fail {
			verdict = "FAIL"
		}
		fmt.Fprintf(t, "%s\t%s\t%s\t%s\t%s\n", name, cell("%.6g", row.Statistic), p, verdict, row.Note)
	}
	_ = t.Flush() // a Builder cannot fail
	var out strings.Builder
	for line := range strings.Lines(table.String()) {
		fmt.Fprintln(&out, strings.TrimRight(line, " \n"))
	}
	fmt.Fprintln(&out, r)
	_, err := io.WriteString(w, out.String())
	return err
}
