package sampler

import (
	"math/rand/v2"
	"testing"

	"github.com/tentrand/tentrand/internal/cpu"
	"github.com/tentrand/tentrand/internal/reference"
	"github.com/tentrand/tentrand/internal/tent"
)

type filler struct{ rand.Source }

func (f filler) Fill(dst []uint64) {
	for i := range dst {
		dst[i] = f.Uint64()
	}
}

// exactly is the exact block sampler over the unreduced slope, which has no
// pages, lanes or tables.
func exactly(m *tent.Map, coins rand.Source, words int) (code []uint64) {
	var s tent.State
	for len(code) < words {
		var pair []byte
		for range 2 {
			block, _ := exactBlock(m, s, 32*m.Stride, coins.Uint64)
			for _, b := range block.Bytes {
				s, _ = m.Walk(s, uint64(b), 8)
			}
			pair = append(pair, block.Bytes...)
		}
		for i, b := range pair {
			if i%8 == 0 {
				code = append(code, 0)
			}
			code[len(code)-1] = code[len(code)-1]<<8 | uint64(b)
		}
	}
	return code
}

func TestPagesEqualExactBlocks(t *testing.T) {
	words := map[string]int{"19/10": 3 * fullPage, "3/2": 3 * fullPage, "71/50": 3 * fullPage, "1.01": 2048, "1.005": 2048, "1.002": 4096, "1.001": 4096}
	for _, slope := range reference.Slopes {
		words[slope] = max(words[slope], fullPage*3/2)
	}
	for slope, n := range words {
		t.Run(slope, func(t *testing.T) {
			t.Parallel()
			m := tent.For(reference.Rat(slope).String())
			want := exactly(m, rand.NewPCG(5, 6), n)
			for _, kernel := range cpu.Kernels() {
				s := New(m, kernel, filler{rand.NewPCG(5, 6)}, 0)
				for done := 0; done < n; {
					code, err := s.Next()
					if err != nil {
						t.Fatal(err)
					}
					for _, word := range code[:min(len(code), n-done)] {
						if word != want[done] {
							t.Fatalf("%s: word %d is %#x, want %#x", kernel, done, word, want[done])
						}
						done++
					}
				}
			}
		})
	}
}

func TestExpandAtEveryLag(t *testing.T) {
	reduced := []uint64{0x9e3779b97f4a7c15, 0xd1b54a32d192ed03, 0x0123456789abcdef}
	for stride := 2; stride <= 512; stride *= 2 {
		for lag := 0; lag < stride; lag += 1 + lag/70*13 {
			got, e := make([]uint64, len(reduced)*stride), newExpander(stride, lag, 1)
			e.expand(got, reduced[:1])
			e.expand(got[stride:], reduced[1:])
			for i := range 64 * len(got) {
				group, bit := (i+stride-lag)/stride-1, uint64(1)
				if group >= 0 {
					bit = reduced[group/64] >> (63 - group%64) & 1
				}
				if got[i/64]>>(63-i%64)&1 != bit^uint64(tent.ThueMorse((i+stride-lag)%stride)) {
					t.Fatalf("stride %d, lag %d: bit %d is wrong", stride, lag, i)
				}
			}
		}
	}
}
