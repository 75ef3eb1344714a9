package nist

import (
	"fmt"
	"math"

	"github.com/tentrand/tentrand/stats/internal/measure"
)

// How far from zero the two tests follow the walk.
const near, far = 4, 9

// A walk counts the visits of the sums of steps ±1. A cycle ends at each return to zero,
// and at the end.
type walk struct {
	cycles   int64
	visits   [2*far + 1]int64
	before   [2*near + 1]int64    // visits, when this cycle began
	byVisits [2*near + 1][6]int64 // cycles with 0, 1, … and 5 or more visits
}

func (w *walk) endCycle() {
	w.cycles++
	for i, total := range w.visits[far-near : far+near+1] {
		w.byVisits[i][min(total-w.before[i], 5)]++
		w.before[i] = total
	}
}

// randomExcursions is tests 2.14 and 2.15: does the walk visit the places near zero as
// often as it should, cycle by cycle and in all?
func randomExcursions(c measure.Chunk) (rows []measure.Row) {
	var w walk
	sum := 0
	for i := range c.Bits {
		sum += 2*int(c.Bit(i)) - 1
		if sum == 0 {
			w.endCycle()
		} else if uint(sum+far) <= 2*far {
			w.visits[sum+far]++
		}
	}
	if sum != 0 {
		w.endCycle()
	}

	for x := -near; x <= near; x++ {
		if x == 0 {
			continue
		}
		leave := 1 / (2 * math.Abs(float64(x)))
		probabilities := []float64{1 - leave, 0, 0, 0, 0, leave * math.Pow(1-leave, 4)}
		for k := 1; k < 5; k++ {
			probabilities[k] = leave * leave * math.Pow(1-leave, float64(k-1))
		}
		rows = append(
			rows,
			measure.GoodnessOfFit(fmt.Sprintf("random excursions, x = %+d", x), w.byVisits[x+near][:], probabilities),
		)
	}
	for x := -far; x <= far; x++ {
		if x != 0 {
			z := float64(w.visits[x+far]-w.cycles) / math.Sqrt(float64(w.cycles)*(4*math.Abs(float64(x))-2))
			rows = append(rows, measure.Normal(fmt.Sprintf("random excursions variant, x = %+d", x), z))
		}
	}
	if w.cycles < 500 {
		for i, row := range rows {
			rows[i] = measure.Skip(row.Test, "needs a walk that returns to zero 500 times")
		}
	}
	return rows
}
