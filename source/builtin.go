package source

import (
	"encoding/binary"
	"io"
	"math/big"
	"math/rand/v2"

	"github.com/tentrand/tentrand/bits"
	"github.com/tentrand/tentrand/bits/tentcode"
	"github.com/tentrand/tentrand/internal/coins"
)

const tentEngine = "tent"

func init() {
	const (
		sampled  = SettingSlope | SettingStream | SettingCoins
		iterated = SettingSlope | SettingStream | SettingX
	)
	exact := []bits.Whitening{bits.Exact, bits.VonNeumann, bits.None}
	// A rounded orbit is nearly always a tent code. The exact whitener checks,
	// and fails where it is not.
	rounded := []bits.Whitening{bits.None, bits.VonNeumann, bits.Exact}

	Register(Engine{tentEngine, "exact tent codes from coins, a block at a time", sampled | SettingKernel, exact, openTent})
	Register(Engine{"paper", "exact tent codes from coins, by the paper's Algorithm 1", sampled, exact, openPaper})
	Register(Engine{"orbit", "chaos alone: the exact code of one rational x", iterated, exact, openOrbit})
	Register(Engine{"float64", "the tent loop in float64", iterated, rounded, openLoop(newFloatLoop)})
	Register(Engine{"fixed32", "the tent loop in 32-bit fixed point", iterated, rounded, openLoop(newFixedLoop)})
	Register(Engine{"pcg", "math/rand/v2's PCG, as a control", SettingStream, nil, openPCG})
	Register(Engine{"chacha8", "math/rand/v2's ChaCha8, as a control", SettingStream, nil, openChaCha8})
}

func openTent(c Config) (io.Reader, error) {
	return Open(tentEngine, c.Seed, func(s *settings) { s.Config = c }, WithWhitening(bits.None))
}

func openPaper(c Config) (io.Reader, error) {
	if c.Coins == nil {
		c.Coins = coins.NewWords(c.Slope.String(), c.Seed, c.Stream)
	}
	return tentcode.NewChain(c.Slope, c.Coins), nil
}

func openOrbit(c Config) (io.Reader, error) { return tentcode.NewOrbit(c.Slope, c.start()) }

// start returns X, or else the point that the seed and the stream give: the
// middle of one of 2^64 equal cells.
func (c Config) start() *big.Rat {
	if c.X != nil {
		return c.X
	}
	key := coins.Key("x", c.Seed, c.Stream)
	num := new(big.Int).SetBytes(key[:8])
	return new(big.Rat).SetFrac(num.Lsh(num, 1).SetBit(num, 0, 1), new(big.Int).Lsh(big.NewInt(1), 65))
}

func openPCG(c Config) (io.Reader, error) {
	return &wordReader{source: rand.NewPCG(c.Seed, c.Stream)}, nil
}

func openChaCha8(c Config) (io.Reader, error) {
	return &wordReader{source: rand.NewChaCha8(coins.Key("chacha8", c.Seed, c.Stream))}, nil
}

// A wordReader reads the words of a generator as big-endian bytes.
type wordReader struct {
	source rand.Source
	word   [8]byte
	rest   []byte // of word
}

func (r *wordReader) Read(p []byte) (int, error) {
	n := copy(p, r.rest)
	r.rest = r.rest[n:]
	for ; n+8 <= len(p); n += 8 {
		binary.BigEndian.PutUint64(p[n:], r.source.Uint64())
	}
	if n < len(p) {
		binary.BigEndian.PutUint64(r.word[:], r.source.Uint64())
		r.rest = r.word[copy(p[n:], r.word[:]):]
	}
	return len(p), nil
}
