package source

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/tentrand/tentrand/bits"
	"github.com/tentrand/tentrand/bits/tentcode"
	"github.com/tentrand/tentrand/internal/cpu"
)

// An Option changes a setting of [New] or [Open].
type Option func(*settings)

type settings struct {
	Config
	engine    *Engine
	whitening bits.Whitening
	given     Setting
}

// WithSlope sets μ. The default is 19/10.
func WithSlope(mu tentcode.Slope) Option {
	return func(s *settings) { s.Slope, s.given = mu, s.given|SettingSlope }
}

// WithWhitening sets the whitener. The default is the engine's first, which for
// the tent source is [bits.Exact].
func WithWhitening(w bits.Whitening) Option { return func(s *settings) { s.whitening = w } }

// WithStream selects one of a seed's 2^64 separate streams, for example one for
// each goroutine. The default is 0.
func WithStream(stream uint64) Option {
	return func(s *settings) { s.Stream, s.given = stream, s.given|SettingStream }
}

// WithCoins replaces the default coins, and with them the effect of the seed and
// the stream. The Source owns the coins from then on, and draws up to 16384 of
// them ahead of its output.
func WithCoins(coins rand.Source) Option {
	return func(s *settings) { s.Coins, s.given = coins, s.given|SettingCoins }
}

// WithKernel forces a kernel. That changes the speed, never the bytes.
func WithKernel(k Kernel) Option {
	return func(s *settings) { s.Kernel, s.given = k, s.given|SettingKernel }
}

// WithX sets the starting point, in [0,1), of an engine that follows one orbit.
// It replaces the effect of the seed and the stream.
func WithX(x *big.Rat) Option {
	if x != nil {
		x = new(big.Rat).Set(x)
	}
	return func(s *settings) { s.X, s.given = x, s.given|SettingX }
}

// A Kernel is an instruction set for which the hot loops are written.
type Kernel string

// The kernels.
const (
	KernelAuto     Kernel = "auto" // the fastest that runs here
	KernelAVX512          = Kernel(cpu.AVX512)
	KernelAVX2            = Kernel(cpu.AVX2)
	KernelPortable        = Kernel(cpu.Portable)
)

// Kernels returns the kernels that this machine and build can run, fastest first.
func Kernels() []Kernel {
	var kernels []Kernel
	for _, k := range cpu.Kernels() {
		kernels = append(kernels, Kernel(k))
	}
	return kernels
}

func (k Kernel) resolve() (Kernel, error) {
	switch {
	case k == KernelAuto || k == "":
		return Kernel(cpu.Best()), nil
	case slices.Contains(cpu.Kernels(), cpu.Kernel(k)):
		return k, nil
	case k == KernelAVX512 || k == KernelAVX2:
		return "", fmt.Errorf("kernel %q cannot run on this machine or in this build, which has %v", k, Kernels())
	}
	return "", fmt.Errorf("unknown kernel %q: want auto, avx512, avx2 or portable", k)
}
