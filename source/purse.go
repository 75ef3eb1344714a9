package source

import (
	"encoding"
	"encoding/binary"
	"fmt"
	"math/rand/v2"

	"github.com/tentrand/tentrand/internal/coins"
	"github.com/tentrand/tentrand/internal/cpu"
)

// A purse holds the sampler's coins. The sampler draws far ahead, so a purse
// remembers how they stood at the latest checkpoint.
type purse interface {
	Fill(dst []uint64)
	mark()
	marked() (kind string, state []byte, err error)
}

// The kinds of coins in a saved state. Any other kind is a Go type's name.
const (
	kindAES     = "aes"
	kindPCG     = "pcg"
	kindChaCha8 = "chacha8"
)

func newPurse(c Config) purse {
	if c.Coins != nil {
		return &pluggedPurse{coins: c.Coins}
	}
	return &aesPurse{AES: coins.NewAES(c.Slope.String(), c.Seed, c.Stream, cpu.Kernel(c.Kernel))}
}

type aesPurse struct {
	*coins.AES
	drawn uint64
}

func (p *aesPurse) mark() { p.drawn = p.Drawn }

func (p *aesPurse) marked() (string, []byte, error) {
	return kindAES, binary.BigEndian.AppendUint64(nil, p.drawn), nil
}

type savable interface {
	encoding.BinaryMarshaler
	encoding.BinaryUnmarshaler
}

type pluggedPurse struct {
	coins rand.Source
	state []byte
	err   error
}

func (p *pluggedPurse) Fill(dst []uint64) {
	for i := range dst {
		dst[i] = p.coins.Uint64()
	}
}

func (p *pluggedPurse) mark() {
	switch c := p.coins.(type) {
	case encoding.BinaryAppender:
		p.state, p.err = c.AppendBinary(p.state[:0])
	case savable:
		p.state, p.err = c.MarshalBinary()
	}
}

func (p *pluggedPurse) marked() (string, []byte, error) {
	if _, ok := p.coins.(savable); !ok {
		return "", nil, fmt.Errorf("coins of type %T have no MarshalBinary and UnmarshalBinary", p.coins)
	}
	return kindOf(p.coins), p.state, p.err
}

func kindOf(c rand.Source) string {
	switch c.(type) {
	case *rand.PCG:
		return kindPCG
	case *rand.ChaCha8:
		return kindChaCha8
	}
	return fmt.Sprintf("%T", c)
}

func reseed(c rand.Source, seed uint64) {
	switch c := c.(type) {
	case *rand.PCG:
		c.Seed(seed, 0)
	case *rand.ChaCha8:
		c.Seed(coins.Key("chacha8", seed, 0))
	case interface{ Seed(uint64) }:
		c.Seed(seed)
	case interface{ Seed(int64) }:
		c.Seed(int64(seed))
	}
}
