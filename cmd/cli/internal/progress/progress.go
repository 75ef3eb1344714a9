// Package progress shows a bar for work that takes a while.
package progress

import (
	"io"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// IsTerminal reports whether a reader or writer is a terminal.
func IsTerminal(file any) bool {
	f, ok := file.(*os.File)
	return ok && term.IsTerminal(int(f.Fd()))
}

// A Bar counts work. It draws itself only on a terminal, and only once the work
// has lasted half a second.
type Bar struct {
	done, total   atomic.Int64
	stop, stopped chan struct{}

	drawing sync.Mutex
	bar     *progressbar.ProgressBar // nil until it has been drawn
}

// Start returns a Bar for a total, which is −1 if it is not known.
func Start(w io.Writer, label string, total int64, bytes bool) *Bar {
	b := &Bar{stop: make(chan struct{}), stopped: make(chan struct{})}
	b.total.Store(total)
	if !IsTerminal(w) {
		close(b.stopped)
		return b
	}
	go b.draw(w, label, bytes)
	return b
}

func (b *Bar) draw(w io.Writer, label string, bytes bool) {
	defer close(b.stopped)
	for wait := 500 * time.Millisecond; ; wait = 100 * time.Millisecond {
		select {
		case <-b.stop:
			b.Above(func() {})
			return
		case <-time.After(wait):
		}
		b.drawing.Lock()
		if b.bar == nil {
			b.bar = progressbar.NewOptions64(b.total.Load(),
				progressbar.OptionSetWriter(w), progressbar.OptionSetDescription(label), progressbar.OptionSetWidth(20),
				progressbar.OptionShowBytes(bytes), progressbar.OptionUseIECUnits(true), progressbar.OptionShowCount(),
				progressbar.OptionClearOnFinish(), progressbar.OptionSetSpinnerChangeInterval(0))
		}
		if total := b.total.Load(); total < 0 {
			_ = b.bar.Set64(b.done.Load())
		} else {
			_ = b.bar.Set64(min(b.done.Load(), total))
		}
		b.drawing.Unlock()
	}
}

// Above takes the bar off the screen while show prints whole lines. Calls take turns.
func (b *Bar) Above(show func()) {
	b.drawing.Lock()
	defer b.drawing.Unlock()
	if b.bar != nil {
		_ = b.bar.Clear() // a terminal that fails is no reason to stop the work
	}
	show()
}

// Add counts n more.
func (b *Bar) Add(n int64) { b.done.Add(n) }

// Set gives the count and the total.
func (b *Bar) Set(done, total int) {
	b.total.Store(int64(total))
	b.done.Store(int64(done))
}

// Close removes the bar from the screen.
func (b *Bar) Close() {
	close(b.stop)
	<-b.stopped
}
