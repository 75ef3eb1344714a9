package repeat

import (
	"cmp"
	"slices"

	"github.com/tentrand/tentrand/stats/internal/measure"
)

// A watcher has the anchors of one length of window.
type watcher struct {
	window, step int64
	onlyVaried   bool
	weight       uint64 // of the bit before a window, in a hash

	anchors []anchor
	next    int64 // the word at which the next one may start

	shifts map[uint64]shift     // by the hash of the window there
	filter *[filterWords]uint64 // a bit for each of those hashes, to spare the map
}

const filterWords = 1 << 15

// An anchor is a window and a step of the stream.
type anchor struct {
	start int64
	measure.Chunk
}

// A shift is a place in an anchor.
type shift struct{ anchor, bits int32 }

func newWatcher(window, step int64, onlyVaried bool) *watcher {
	return &watcher{
		window: window, step: step, onlyVaried: onlyVaried, weight: powerOfTwo(64 * window),
		shifts: map[uint64]shift{}, filter: new([filterWords]uint64),
	}
}

// look checks the stream's latest window against the anchors, and then makes it part
// of a new one if that is due.
func (w *watcher) look(d *Detector) cycle {
	start := d.count - w.window
	hash := subtract(d.hash, multiply(d.hashes[start%history/shortStep], w.weight))
	if w.filter[hash/64%filterWords]>>(hash%64)&1 != 0 {
		if s, ok := w.shifts[hash]; ok {
			a, latest := w.anchors[s.anchor], d.latest(w.window)
			if a.matches(int(s.bits), latest) {
				distance := 64*(start-a.start) - int64(s.bits)
				return cycle{64 * a.start, cmp.Or(shortPeriod(latest), distance)}
			}
		}
	}
	start -= w.step
	if start >= w.next {
		w.add(anchor{start, measure.Chunk{Words: d.latest(w.window + w.step)}})
		w.next = start + max(start/4, w.window)
	}
	return cycle{}
}

func (a anchor) matches(shift int, window []uint64) bool {
	for i, word := range window {
		if a.Window(shift+64*i) != word {
			return false
		}
	}
	return true
}

// varied reports whether at least half of its runs of 64 bits are different. A tent code
// needs about 0.08 bits of entropy a bit for that, so a window then has over 300.
func (a anchor) varied() bool {
	var seen [1 << 10]uint64 // by a hash, so the count errs low
	windows, different := 64*(len(a.Words)-1), 0
	for i := range windows {
		hash := a.Window(i) * 0x9e3779b97f4a7c15 >> 48
		different += int(^seen[hash/64] >> (hash % 64) & 1)
		seen[hash/64] |= 1 << (hash % 64)
	}
	return different >= windows/2
}

func (w *watcher) add(a anchor) {
	if w.onlyVaried && !a.varied() {
		return
	}
	var hash uint64
	for step := range slices.Chunk(a.Words[:w.window], shortStep) {
		hash = appendStep(hash, (*[shortStep]uint64)(step))
	}
	for bits := range int(64 * w.step) {
		w.shifts[hash] = shift{int32(len(w.anchors)), int32(bits)}
		w.filter[hash/64%filterWords] |= 1 << (hash % 64)
		entering, leaving := a.Bit(bits+int(64*w.window)), a.Bit(bits)
		hash = subtract(add(add(hash, hash), entering), leaving*w.weight)
	}
	w.anchors = append(w.anchors, a)
}
