package stride

import (
	"slices"
	"testing"

	"github.com/tentrand/tentrand/internal/cpu"
	"github.com/tentrand/tentrand/internal/tent"
)

func TestExpandAndThinAtEveryLag(t *testing.T) {
	free := []uint64{0x9e3779b97f4a7c15, 0xd1b54a32d192ed02, 0x0123456789abcdef}
	for stride := 2; stride <= 512; stride *= 2 {
		for lag := range stride {
			want := make([]uint64, len(free)*stride)
			for i := range 64 * len(want) {
				group, bit := (i+stride-lag)/stride-1, uint64(1)
				if group >= 0 {
					bit = free[group/64] >> (63 - group%64) & 1
				}
				want[i/64] |= (bit ^ uint64(tent.ThueMorse((i+stride-lag)%stride))) << (63 - i%64)
			}
			for _, name := range cpu.Supported() {
				k, err := For(name)
				if err != nil {
					t.Fatal(err)
				}
				code, back, p := make([]uint64, len(want)), make([]uint64, len(free)), Phase{stride, lag}
				k.Expand(code, free[:1], 1, p)
				k.Expand(code[stride:], free[1:], free[0], p)
				k.Thin(back, want, p)
				if !slices.Equal(code, want) || !slices.Equal(back, free) {
					t.Fatalf("%s, %+v: got %x and %x", name, p, code, back)
				}
			}
		}
	}
	if _, err := For("sse"); err == nil {
		t.Error("an unknown kernel is accepted")
	}
}
