package sampler

import "github.com/tentrand/tentrand/internal/tent"

// An expander turns a code of slope μ^s into one of slope μ: each bit becomes a
// group of s bits. The groups need not line up with the words; the output first
// finishes the lag bits of the group before.
type expander struct {
	stride, lag int
	last        uint64 // the reduced bit before the next input

	groups [256]uint64 // stride ≤ 64: the groups of as many bits, up to 8, as fit a word
	zeros  [8]uint64   // stride > 64: the words of a run of reduced zeros
	older  [8]uint64   // and which of their bits belong to the group before
}

func newExpander(stride, lag int, last uint) *expander {
	e := &expander{stride: stride, lag: lag, last: uint64(last)}
	if stride > 64 {
		for i := range stride {
			e.zeros[i/64] |= uint64(tent.ThueMorse((i+stride-lag)%stride)) << (63 - i%64)
			if i < lag {
				e.older[i/64] |= 1 << (63 - i%64)
			}
		}
		return e
	}
	for i := range min(8*stride, 64) {
		e.groups[0] = e.groups[0]<<1 | uint64(tent.ThueMorse(i%stride))
	}
	for v := 1; v < 1<<min(8, 64/stride); v++ {
		// Setting a bit complements its group.
		low := 0
		for v>>low&1 == 0 {
			low++
		}
		e.groups[v] = e.groups[v&(v-1)] ^ ^uint64(0)>>(64-stride)<<(low*stride)
	}
	return e
}

// expand writes stride words to dst for each word of reduced.
func (e *expander) expand(dst, reduced []uint64) {
	if e.stride > 64 {
		e.expandLong(dst, reduced)
		return
	}
	g, lag := &e.groups, uint(e.lag)&63
	carry := g[e.last] << 1 << (63 - lag)
	delay := func(word uint64) uint64 {
		out := carry | word>>lag
		carry = word << 1 << (63 - lag)
		return out
	}
	switch e.stride {
	case 2:
		for i, r := range reduced {
			out := dst[2*i:][:2]
			out[0] = delay(g[r>>56]<<48 | g[byte(r>>48)]<<32 | g[byte(r>>40)]<<16 | g[byte(r>>32)])
			out[1] = delay(g[byte(r>>24)]<<48 | g[byte(r>>16)]<<32 | g[byte(r>>8)]<<16 | g[byte(r)])
		}
	case 4:
		for i, r := range reduced {
			for j := range dst[4*i:][:4] {
				dst[4*i+j] = delay(g[r>>56]<<32 | g[byte(r>>48)])
				r <<= 16
			}
		}
	default:
		width := uint(64/e.stride) & 63
		for i, r := range reduced {
			out := dst[e.stride*i:][:e.stride]
			for j := range out {
				out[j] = delay(g[byte(r>>((64-width)&63))])
				r <<= width
			}
		}
	}
	e.last = reduced[len(reduced)-1] & 1
}

func (e *expander) expandLong(dst, reduced []uint64) {
	words := e.stride / 64
	for _, r := range reduced {
		for i := 63; i >= 0; i-- {
			bit := r >> i & 1
			for j, zeros := range e.zeros[:words] {
				dst[j] = zeros ^ -e.last&e.older[j] ^ -bit&^e.older[j]
			}
			dst, e.last = dst[words:], bit
		}
	}
}
