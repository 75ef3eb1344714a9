package generator

import (
	cryptorand "crypto/rand"
	"encoding/binary"
	"math/rand/v2"

	exprand "golang.org/x/exp/rand" //nolint:staticcheck // deprecated upstream, but still what --coins pcg means

	"github.com/tentrand/tentrand/internal/coins"
)

const aesCoins, osCoins = "aes", "os"

// CoinNames lists the values of --coins.
var CoinNames = []string{aesCoins, "pcg", "chacha8", osCoins}

// NewCoins returns the coins of a name other than "aes", or nil. How they follow
// from the seed is part of the stream; see docs/stream.md.
func NewCoins(name string, seed, stream uint64) rand.Source {
	key := coins.Key(name, seed, stream)
	switch name {
	case "pcg":
		pcg := new(exprand.PCGSource)
		if pcg.Seed(seed); stream != 0 {
			_ = pcg.UnmarshalBinary(key[:16]) // fails only on fewer bytes
		}
		return pcg
	case "chacha8":
		return rand.NewChaCha8(key)
	case osCoins:
		return new(systemCoins)
	}
	return nil
}

// systemCoins come from the operating system.
type systemCoins struct {
	buffer [4096]byte
	rest   []byte
}

func (c *systemCoins) Uint64() uint64 {
	if len(c.rest) == 0 {
		c.rest = c.buffer[:]
		_, _ = cryptorand.Read(c.rest) // never returns an error
	}
	coin := binary.LittleEndian.Uint64(c.rest)
	c.rest = c.rest[8:]
	return coin
}
