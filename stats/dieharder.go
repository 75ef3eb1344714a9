package stats

import (
	"context"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
)

var dieharder = tool{
	battery: "dieharder", program: "dieharder", newParser: newDieharderParser,
	obtain: `install the package "dieharder", as with "apt-get install dieharder"`,
}

// Dieharder feeds r to the program dieharder, found on PATH, and returns its
// report. The arguments go to it after "-g 200"; unless they choose tests, so
// does "-a", which reads about 250 GB. Cancelling ctx kills it.
//
// One read of r may still be under way when Dieharder returns.
func Dieharder(ctx context.Context, r io.Reader, o Options, args ...string) (*Report, error) {
	has := func(prefix string) bool {
		return slices.ContainsFunc(args, func(arg string) bool { return strings.HasPrefix(arg, prefix) })
	}
	if has("-g") || has("-f") {
		return nil, fmt.Errorf("dieharder's -g and -f would make it test something else: %q", args)
	}
	if !has("-a") && !has("-d") {
		args = append([]string{"-a"}, args...)
	}
	if o.Bytes > 0 {
		r = io.LimitReader(r, o.Bytes)
	}
	report, fed, err := dieharder.run(ctx, r, o.Progress, append([]string{"-g", "200"}, args...))
	if report != nil {
		report.Bits = 8 * fed
	}
	return report, err
}

// ParseDieharder reads what dieharder printed, in its default layout. Where
// "-Y 1" made it repeat a test with more samples, only the last round counts.
func ParseDieharder(output io.Reader) (*Report, error) { return dieharder.parse(output) }

// doubted lists the tests that dieharder itself does not trust. Their failures
// count all the same.
var doubted = map[string]string{
	"diehard_opso": "suspect", "diehard_oqso": "suspect", "diehard_dna": "suspect", "diehard_sums": "do not use",
}

func newDieharderParser(report *Report) func(string) bool {
	var last struct {
		test    string
		samples int
		tuples  []string // of the rows in this round
		start   int      // the first of them
	}
	return func(line string) bool {
		if _, rest, ok := strings.Cut(line, "dieharder version "); ok {
			report.Version, _, _ = strings.Cut(rest, " ")
			return true
		}
		cells := strings.Split(strings.ReplaceAll(line, " ", ""), "|")
		if len(cells) < 6 {
			return strings.HasPrefix(line, "#=")
		}
		test, tuple := cells[0], cells[1]
		samples, _ := strconv.Atoi(cells[3])
		p, err := strconv.ParseFloat(cells[4], 64)
		verdict := map[string]Verdict{"PASSED": Pass, "WEAK": Weak, "FAILED": Fail}[cells[5]]
		if err != nil || verdict == "" {
			return false
		}

		// A repeat starts again at the first tuple of the round, with more samples.
		if i := slices.Index(last.tuples, tuple); test == last.test && samples > last.samples && i >= 0 {
			report.Results = report.Results[:last.start+i]
		}
		if test != last.test || samples != last.samples {
			last.test, last.samples, last.tuples, last.start = test, samples, nil, len(report.Results)
		}
		last.tuples = append(last.tuples, tuple)

		row := Result{Test: test, Statistic: math.NaN(), P: p, Verdict: verdict, Note: fmt.Sprint(samples, " samples")}
		if tuple != "0" {
			row.Test += ", ntup " + tuple
		}
		if doubt := doubted[test]; doubt != "" {
			row.Note += fmt.Sprintf("; dieharder marks this test %q", doubt)
		}
		report.Results = append(report.Results, row)
		return true
	}
}
