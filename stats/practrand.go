package stats

import (
	"context"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

var practRand = tool{
	battery: "practrand", program: "RNG_test", newParser: newPractRandParser,
	obtain: "it is part of PractRand, which is built from the source at https://pracrand.sourceforge.net",
}

// PractRand feeds r to PractRand's program RNG_test, found on PATH, and returns
// its report. It tests at every power of two from 1 KiB, until a failure or
// Options.Bytes, a multiple of 1024. The arguments go to it after "stdin64" and
// those lengths, which they can override. Cancelling ctx kills it.
//
// RNG_test reads a little beyond the length that it tests, and one read of r may
// still be under way when PractRand returns.
func PractRand(ctx context.Context, r io.Reader, o Options, args ...string) (*Report, error) {
	if o.Bytes < 0 || o.Bytes%1024 != 0 {
		return nil, fmt.Errorf("PractRand tests multiples of 1024 bytes, not %d", o.Bytes)
	}
	all := []string{"stdin64"}
	if !slices.Contains(args, "-tlmin") {
		all = append(all, "-tlmin", "1KB")
	}
	if o.Bytes > 0 && !slices.Contains(args, "-tlmax") {
		all = append(all, "-tlmax", fmt.Sprint(o.Bytes/1024, "KB"))
	}
	report, _, err := practRand.run(ctx, r, o.Progress, append(all, args...))
	// The report rounds a length that is no power of two to four digits.
	if err == nil && report.Verdict == Pass && !slices.Contains(args, "-tlmax") && report.Bits/8 < o.Bytes-o.Bytes/500 {
		report.conclude(false)
		err = fmt.Errorf("%w: RNG_test stopped at %d of %d bytes", ErrIncomplete, report.Bits/8, o.Bytes)
	}
	return report, err
}

// ParsePractRand reads what RNG_test printed. Each length has a row for every
// anomaly, and one for the tests that had none.
func ParsePractRand(output io.Reader) (*Report, error) { return practRand.parse(output) }

var (
	// Versions differ in how they word the unit, but all of them mean powers of 1024.
	practRandLength = regexp.MustCompile(`^length= *([0-9.]+) ([kmgtpe])[a-z]+ \(2\^`)
	practRandRest   = regexp.MustCompile(`^(?:no anomalies in|\.\.\.and) (\d+) test result`)
	practRandRow    = regexp.MustCompile(`^(\S.*?) *R[=<>] *(\S+) +(?:p ?~?= *(\S+)|"\w+"|S ?=~? *\S+)? *(.*)$`)
)

func newPractRandParser(report *Report) func(string) bool {
	return func(line string) bool {
		if _, version, ok := strings.Cut(line, "using PractRand version "); ok {
			report.Version = version
			return true
		}
		if m := practRandLength.FindStringSubmatch(line); m != nil {
			length, _ := strconv.ParseFloat(m[1], 64)
			report.Bits = 8 * int64(math.Round(math.Ldexp(length, 10*strings.Index("kmgtpe", m[2])))) << 10
			return true
		}
		row := Result{Statistic: math.NaN(), P: math.NaN(), Verdict: Pass, Bytes: report.Bits / 8}
		if m := practRandRest.FindStringSubmatch(line); m != nil {
			row.Test, row.Note = m[1]+" tests", "no anomaly"
		} else if m := practRandRow.FindStringSubmatch(line); m != nil {
			row.Test, row.Statistic, row.P, row.Note = m[1], parseNumber(m[2]), parseNumber(m[3]), m[4]
			if rest, ok := strings.CutPrefix(m[3], "1-"); ok {
				row.P = 1 - parseNumber(rest)
			}
			if strings.Contains(strings.ToLower(row.Note), "suspicious") {
				row.Verdict = Weak
			}
		} else if row.Test = line; !strings.Contains(line, "FAIL") {
			return false
		}
		// A failure counts even in a row whose layout is unknown.
		if strings.Contains(line, "FAIL") {
			if row.Verdict = Fail; report.FirstFailure == 0 {
				report.FirstFailure = row.Bytes
			}
		}
		report.Results = append(report.Results, row)
		return true
	}
}

func parseNumber(text string) float64 {
	f, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return math.NaN()
	}
	return f
}
