package generator

import (
	"encoding/binary"
	"io"
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"github.com/tentrand/tentrand/source"
)

const (
	roundBytes = 1 << 20 // from all sources together, once the stream is under way
	depth      = 4       // rounds that the sources may run ahead
	slowRound  = 50 * time.Millisecond
)

// A Stream is the 64-bit words of its sources, taken in turn. The sources run
// ahead on goroutines of their own, so that generating overlaps with writing.
type Stream struct {
	rounds, free chan *round
	closed       chan struct{}

	current *round
	ready   []byte
	left    int64 // bytes; negative without a limit
	err     error
}

// A round is equally many words from each source.
type round struct {
	parts  [][]byte
	errs   []error
	mixed  []byte
	filled sync.WaitGroup
	slow   atomic.Bool // filling it took long
}

func interleave(sources []*source.Source, limit int64) *Stream {
	s := &Stream{rounds: make(chan *round, depth), free: make(chan *round, depth), closed: make(chan struct{}), left: limit}
	for range depth {
		s.free <- &round{parts: make([][]byte, len(sources)), errs: make([]error, len(sources))}
	}
	go s.produce(sources, limit)
	return s
}

func (s *Stream) produce(sources []*source.Source, limit int64) {
	workers := make([]chan *round, min(len(sources), runtime.GOMAXPROCS(0)))
	for w := range workers {
		workers[w] = make(chan *round, depth)
		defer close(workers[w])
		go func() {
			for r := range workers[w] {
				start := time.Now()
				for i := w; i < len(sources) && !s.isClosed(); i += len(workers) {
					n, err := sources[i].Read(r.parts[i])
					r.parts[i], r.errs[i] = r.parts[i][:n], err
				}
				if time.Since(start) > slowRound {
					r.slow.Store(true)
				}
				r.filled.Done()
			}
		}()
	}
	// Rounds start small and grow only while they are quick, so that a slow
	// engine's bytes come soon and it does not run far ahead.
	width := int64(8 * len(sources))
	for words := int64(8); limit != 0; words = min(2*words, roundBytes/width) {
		var r *round
		select {
		case r = <-s.free:
		case <-s.closed:
			return
		}
		if r.slow.Swap(false) {
			words = max(words/4, 8)
		}
		if limit > 0 {
			words = min(words, (limit+width-1)/width)
			limit = max(limit-words*width, 0)
		}
		for i, part := range r.parts {
			r.parts[i] = resize(part, int(8*words))
		}
		r.filled.Add(len(workers))
		for _, worker := range workers {
			worker <- r
		}
		s.rounds <- r
	}
}

func resize(p []byte, n int) []byte {
	if cap(p) < n {
		return make([]byte, n)
	}
	return p[:n]
}

// mix returns the round's words in turn, as far as all sources have them.
func (r *round) mix() (p []byte, err error) {
	size := len(r.parts[0])
	for i, part := range r.parts {
		if size = min(size, len(part)); err == nil {
			err = r.errs[i]
		}
	}
	if len(r.parts) == 1 {
		return r.parts[0], err
	}
	width := 8 * len(r.parts)
	r.mixed = resize(r.mixed, size/8*width)
	if len(r.parts) == 2 {
		mixTwo(r.mixed, r.parts[0], r.parts[1])
		return r.mixed, err
	}
	for i, part := range r.parts {
		for from, to := 0, 8*i; from+8 <= size; from, to = from+8, to+width {
			*(*[8]byte)(r.mixed[to : to+8]) = [8]byte(part[from : from+8])
		}
	}
	return r.mixed, err
}

// mixTwo is mix for the common case, in one pass.
func mixTwo(dst, a, b []byte) {
	word := binary.LittleEndian // either order only copies
	i := 0
	for ; 2*i+32 <= len(dst); i += 16 {
		to, x, y := (*[32]byte)(dst[2*i:2*i+32]), (*[16]byte)(a[i:i+16]), (*[16]byte)(b[i:i+16])
		x0, x1, y0, y1 := word.Uint64(x[:]), word.Uint64(x[8:]), word.Uint64(y[:]), word.Uint64(y[8:])
		word.PutUint64(to[:], x0)
		word.PutUint64(to[8:], y0)
		word.PutUint64(to[16:], x1)
		word.PutUint64(to[24:], y1)
	}
	if 2*i < len(dst) {
		copy(dst[2*i:], a[i:i+8])
		copy(dst[2*i+8:], b[i:i+8])
	}
}

// Next returns the next bytes, which last until the next call, or an error. At
// the limit, that is io.EOF.
func (s *Stream) Next() ([]byte, error) {
	for len(s.ready) == 0 {
		if s.left == 0 {
			return nil, io.EOF
		}
		if s.err != nil {
			return nil, s.err
		}
		if s.current != nil {
			s.free <- s.current
		}
		select {
		case s.current = <-s.rounds:
			s.current.filled.Wait()
		case <-s.closed:
		}
		if s.isClosed() {
			s.err = io.ErrClosedPipe
			continue
		}
		if s.ready, s.err = s.current.mix(); s.left > 0 {
			s.ready = s.ready[:min(int64(len(s.ready)), s.left)]
			s.left -= int64(len(s.ready))
		}
	}
	p := s.ready
	s.ready = nil
	return p, nil
}

// Read implements io.Reader.
func (s *Stream) Read(p []byte) (int, error) {
	next, err := s.Next()
	n := copy(p, next)
	s.ready = next[n:]
	return n, err
}

// Close stops the sources. It may be called during a Read, but only once.
func (s *Stream) Close() { close(s.closed) }

func (s *Stream) isClosed() bool {
	select {
	case <-s.closed:
		return true
	default:
		return false
	}
}
