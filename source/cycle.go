package source

import (
	"errors"
	"fmt"
)

// A Cycle is how a finite-precision orbit ends: after Tail steps, x repeats
// every Period steps. The bits repeat with that period too, or with twice it if
// one round leaves them complemented.
type Cycle struct {
	Tail, Period int64
}

// ErrNoCycle is wrapped by the error of [FindCycle] when its budget runs out.
var ErrNoCycle = errors.New("no cycle found")

// FindCycle finds the Cycle of the orbit that [Open] gives for engine "float64"
// or "fixed32", in constant memory and at most budget steps of the map. It needs
// up to 5·(Tail+Period) of them.
func FindCycle(engine string, seed uint64, budget int64, options ...Option) (Cycle, error) {
	newLoop := map[string]func(Config) loop{"float64": newFloatLoop, "fixed32": newFixedLoop}[engine]
	if newLoop == nil {
		return Cycle{}, fmt.Errorf("engine %q is no finite-precision loop: want float64 or fixed32", engine)
	}
	s, err := configure(engine, seed, options)
	if err != nil {
		return Cycle{}, err
	}
	l, left := newLoop(s.Config), budget

	// Brent's method: the tortoise waits for 1, 2, 4, … steps of the hare.
	var c Cycle
	tortoise, hare := l.point(), l.point()
	for wait := int64(1); c.Period == 0 || hare != tortoise; c.Period++ {
		if left--; left < 0 {
			return Cycle{}, fmt.Errorf("%w within %d steps", ErrNoCycle, budget)
		}
		if c.Period == wait {
			tortoise, wait, c.Period = hare, 2*wait, 0
		}
		hare = l.step(hare)
	}

	// Two points a period apart meet where the cycle begins.
	tortoise, hare = l.point(), l.point()
	if left -= c.Period; left >= 0 {
		for range c.Period {
			hare = l.step(hare)
		}
	}
	for ; left >= 0 && tortoise != hare; left -= 2 {
		tortoise, hare = l.step(tortoise), l.step(hare)
		c.Tail++
	}
	if left < 0 {
		return Cycle{}, fmt.Errorf("%w within %d steps: the period is %d, but the tail is still unknown", ErrNoCycle, budget, c.Period)
	}
	return c, nil
}
