package source

import (
	"fmt"

	"github.com/tentrand/tentrand/bits"
	"github.com/tentrand/tentrand/internal/cpu"
	"github.com/tentrand/tentrand/internal/tent"
	"github.com/tentrand/tentrand/internal/whiten"
	"github.com/tentrand/tentrand/source/internal/sampler"
)

// maxIdle is how many words of 64·s bits may pass without a whitened bit. With
// fair coins, nearly all of those are words that start below level 2s, and each
// has a chance below 3/4.
const maxIdle = 512

// A tentFeed is the pipeline coins → sampler → whitener.
type tentFeed struct {
	coins    purse
	sampler  *sampler.Sampler
	whitener whiten.Whitener // nil for none
	carry    whiten.Carry
	white    []uint64
	patience int // words of code that may still pass without output
	stride   int

	mark   checkpoint
	passed int // words returned since mark
}

// A checkpoint is the whole state of the pipeline at a moment when it holds no
// coins and no code. The purse keeps the coins' part.
type checkpoint struct {
	state tent.State
	carry whiten.Carry
}

func newTentFeed(s settings, coins purse, from checkpoint) *tentFeed {
	m, kernel := tent.For(s.Slope.String()), cpu.Kernel(s.Kernel)
	f := &tentFeed{
		coins: coins, sampler: sampler.New(m, kernel, coins, from.state),
		carry: from.carry, patience: maxIdle * m.Stride, stride: m.Stride,
	}
	switch s.whitening {
	case bits.Exact:
		f.whitener = whiten.NewExact(m, kernel, from.state)
	case bits.VonNeumann:
		f.whitener = whiten.NewVonNeumann(kernel)
	}
	return f
}

// check takes a checkpoint if the pipeline is empty.
func (f *tentFeed) check() {
	if state, resting := f.sampler.Resting(); resting {
		f.mark, f.passed = checkpoint{state, f.carry}, 0
		f.coins.mark()
	}
}

func (f *tentFeed) more() (words []uint64, _ []byte, err error) {
	if f.patience <= 0 {
		return nil, nil, fmt.Errorf("the coins are %w: %d bits of code in a row gave no whitened bit", ErrStuck, 64*maxIdle*f.stride)
	}
	f.check()
	if words, err = f.sampler.Next(); err == nil && f.whitener != nil {
		words = f.whiten(words)
	}
	f.passed += len(words)
	return words, nil, err
}

func (f *tentFeed) whiten(code []uint64) []uint64 {
	if len(f.white) < len(code)+whiten.Slack {
		f.white = make([]uint64, len(code)+whiten.Slack)
	}
	before := f.carry.Len
	n := f.whitener.Whiten(f.white, code, &f.carry)
	if f.patience -= len(code); n > 0 || f.carry.Len != before {
		f.patience = maxIdle * f.stride
	}
	return f.white[:n]
}
