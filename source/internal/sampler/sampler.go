package sampler

import (
	"encoding/binary"

	"github.com/tentrand/tentrand/internal/cpu"
	"github.com/tentrand/tentrand/internal/tent"
)

// Coins supplies uniform words, in order.
type Coins interface {
	Fill(dst []uint64)
}

const (
	// Piece is the most words that Next returns: a multiple of every stride.
	Piece = 512

	// fullPage, in words, keeps coins and code within 190 KiB. A lane of the
	// widest kernel gets an odd number of tiles, so that lanes do not share
	// cache sets.
	fullPage = maxLanes * tileWords * 31
)

// A Sampler yields one tent code. Nothing that it does depends on how the code
// is cut into pages and pieces.
type Sampler struct {
	slope *tent.Map
	pager
	page    []uint64
	pending []uint64 // the end of page that Next has not yet returned
	sampled int      // words so far, until pages are full
	err     error    // what follows pending

	// These serve strides above 1. Until the code is reducible, expander is nil
	// and the pager's state is one of slope itself.
	expander *expander
	piece    []uint64
}

// New returns a Sampler that goes on from a state.
func New(slope *tent.Map, k cpu.Kernel, coins Coins, from tent.State) *Sampler {
	return &Sampler{slope: slope, pager: pager{tables: tablesFor(slope.Reduced(), k), coins: coins, state: from}}
}

// Resting returns the state after the code returned so far, and reports
// whether the coins, too, stand just there.
func (s *Sampler) Resting() (tent.State, bool) {
	state := s.state
	if s.expander != nil {
		state = s.slope.Restore(state, s.expander.lag)
	}
	return state, len(s.pending) == 0 && s.err == nil
}

// Next returns more of the code: a positive multiple of the stride in words,
// valid until the next call. The first bit is the highest.
func (s *Sampler) Next() ([]uint64, error) {
	stride := s.slope.Stride
	for len(s.pending) == 0 {
		if s.err != nil {
			return nil, s.err
		}
		if stride > 1 && s.expander == nil {
			if !s.slope.Reducible(s.state) {
				return s.transient()
			}
			var lag int
			s.state, lag = s.slope.Reduce(s.state)
			s.expander = newExpander(stride, lag, s.state.Last())
		}
		var n int
		s.page = resize(s.page, s.pageSize())
		n, s.err = s.fill(s.page)
		s.pending = s.page[:n]
	}
	code := s.pending[:min(len(s.pending), Piece/stride)]
	s.pending = s.pending[len(code):]
	if stride == 1 {
		return code, nil
	}
	s.piece = resize(s.piece, len(code)*stride)
	s.expander.expand(s.piece, code)
	return s.piece, nil
}

// pageSize starts small, so that a short-lived Sampler is cheap.
func (s *Sampler) pageSize() int {
	if s.sampled >= 2048 {
		return fullPage
	}
	size := min(max(4*len(s.page), 8), 512)
	s.sampled += size
	return size
}

// transient samples two blocks at the slope itself, with exact fractions.
func (s *Sampler) transient() ([]uint64, error) {
	stride := s.slope.Stride
	s.piece = resize(s.piece, stride)[:0]
	for range 2 {
		var block tent.Word
		if block, s.err = exactBlock(s.slope, s.state, 32*stride, s.coin); s.err != nil {
			return nil, s.err
		}
		for i := 0; i < len(block.Bytes); i += 8 {
			word := binary.BigEndian.Uint64(block.Bytes[i:])
			s.piece = append(s.piece, word)
			s.state, _ = s.slope.Walk(s.state, word, 64)
		}
	}
	return s.piece, nil
}
