// Package repeat finds a stream that has begun to cycle, whatever its period in
// bits, in one pass and a few MiB.
//
// It keeps some stretches of the stream, the anchors, at positions that grow by a
// quarter, and watches for any of them to come again. A cycle of period P that begins
// at T is therefore found by about 1.25·T + P.
//
// To look for every anchor at every bit would be slow. Instead, a table holds the
// hashes of an anchor's window shifted by 0 to step−1 bits, and the stream's latest
// window is looked up once every step bits: one of the shifts must then line up. A hit
// counts only after the bits themselves have been compared.
package repeat

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"

	"github.com/tentrand/tentrand/stats/internal/measure"
)

// All lengths are in words, except where a name says bits.
const (
	// Short windows find cycles in short streams. But a tent code at slope 1.001 has
	// only 6 bits of entropy in one, so they are used only where the bits are varied.
	shortWindow, shortStep = 64, 8
	// A long window has 378 bits of entropy even there.
	longWindow, longStep = 4096, 32

	history = 2 * longWindow // a power of two, and at least a window and a step
)

// A Detector watches one stream. The zero Detector is ready.
type Detector struct {
	words   [history]uint64 // the latest, by their index modulo history
	count   int64
	partial []byte // short of a word

	hash     uint64                      // of all the words
	hashes   [history / shortStep]uint64 // what it was after every shortStep words
	watchers []*watcher

	found cycle
}

// A cycle is a proof that the bits from start on come again a period later.
type cycle struct{ start, period int64 }

// Add takes the next bytes of the stream.
func (d *Detector) Add(p []byte) {
	if d.watchers == nil {
		d.watchers = []*watcher{newWatcher(shortWindow, shortStep, true), newWatcher(longWindow, longStep, false)}
	}
	if len(d.partial) > 0 {
		n := min(8-len(d.partial), len(p))
		d.partial, p = append(d.partial, p[:n]...), p[n:]
		if len(d.partial) < 8 {
			return
		}
		d.addWords(d.partial)
	}
	d.addWords(p)
	d.partial = append(d.partial[:0], p[len(p)&^7:]...)
}

func (d *Detector) addWords(p []byte) {
	for len(p) >= 8 && d.found.period == 0 {
		if d.count%shortStep == 0 && len(p) >= 8*shortStep {
			step := d.words[d.count%history:][:shortStep]
			for i := range step {
				step[i] = binary.BigEndian.Uint64(p[8*i:])
			}
			d.count, p = d.count+shortStep, p[8*shortStep:]
		} else {
			d.words[d.count%history] = binary.BigEndian.Uint64(p)
			d.count, p = d.count+1, p[8:]
		}
		if d.count%shortStep == 0 {
			d.endStep()
		}
	}
}

func (d *Detector) endStep() {
	d.hash = appendStep(d.hash, (*[shortStep]uint64)(d.words[(d.count-shortStep)%history:]))
	d.hashes[d.count%history/shortStep] = d.hash
	for _, w := range d.watchers {
		if d.count&(w.step-1) == 0 && d.count >= w.window+w.step && d.found.period == 0 {
			d.found = w.look(d)
		}
	}
}

// latest returns a copy of the last n words.
func (d *Detector) latest(n int64) []uint64 {
	start := (d.count - n) % history
	head := d.words[start:min(start+n, history)]
	return slices.Concat(head, d.words[:n-int64(len(head))])
}

// Row returns the verdict on the stream so far.
func (d *Detector) Row() measure.Row {
	const test, need = "repeat", 2*shortWindow + shortStep
	found := d.found
	if found.period == 0 && d.count >= need {
		// A short cycle may have begun after the last anchor, or be too short for one.
		n := min(d.count/2, longWindow)
		if d.count >= longWindow {
			n = longWindow
		}
		found = cycle{64 * (d.count - n), shortPeriod(d.latest(n))}
		// A code with a large stride repeats itself for a while by chance, always with a
		// period that is a power of two or a multiple of the stride.
		if p := found.period; n < longWindow && p > 0 && (p%16 == 0 || p&(p-1) == 0) {
			return measure.Skip(test, fmt.Sprintf("the end repeats every %d bits, but is too short to call a cycle", p))
		}
	}
	switch {
	case found.period > 0:
		return measure.Row{
			Test: test, Statistic: float64(found.period), P: 0, Verdict: measure.Fail,
			Note: fmt.Sprintf("period %d bits, from bit %d or before", found.period, found.start),
		}
	case d.count < need:
		return measure.TooShort(64*need, test)[0]
	}
	return measure.Row{Test: test, Statistic: math.NaN(), P: math.NaN(), Verdict: measure.Pass, Note: "no cycle"}
}

// shortPeriod returns the least period of some bits, or 0 if that is more than half
// their length. It is the failure function of Knuth, Morris and Pratt.
func shortPeriod(words []uint64) int64 {
	c := measure.Chunk{Words: words}
	n := 64 * len(words)
	recurs := false
	for i := 1; i <= n/2 && !recurs; i++ {
		recurs = c.Window(i) == words[0]
	}
	if !recurs {
		return 0
	}
	border := make([]int32, n+1)
	for i, k := 1, int32(0); i < n; i++ {
		for k > 0 && c.Bit(i) != c.Bit(int(k)) {
			k = border[k]
		}
		if c.Bit(i) == c.Bit(int(k)) {
			k++
		}
		border[i+1] = k
	}
	if period := n - int(border[n]); period <= n/2 {
		return int64(period)
	}
	return 0
}
