package source_test

import (
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/tentrand/tentrand/bits"
	"github.com/tentrand/tentrand/source"
)

func TestWorkersChangeNoByte(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	for i, c := range []struct {
		engine  string
		options func() []source.Option
	}{
		{"tent", func() []source.Option { return nil }},
		{"tent", func() []source.Option { return []source.Option{source.WithBuffer(256)} }},
		{"tent", func() []source.Option { return []source.Option{source.WithCoins(rand.NewPCG(1, 2))} }},
		{"tent", func() []source.Option { return []source.Option{source.WithWhitening(bits.Interval)} }},
		{"tent", func() []source.Option {
			return []source.Option{source.WithSlope(slope(t, "1.001")), source.WithWhitening(bits.None)}
		}},
		{"pisot", func() []source.Option { return nil }},
		{"pisot", func() []source.Option { return []source.Option{source.WithWhitening(bits.None)} }},
	} {
		one, many := open(t, c.engine, c.options()...), open(t, c.engine, append(c.options(), source.WithWorkers(3))...)
		for _, size := range []int{300_003, 700_000} {
			name := fmt.Sprint("case ", i, ", size ", size)
			expect(t, name, many, read(t, one, size))
			got, want := make([]uint64, size/8), make([]uint64, size/8)
			many.Fill(got)
			one.Fill(want)
			if !slices.Equal(got, want) || one.Skip(int64(size)) != nil || many.Skip(int64(size)) != nil {
				t.Fatalf("%s: Fill differs, or Skip fails", name)
			}
			next := read(t, one, 100)
			expect(t, name+", cloned", must(many.Clone()), next)
			expect(t, name+", skipped", many, next)
		}
	}
	if _, err := source.Open("tent", 1, source.WithWorkers(-1)); err == nil {
		t.Error("-1 workers are accepted")
	}
}
