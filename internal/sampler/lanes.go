package sampler

import (
	"math/bits"

	"github.com/tentrand/tentrand/internal/tent"
	"github.com/tentrand/tentrand/internal/words"
)

// speculate cuts the page into lanes and samples them side by side. Where a
// lane starts is not known until the lane before it has ended, so a first pass
// guesses. Walks that share their coins soon merge, and the second pass redoes
// only the heads of the lanes, for as long as a kernel call beats repair.
//
// Just above √2, walks whose levels differ in parity seldom merge. There a pass is made
// for each parity, and each lane's end is taken from the one that fits its start.
//
// Afterwards every tile that is not marked suspect is right, provided the exit
// recorded for the tile before it is.
func (p *pager) speculate(code []uint64, columns int) {
	lanes, pitch := p.lanes, columns*tileWords
	p.exits, p.doubts = words.Resize(p.exits, columns*lanes), words.Resize(p.doubts, columns)
	p.suspect = words.Resize(p.suspect, columns*lanes/64+1)
	clear(p.suspect)
	run := func(column int, entry []tent.State) []tent.State {
		exit := p.exits[column*lanes:][:lanes]
		p.tile(entry, exit, p.drawn[column*tileRows:], code[column*tileWords:], pitch, &p.doubts[column])
		return exit
	}

	// Near √2 the parity of the level rarely changes, so the best guess is the
	// state that the page starts in.
	guess := p.state
	if guess.Level() < 2 || guess.Level() > 31 {
		guess = tent.At(2+guess.Level()%2, guess.Last())
		p.suspect[0] = 1
	}
	old, heads := &p.old, &p.heads // the entries of the first pass, and of the second
	pass := func(from tent.State) (exits []tent.State) {
		for lane := range lanes {
			old[lane] = from
		}
		exits = old[:lanes]
		for column := range columns {
			exits = run(column, exits)
		}
		return exits
	}
	if p.bothParities {
		copy(heads[1:], pass(tent.At(3-guess.Level()%2, guess.Last())))
	}
	heads[0] = guess
	for lane, exit := range pass(guess)[:lanes-1] {
		if !p.bothParities || heads[lane].Level()%2 == guess.Level()%2 {
			heads[lane+1] = exit
		}
	}

	entry := heads[:lanes]
	column, apart := 0, differing(entry, old[:])
	for ; column < columns && apart.len() > p.repairable; column++ {
		copy(old[:lanes], p.exits[column*lanes:])
		entry = run(column, entry)
		apart = differing(entry, old[:])
	}
	p.mark(apart, column, columns)
	for column, doubts := range p.doubts {
		p.mark(doubts, column, columns)
	}
}

// differing returns the lanes in which a and b differ.
func differing(a, b []tent.State) (lanes laneSet) {
	for i := range a {
		lanes[i/64] |= uint64(-(a[i]^b[i])>>31) << (i % 64)
	}
	return lanes
}

// mark makes the tiles of some lanes in one column suspect.
func (p *pager) mark(lanes laneSet, column, columns int) {
	for half, set := range lanes {
		for ; set != 0; set &= set - 1 {
			i := (64*half+bits.TrailingZeros64(set))*columns + column
			p.suspect[i/64] |= 1 << (i % 64)
		}
	}
}

// repair redoes the suspect tiles in order, each from its true state, and
// returns the number of words that are final. A block that takes a second coin
// shifts all later coins, and so voids the rest of the page.
func (p *pager) repair(code []uint64, columns int) (done int, err error) {
	total := columns * p.lanes
	exit := func(i int) *tent.State { return &p.exits[i%columns*p.lanes+i/columns] }
	for group := range p.suspect {
		for p.suspect[group] != 0 {
			i := 64*group + bits.TrailingZeros64(p.suspect[group])
			p.suspect[group] &= p.suspect[group] - 1
			if i == total {
				break
			}
			if i > 0 {
				p.state = *exit(i - 1)
			}
			p.used = i * tileRows
			n, err := p.serial(code[i*tileWords:][:tileWords])
			if err != nil || p.used != (i+1)*tileRows {
				return i*tileWords + n, err
			}
			if *exit(i) != p.state {
				*exit(i) = p.state
				p.suspect[(i+1)/64] |= 1 << ((i + 1) % 64)
			}
		}
	}
	p.state, p.used = *exit(total - 1), total*tileRows
	return total * tileWords, nil
}
