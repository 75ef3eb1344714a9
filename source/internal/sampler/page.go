package sampler

import (
	"encoding/binary"

	"github.com/tentrand/tentrand/internal/tent"
)

// A pager samples a page of code at a time, at a slope above √2.
type pager struct {
	*tables
	coins Coins
	state tent.State

	drawn []uint64 // one coin for each block of the page
	used  int      // the next of them; beyond the last, coins come singly
	spare [1]uint64

	exits   []tent.State // by tile, then lane
	doubts  []uint64     // by tile, a bit per lane
	suspect []uint64     // a bit for each tile of each lane, in the code's order
}

func (p *pager) coin() uint64 {
	if p.used++; p.used <= len(p.drawn) {
		return p.drawn[p.used-1]
	}
	p.coins.Fill(p.spare[:])
	return p.spare[0]
}

// fill samples len(code) words, or fewer if the coins get stuck.
func (p *pager) fill(code []uint64) (words int, err error) {
	p.drawn, p.used = resize(p.drawn, 2*len(code)), 0
	p.coins.Fill(p.drawn)
	if tiles := len(code) / (p.lanes * tileWords); tiles > 0 {
		p.speculate(code, tiles)
		if words, err = p.repair(code, tiles); err != nil {
			return words, err
		}
	}
	n, err := p.serial(code[words:])
	return words + n, err
}

// serial samples one block after another.
func (p *pager) serial(code []uint64) (words int, err error) {
	for i := range 2 * len(code) {
		coin := p.coin()
		block, next, ok := p.bytes.block(p.state, coin)
		if !ok {
			if block, next, err = p.retry(coin); err != nil {
				return i / 2, err
			}
		}
		code[i/2], p.state = code[i/2]<<32|uint64(block), next
	}
	return len(code), nil
}

// retry samples the block that begins with coin on the slower paths.
func (p *pager) retry(coin uint64) (block uint32, next tent.State, err error) {
	block, ok := p.walk(p.state, coin)
	if !ok {
		first := true
		word, err := exactBlock(p.m, p.state, 32, func() uint64 {
			if first {
				first = false
				return coin
			}
			return p.coin()
		})
		if err != nil {
			return 0, 0, err
		}
		block = binary.BigEndian.Uint32(word.Bytes)
	}
	if next, _ = p.m.Walk(p.state, uint64(block), 32); next.Level() > tent.MaxLevel {
		return 0, 0, tent.ErrClimbing
	}
	return block, next, nil
}

// resize returns a slice of length n, whose contents are unspecified.
func resize[T any](s []T, n int) []T {
	if cap(s) < n {
		return make([]T, n)
	}
	return s[:n]
}
