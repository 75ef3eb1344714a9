package nist

import (
	"fmt"
	"math"
	"math/bits"

	"github.com/tentrand/tentrand/stats/internal/measure"
)

const templateBits = 9

// templates are the 148 patterns that cannot overlap themselves, in order.
var templates = func() (list []struct {
	pattern int
	name    string
}) {
	for pattern := range 1 << templateBits {
		overlaps := false
		for shift := 1; shift < templateBits; shift++ {
			overlaps = overlaps || pattern>>shift == pattern%(1<<(templateBits-shift))
		}
		if !overlaps {
			list = append(list, struct {
				pattern int
				name    string
			}{pattern, fmt.Sprintf("non-overlapping template, %09b", pattern)})
		}
	}
	return list
}()

// nonOverlappingTemplates is test 2.7: does each template occur as often as it should,
// in each of 8 blocks? Its occurrences never overlap, so one count of all patterns
// serves them all.
func nonOverlappingTemplates(c measure.Chunk) (rows []measure.Row) {
	const blocks, need = 8, 1 << 15
	size := c.Bits / blocks
	var counts [blocks][1 << templateBits]int32
	for b := range counts {
		for i, end := b*size, (b+1)*size-templateBits; i <= end; i += 48 {
			window := c.Window(i)
			for range min(48, end-i+1) {
				counts[b][window>>(64-templateBits)]++
				window <<= 1
			}
		}
	}
	const chance = 1.0 / (1 << templateBits)
	mean, variance := float64(size-templateBits+1)*chance, float64(size)*(chance-(2*templateBits-1)*chance*chance)
	for _, t := range templates {
		x := 0.0
		for b := range counts {
			off := float64(counts[b][t.pattern]) - mean
			x += off * off / variance
		}
		if c.Bits < need {
			rows = append(rows, measure.TooShort(need, t.name)...)
		} else {
			rows = append(rows, measure.ChiSquare(t.name, x, blocks))
		}
	}
	return rows
}

// overlappingTemplate is test 2.8: how often do blocks of 1032 bits have nine ones in
// a row?
func overlappingTemplate(c measure.Chunk) measure.Row {
	const test, size, need = "overlapping template", 1032, 72 * 1032
	if c.Bits < need {
		return measure.TooShort(need, test)[0]
	}
	counts := make([]int64, 6)
	for start := 0; start+size <= c.Bits; start += size {
		found := 0
		for i := 0; i <= size-templateBits; i += 32 {
			w := c.Window(start + i)
			run := w & (w << 1)
			run &= run << 2
			run &= run << 4
			found += bits.OnesCount64(run & (w << 8) >> 32)
		}
		counts[min(found, 5)]++
	}
	// These are from the compound Poisson approximation, as in NIST's program. The
	// true probabilities differ by up to 0.004.
	probabilities := []float64{1 / math.E, 0, 0, 0, 0, 1 - 1/math.E}
	for u := 1; u < 5; u++ {
		term := 1 / math.E / float64(int(1)<<u) // times C(u−1, l−1) / l!
		for l := 1; l <= u; l++ {
			probabilities[u] += term
			term *= float64(u-l) / float64(l*(l+1))
		}
		probabilities[5] -= probabilities[u]
	}
	return measure.GoodnessOfFit(test, counts, probabilities)
}
