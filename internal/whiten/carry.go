package whiten

import "math/bits"

// A Carry is the output that does not yet fill a word.
type Carry struct {
	Bits uint64 // in the highest Len bits; the rest are zero
	Len  uint64 // below 64
}

// Join writes the carried bits and then words to dst, and carries as many bits as before.
func (c *Carry) Join(dst, words []uint64) {
	if c.Len == 0 {
		copy(dst, words)
		return
	}
	// The product's halves are the word's two parts.
	dst, rest, scale := dst[:len(words)], c.Bits, uint64(1)<<(64-c.Len)
	for i, word := range words {
		high, low := bits.Mul64(word, scale)
		dst[i], rest = rest|high, low
	}
	c.Bits = rest
}

// Append adds the bits of another Carry, and returns the word that this completes, if any.
func (c *Carry) Append(more Carry) (word uint64, full bool) {
	word, full = c.Bits|more.Bits>>c.Len, c.Len+more.Len >= 64
	c.Bits = word
	if full {
		c.Bits = more.Bits << (64 - c.Len)
	}
	c.Len = (c.Len + more.Len) % 64
	return word, full
}
