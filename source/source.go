package source

import (
	"encoding/binary"

	"github.com/tentrand/tentrand/internal/tent"
)

// ErrStuck is wrapped by the error of a Source whose coins, or whose engine,
// behave in a way that chance cannot explain, such as repeating one value.
var ErrStuck = tent.ErrStuck

// A Source is one stream of bytes. Uint64, Fill and Read take from it in any
// mix, and never skip or repeat a byte.
//
// It implements the Source of math/rand/v2 and of golang.org/x/exp/rand; for
// math/rand, see [Source.Source64]. The zero Source is New(0). A Source must not
// be copied, and is not safe for concurrent use; see [Source.Locked].
type Source struct {
	ready []uint64 // words, or nil while spare holds bytes
	next  int      // the index of the next of words
	words []uint64

	spare []byte // what Read has left of a word, in split
	split [8]byte

	feed     feed
	tail     []byte // bytes short of a word, between the last words and err
	err      error
	settings settings
}

// A feed makes a Source's words.
type feed interface {
	// more returns further words, which last until the next call. With an error
	// it returns none, but perhaps the stream's last few bytes.
	more() (words []uint64, tail []byte, err error)
}

// New returns the tent source of a seed. By default the slope is 19/10, the
// whitening is exact, and the coins are AES keyed by slope, seed and stream.
//
// New panics on options that no program should pass, such as nil coins or a
// kernel that this machine lacks; [Open] returns an error instead.
func New(seed uint64, options ...Option) *Source {
	s, err := Open(tentEngine, seed, options...)
	if err != nil {
		panic(err)
	}
	return s
}

// Uint64 returns the next eight bytes as a big-endian number. It panics with the
// error that Read would return.
func (s *Source) Uint64() uint64 {
	i := s.next
	if uint(i) >= uint(len(s.ready)) {
		return s.slowUint64()
	}
	s.next++
	return s.ready[i]
}

func (s *Source) slowUint64() uint64 {
	var word [1]uint64
	s.Fill(word[:])
	return word[0]
}

// Fill sets each element of dst as Uint64 would, but faster.
func (s *Source) Fill(dst []uint64) {
	for len(dst) > 0 {
		if !s.refill() {
			s.finish(dst)
			return
		}
		n := copy(dst, s.words[s.next:])
		s.next += n
		if len(s.spare) > 0 {
			s.shift(dst[:n])
		}
		dst = dst[n:]
	}
}

// shift puts the spare bytes before words, and keeps as many from their end.
func (s *Source) shift(words []uint64) {
	bits := uint(8*len(s.spare)) & 63
	carry := binary.BigEndian.Uint64(s.split[:])
	for i, word := range words {
		words[i], carry = carry<<(-bits&63)|word>>bits, word
	}
	binary.BigEndian.PutUint64(s.split[:], carry)
}

// finish is Fill after the last whole word, where only stray bytes are left.
func (s *Source) finish(dst []uint64) {
	for i := range dst {
		var word [8]byte
		if _, err := s.Read(word[:]); err != nil {
			panic(err)
		}
		dst[i] = binary.BigEndian.Uint64(word[:])
	}
}

// Read implements [io.Reader]. It fills p unless the stream ends, which for the
// tent source means [ErrStuck].
func (s *Source) Read(p []byte) (n int, err error) {
	n = copy(p, s.spare)
	s.spare = s.spare[n:]
	for n < len(p) && s.refill() {
		words := s.words[s.next:]
		if len(p)-n < 8 {
			binary.BigEndian.PutUint64(s.split[:], words[0])
			s.next++
			s.spare = s.split[copy(p[n:], s.split[:]):]
			n = len(p)
			break
		}
		words = words[:min(len(words), (len(p)-n)/8)]
		putWords(p[n:], words)
		s.next += len(words)
		n += 8 * len(words)
	}
	if s.ready = s.words; len(s.spare) > 0 {
		s.ready = nil
	}
	last := copy(p[n:], s.tail)
	if s.tail, n = s.tail[last:], n+last; n < len(p) {
		return n, s.err
	}
	return n, nil
}

func putWords(p []byte, words []uint64) {
	for ; len(words) >= 4 && len(p) >= 32; p, words = p[32:], words[4:] {
		binary.BigEndian.PutUint64(p, words[0])
		binary.BigEndian.PutUint64(p[8:], words[1])
		binary.BigEndian.PutUint64(p[16:], words[2])
		binary.BigEndian.PutUint64(p[24:], words[3])
	}
	for i, word := range words {
		binary.BigEndian.PutUint64(p[8*i:], word)
	}
}

// refill reports whether there is a next word.
func (s *Source) refill() bool {
	for s.next == len(s.words) {
		if s.err != nil {
			return false
		}
		s.start()
		s.words, s.tail, s.err = s.feed.more()
		if s.next, s.ready = 0, nil; len(s.spare) == 0 {
			s.ready = s.words
		}
	}
	return true
}

// start makes the zero Source New(0).
func (s *Source) start() {
	if s.feed == nil && s.err == nil {
		*s = *New(0)
	}
}

// Seed starts the stream of another seed, with the same options.
//
// Coins given with [WithCoins] are seeded too, if they are math/rand/v2's PCG or
// ChaCha8, or have a method Seed(uint64) or Seed(int64). Any others just go on.
func (s *Source) Seed(seed uint64) {
	s.start()
	settings := s.settings
	settings.Seed = seed
	reseed(settings.Coins, seed)
	feed, err := settings.open()
	*s = Source{settings: settings, feed: feed, err: err}
}
