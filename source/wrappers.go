package source

import (
	"math/rand"
	"sync"
)

// Source64 returns s as a source for math/rand. The two share one stream.
func (s *Source) Source64() rand.Source64 { return source64[*Source]{s} }

type seedable interface {
	Uint64() uint64
	Seed(uint64)
}

type source64[S seedable] struct{ s S }

func (s source64[S]) Uint64() uint64  { return s.s.Uint64() }
func (s source64[S]) Int63() int64    { return int64(s.s.Uint64() >> 1) }
func (s source64[S]) Seed(seed int64) { s.s.Seed(uint64(seed)) }

// A Locked is a [Source] that is safe for concurrent use. Where goroutines need
// not share a stream, a Source for each, by [Source.Spawn], is faster. The zero
// Locked guards New(0).
type Locked struct {
	mu     sync.Mutex
	source *Source
}

// Locked returns a wrapper for shared use. From then on, use s only through it.
func (s *Source) Locked() *Locked { return &Locked{source: s} }

func (l *Locked) lock() *Source {
	l.mu.Lock()
	if l.source == nil {
		l.source = new(Source)
	}
	return l.source
}

// Uint64 is [Source.Uint64] under the lock.
func (l *Locked) Uint64() uint64 {
	defer l.mu.Unlock()
	return l.lock().Uint64()
}

// Fill is [Source.Fill] under the lock.
func (l *Locked) Fill(dst []uint64) {
	defer l.mu.Unlock()
	l.lock().Fill(dst)
}

// Read is [Source.Read] under the lock.
func (l *Locked) Read(p []byte) (int, error) {
	defer l.mu.Unlock()
	return l.lock().Read(p)
}

// Seed is [Source.Seed] under the lock.
func (l *Locked) Seed(seed uint64) {
	defer l.mu.Unlock()
	l.lock().Seed(seed)
}

// MarshalBinary is [Source.MarshalBinary] under the lock.
func (l *Locked) MarshalBinary() ([]byte, error) { return l.AppendBinary(nil) }

// AppendBinary is [Source.AppendBinary] under the lock.
func (l *Locked) AppendBinary(b []byte) ([]byte, error) {
	defer l.mu.Unlock()
	return l.lock().AppendBinary(b)
}

// UnmarshalBinary is [Source.UnmarshalBinary] under the lock.
func (l *Locked) UnmarshalBinary(data []byte) error {
	defer l.mu.Unlock()
	return l.lock().UnmarshalBinary(data)
}

// MarshalText is [Source.MarshalText] under the lock.
func (l *Locked) MarshalText() ([]byte, error) {
	defer l.mu.Unlock()
	return l.lock().MarshalText()
}

// UnmarshalText is [Source.UnmarshalText] under the lock.
func (l *Locked) UnmarshalText(text []byte) error {
	defer l.mu.Unlock()
	return l.lock().UnmarshalText(text)
}

// Source64 returns l as a source for math/rand.
func (l *Locked) Source64() rand.Source64 { return source64[*Locked]{l} }
