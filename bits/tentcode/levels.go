package tentcode

import (
	"fmt"
	"math/big"

	"github.com/tentrand/tentrand/internal/tent"
)

// maxListed bounds Levels and Count, whose results grow as n².
const maxListed = 2048

// A Level describes the segment that the first k bits of the code of 1/2 lead
// to. Their complement leads to the level's other segment, the mirror image
// about 1/2, for which the two bits swap roles.
type Level struct {
	Segment Interval
	Next    [2]Transition // by bit
}

// A Transition is what one bit does to a segment.
type Transition struct {
	Probability *big.Rat // zero if the bit is impossible; the rest is then zero too
	Level       int
	Mirrored    bool // it leads to the mirror image of that level's Segment
}

// Levels returns the levels from 0 to n, which may be at most 2048.
func Levels(mu Slope, n int) ([]Level, error) {
	if err := checkListed(n); err != nil {
		return nil, err
	}
	m := mu.tent()
	half, middle := m.Half(n+1), big.NewRat(1, 2)
	levels, s := make([]Level, n+1), tent.State(0)
	for k := range levels {
		l := &levels[k]
		lo, hi := m.Segment(s)
		l.Segment = newInterval(lo, hi, m.D)
		for bit := range uint(2) {
			l.Next[bit].Probability = new(big.Rat)
			if next, ok := m.Step(s, bit); ok {
				l.Next[bit] = Transition{big.NewRat(1, 1), next.Level(), bit != half.Bit(next.Level()-1)}
			}
		}
		if zero, one := l.Next[0].Probability, l.Next[1].Probability; zero.Cmp(one) == 0 {
			zero.Sub(middle, l.Segment.Lo).Quo(zero, l.Segment.Width)
			one.Sub(one, zero)
		}
		s, _ = m.Step(s, half.Bit(k))
	}
	return levels, nil
}

// Count returns the number of tent codes of each length from 0 to n, which may
// be at most 2048.
func Count(mu Slope, n int) ([]*big.Int, error) {
	if err := checkListed(n); err != nil {
		return nil, err
	}
	m := mu.tent()
	counts := make([]*big.Int, n+1)
	paths := []big.Int{*big.NewInt(1)} // by level; mirror images have equal prospects
	for length := range counts {
		counts[length] = new(big.Int)
		later := make([]big.Int, length+2)
		for level := range paths {
			counts[length].Add(counts[length], &paths[level])
			for bit := range uint(2) {
				if next, ok := m.Step(tent.At(level, 0), bit); ok {
					later[next.Level()].Add(&later[next.Level()], &paths[level])
				}
			}
		}
		paths = later
	}
	return counts, nil
}

func checkListed(n int) error {
	if n < 0 {
		return fmt.Errorf("cannot list %d levels", n)
	}
	if n > maxListed {
		return fmt.Errorf("%w: at most %d levels or lengths can be listed", ErrLimit, maxListed)
	}
	return nil
}
