package whiten

import (
	"github.com/tentrand/tentrand/internal/cpu"
	"github.com/tentrand/tentrand/internal/tent"
)

// strided is the exact whitener at a slope up to √2. Once the code is
// reducible, a word of 64·s bits has the rank that its 64 free bits have at
// slope μ^s. Until then it is below level 2s and emits nothing.
type strided struct {
	slope  *tent.Map
	kernel cpu.Kernel
	state  tent.State // of slope, until ranker takes over

	ranker  *ranker
	lag     int // the index of a word's first free bit
	reduced []uint64
}

// Whiten implements Whitener.
func (s *strided) Whiten(dst, code []uint64, carry *Carry) (n int) {
	stride := s.slope.Stride
	for len(code) > 0 && !s.slope.Reducible(s.state) {
		for _, word := range code[:stride] {
			s.state, _ = s.slope.Walk(s.state, word, 64)
		}
		code = code[stride:]
	}
	if len(code) == 0 {
		return 0
	}
	if s.ranker == nil {
		var from tent.State
		from, s.lag = s.slope.Reduce(s.state)
		// With a lag, reduced level 2 stands for a level below 2s.
		s.ranker = newRanker(tablesKey{s.slope.Reduced(), s.kernel, s.lag > 0}, from)
	}
	s.reduced = thin(s.reduced[:0], code, stride, s.lag)
	return s.ranker.Whiten(dst, s.reduced, carry)
}

// thin appends every stride-th bit of code to dst, starting at bit lag.
func thin(dst, code []uint64, stride, lag int) []uint64 {
	for ; len(code) > 0; code = code[stride:] {
		var reduced uint64
		switch stride {
		case 2:
			reduced = evenBits(code[0]>>(1-lag))<<32 | evenBits(code[1]>>(1-lag))
		case 4:
			for _, word := range code[:4] {
				reduced = reduced<<16 | fourthBits(word>>(3-lag))
			}
		default:
			for i := uint(lag); i < 64*uint(stride); i += uint(stride) {
				reduced = reduced<<1 | code[i/64]>>(^i&63)&1
			}
		}
		dst = append(dst, reduced)
	}
	return dst
}

// evenBits packs bits 0, 2, 4, … of x.
func evenBits(x uint64) uint64 {
	x &= 0x5555555555555555
	x = (x | x>>1) & 0x3333333333333333
	x = (x | x>>2) & 0x0f0f0f0f0f0f0f0f
	x = (x | x>>4) & 0x00ff00ff00ff00ff
	x = (x | x>>8) & 0x0000ffff0000ffff
	return (x | x>>16) & 0xffffffff
}

// fourthBits packs bits 0, 4, 8, … of x.
func fourthBits(x uint64) uint64 {
	x &= 0x1111111111111111
	x = (x | x>>3) & 0x0303030303030303
	x = (x | x>>6) & 0x000f000f000f000f
	return x * (1<<48 | 1<<36 | 1<<24 | 1<<12) >> 48
}
