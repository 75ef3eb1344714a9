package source_test

import (
	"encoding"
	"fmt"
	"io"
	mrand "math/rand"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync"
	"testing"

	exprand "golang.org/x/exp/rand" //nolint:staticcheck // deprecated upstream, but still supported here

	"github.com/tentrand/tentrand/bits"
	"github.com/tentrand/tentrand/source"
)

var _ = []interface {
	rand.Source
	exprand.Source
	io.Reader
	encoding.BinaryAppender
	encoding.BinaryMarshaler
	encoding.BinaryUnmarshaler
}{new(source.Source), new(source.Locked)}

func TestPlugsIntoEveryRand(t *testing.T) {
	const first = 0xef2c1b9a13bfd49f // of seed 42
	old, exp := mrand.New(source.New(1).Source64()), exprand.New(source.New(1))
	old.Seed(42)
	exp.Seed(42)
	for i, got := range []uint64{
		rand.New(source.New(42)).Uint64(), old.Uint64(), exp.Uint64(),
		uint64(source.New(42).Source64().Int63())<<1 | 1, source.New(42).Locked().Source64().Uint64(),
	} {
		if got != first {
			t.Errorf("case %d gives %#x", i, got)
		}
	}
	want := source.New(0).Uint64()
	if new(source.Source).Uint64() != want || new(source.Locked).Uint64() != want {
		t.Error("the zero values are not New(0)")
	}
}

func TestSeedKeepsTheOptions(t *testing.T) {
	options := []source.Option{source.WithSlope(slope(t, "1.3")), source.WithWhitening(bits.None), source.WithStream(7)}
	s := source.New(1, options...)
	read(t, s, 5003)
	s.Seed(2)
	expect(t, "default coins", s, read(t, source.New(2, options...), 1000))
	for _, coins := range []rand.Source{rand.NewPCG(1, 2), rand.NewChaCha8([32]byte{}), exprand.NewSource(1), mrand.NewSource(1).(rand.Source)} {
		s := source.New(0, source.WithCoins(coins))
		s.Seed(3)
		want := read(t, s, 99)
		s.Seed(3)
		expect(t, fmt.Sprintf("%T", coins), s, want)
	}
}

func TestLockedHandsOutEachWordOnce(t *testing.T) {
	got, want := make([]uint64, 8*4000), make([]uint64, 8*4000)
	locked := source.New(1).Locked()
	var wg sync.WaitGroup
	for part := range slices.Chunk(got, 4000) {
		wg.Go(func() {
			for i := range 2000 {
				part[i] = locked.Uint64()
			}
			locked.Fill(part[2000:])
		})
	}
	wg.Wait()
	source.New(1).Fill(want)
	slices.Sort(got)
	if slices.Sort(want); !slices.Equal(got, want) {
		t.Error("the goroutines did not share one stream")
	}
}

func TestNoAllocationInSteadyState(t *testing.T) {
	words, p := make([]uint64, 20000), make([]byte, 5003)
	for _, text := range []string{"19/10", "13/10"} {
		for _, kernel := range source.Kernels() {
			for _, w := range whitenings {
				s := source.New(1, source.WithSlope(slope(t, text)), source.WithWhitening(w), source.WithKernel(kernel))
				s.Fill(words)
				if n := testing.AllocsPerRun(5, func() {
					s.Fill(words)
					s.Uint64()
					_, _ = s.Read(p)
				}); n > 0 {
					t.Errorf("%s, %v, %s: %v allocations", text, w, kernel, n)
				}
			}
		}
	}
}

func heapInUse() float64 {
	var m runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&m)
	return float64(m.HeapAlloc)
}

func BenchmarkFirstUint64(b *testing.B) {
	for _, text := range []string{"1.9", "1.42"} {
		b.Run("slope=used/mu="+text, func(b *testing.B) {
			mu := source.WithSlope(slope(b, text))
			source.New(0, mu).Uint64()
			for seed := uint64(0); b.Loop(); seed++ {
				source.New(seed, mu).Uint64()
			}
		})
	}
	fresh := 0
	for _, text := range []string{"1.9", "1.42", "1.001"} {
		for _, digits := range []int{8, 19} {
			b.Run(fmt.Sprintf("slope=new/mu=%s/digits=%d", text, digits), func(b *testing.B) {
				for b.Loop() {
					fresh++
					source.New(1, source.WithSlope(slope(b, fmt.Sprintf("%s%0*d1", text, digits+1-len(text), fresh%9999)))).Uint64()
				}
			})
		}
	}
}

// BenchmarkMemory reports the heap that a busy Source holds, and that the tables
// hold after a thousand slopes.
func BenchmarkMemory(b *testing.B) {
	words := make([]uint64, 20000)
	for _, text := range []string{"1.9", "1.3"} {
		b.Run("mu="+text, func(b *testing.B) {
			mu := source.WithSlope(slope(b, text))
			source.New(0, mu).Fill(words)
			for b.Loop() {
				before, sources := heapInUse(), make([]*source.Source, 50)
				for i := range sources {
					sources[i] = source.New(0, mu)
					sources[i].Fill(words)
				}
				b.ReportMetric((heapInUse()-before)/1024/50, "KiB/Source")
				runtime.KeepAlive(sources)
			}
		})
	}
	b.Run("slopes=1000", func(b *testing.B) {
		for b.Loop() {
			for i := range 1000 {
				source.New(1, source.WithSlope(slope(b, fmt.Sprintf("1.5%03d", i)))).Uint64()
			}
			b.ReportMetric(heapInUse()/(1<<20), "MiB")
		}
	})
}
