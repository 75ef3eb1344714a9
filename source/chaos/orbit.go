package chaos

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tentrand/tentrand/source"
)

// An Orbit is the states of a map, for looking at its dynamics.
type Orbit struct {
	setup   *setup
	machine machine
	steps   int64
	take    [1]uint64
}

// NewOrbit returns the orbit whose bits engine "map" gives for a seed and parameters, on
// stream 0. The parameter x, if any, is its start.
func NewOrbit(seed uint64, params map[string]string) (*Orbit, error) {
	s, err := newSetup(source.Config{Seed: seed}, params)
	if err != nil {
		return nil, err
	}
	m, err := s.newMachine()
	return &Orbit{setup: s, machine: m}, err
}

// State returns x, and the other variables if there are any, as float64s.
func (o *Orbit) State() []float64 { return o.machine.values() }

// Step applies the map. It fails if the orbit escapes or becomes NaN.
func (o *Orbit) Step() error {
	o.steps++
	if _, err := o.machine.run(o.take[:], false); err != nil {
		return fmt.Errorf("step %d: %w", o.steps, err)
	}
	return nil
}

// Lyapunov takes so many steps, and returns the greatest Lyapunov exponent along them, in nats
// a step. It follows a second orbit 10^-8 away, which is pulled back to that distance after
// each step, so it needs the arithmetic float64.
func (o *Orbit) Lyapunov(steps int) (float64, error) {
	own, ok := o.machine.(*floatMachine[float64])
	if !ok || steps < 1 {
		return 0, errors.New("a Lyapunov exponent needs the arithmetic float64, and a step at least")
	}
	const distance = 1e-8
	other := *own
	other.lo, other.hi = -math.MaxFloat64, math.MaxFloat64
	direction, sum := [maxVariables]float64{1}, 0.0
	for range steps {
		// The distance is measured again, since adding it rounds.
		before, after := 0.0, 0.0
		scale := max(1, slices.Max(own.r[:own.variables]), -slices.Min(own.r[:own.variables]))
		for i := range own.variables {
			other.r[i] = own.r[i] + distance*scale*direction[i]
			before = math.Hypot(before, other.r[i]-own.r[i])
		}
		if err := o.Step(); err != nil {
			return 0, err
		}
		if _, err := other.run(o.take[:], false); err != nil {
			// It has left the map's domain, as beside x = 1 under a square root. Try the other side.
			direction = [maxVariables]float64{-math.Copysign(1, direction[0])}
			continue
		}
		for i := range own.variables {
			after = math.Hypot(after, other.r[i]-own.r[i])
		}
		if after == 0 {
			sum += math.Log(distance) // the slope is too small to see
			continue
		}
		sum += math.Log(after / before)
		for i := range own.variables {
			direction[i] = (other.r[i] - own.r[i]) / after
		}
	}
	return sum / float64(steps), nil
}
