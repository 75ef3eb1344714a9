// Package coins supplies the uniform words that the sampler spends.
package coins

import (
	"crypto/aes"
	"crypto/cipher"
	"crypto/sha256"
	"encoding/binary"
	"fmt"

	"github.com/tentrand/tentrand/internal/cpu"
)

// Key derives a generator's key from its seed and stream. The label is the
// slope for the default coins, and the generator's name for the others.
func Key(label string, seed, stream uint64) [32]byte {
	return sha256.Sum256(fmt.Appendf(nil, "tentrand/1 %s %d %d", label, seed, stream))
}

// batch is the number of coins that the keystream is computed in.
const batch = 64

// A keystream writes whole batches of coins, starting at an AES block.
type keystream interface {
	fill(dst []uint64, block uint64)
}

// AES is the default coins: the AES-128-CTR keystream with a zero IV, read as
// little-endian words.
type AES struct {
	Drawn uint64 // the number of coins taken so far; set it to seek

	stream keystream
	cache  [batch]uint64
	cached uint64 // one more than the index of the batch in cache
}

// NewAES returns the coins of a slope, a seed and a stream.
func NewAES(slope string, seed, stream uint64, k cpu.Kernel) *AES {
	key := Key(slope, seed, stream)
	return &AES{stream: newKeystream([16]byte(key[:]), k)}
}

// Fill draws the next coins.
func (a *AES) Fill(dst []uint64) {
	for len(dst) > 0 {
		index, offset := a.Drawn/batch, a.Drawn%batch
		n := len(dst) / batch * batch
		if offset == 0 && n > 0 {
			a.stream.fill(dst[:n], index*batch/2)
		} else {
			if a.cached != index+1 {
				a.stream.fill(a.cache[:], index*batch/2)
				a.cached = index + 1
			}
			n = copy(dst, a.cache[offset:])
		}
		a.Drawn += uint64(n)
		dst = dst[n:]
	}
}

// ctr is the standard library's keystream.
type ctr struct {
	cipher cipher.Block
	stream cipher.Stream
	block  uint64 // where stream stands
	bytes  [4 * 8 * batch]byte
}

var zeros [len(ctr{}.bytes)]byte

func newCTR(key [16]byte) *ctr {
	block, _ := aes.NewCipher(key[:]) // only a key's length can be wrong
	return &ctr{cipher: block}
}

func (c *ctr) fill(dst []uint64, block uint64) {
	if c.stream == nil || c.block != block {
		c.stream = cipher.NewCTR(c.cipher, binary.BigEndian.AppendUint64(make([]byte, 8, 16), block))
	}
	c.block = block + uint64(len(dst)/2)
	for len(dst) > 0 {
		n := min(len(c.bytes), 8*len(dst))
		c.stream.XORKeyStream(c.bytes[:n], zeros[:n])
		for src := c.bytes[:n]; len(src) >= 32; src, dst = src[32:], dst[4:] {
			_ = dst[3]
			dst[0] = binary.LittleEndian.Uint64(src)
			dst[1] = binary.LittleEndian.Uint64(src[8:])
			dst[2] = binary.LittleEndian.Uint64(src[16:])
			dst[3] = binary.LittleEndian.Uint64(src[24:])
		}
	}
}

// Words makes AES a rand.Source.
type Words struct {
	aes   *AES
	coins [batch]uint64
	taken uint
}

// NewWords returns the coins of NewAES, one at a time.
func NewWords(slope string, seed, stream uint64) *Words {
	return &Words{aes: NewAES(slope, seed, stream, cpu.Best())}
}

// Uint64 draws the next coin.
func (w *Words) Uint64() uint64 {
	if w.taken%batch == 0 {
		w.aes.Fill(w.coins[:])
	}
	w.taken++
	return w.coins[(w.taken-1)%batch]
}
