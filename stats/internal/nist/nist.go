// Package nist has the 15 tests of NIST SP 800-22 Rev. 1a, "A Statistical Test Suite
// for Random and Pseudorandom Number Generators for Cryptographic Applications", with
// the default parameters of NIST's program. Section numbers are the publication's.
package nist

import "github.com/tentrand/tentrand/stats/internal/measure"

// Streaming returns the nine tests that take a stream of any length in constant
// memory. On long streams they use exact constants where NIST's would fail good ones.
func Streaming() []measure.Test {
	return []measure.Test{
		new(frequency), new(blockFrequency), new(runs), new(longestRun), new(matrixRank), new(spectrum),
		new(patterns), new(cumulativeSums),
	}
}

// A Suite runs all 15 tests on sequences of one length, one at a time.
type Suite struct{ transform *transform }

// NewSuite returns the Suite for sequences of n bits, at least 1000.
func NewSuite(n int) *Suite { return &Suite{newTransform(n)} }

// Memory returns about how many bytes a Suite and its sequence need.
func Memory(n int) int64 {
	if smoothLength(n) == n {
		return 4<<20 + 40*int64(n)
	}
	return 4<<20 + 160*int64(n)
}

// Run returns the 188 rows of one sequence, in the order of NIST's report. A test that
// does not apply is skipped.
func (s *Suite) Run(c measure.Chunk) (rows []measure.Row) {
	run := func(tests ...measure.Test) (rows []measure.Row) {
		for _, t := range tests {
			t.Add(c)
			rows = append(rows, t.Rows(int64(c.Bits))...)
		}
		return rows
	}
	rows = run(new(frequency), new(blockFrequency), new(cumulativeSums), &runs{asPublished: true},
		&longestRun{asPublished: true}, new(matrixRank), &spectrum{transform: s.transform})
	serialAndEntropy := run(new(patterns))
	rows = append(rows, nonOverlappingTemplates(c)...)
	rows = append(rows, overlappingTemplate(c), universal(c), serialAndEntropy[2])
	rows = append(rows, randomExcursions(c)...)
	return append(rows, serialAndEntropy[0], serialAndEntropy[1], linearComplexity(c))
}
