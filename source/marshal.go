package source

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
)

// MarshalBinary saves the Source, wherever in a word it stands. With the default
// coins that takes about 60 bytes. Coins from [WithCoins] are saved along with
// it, and must have MarshalBinary and UnmarshalBinary.
func (s *Source) MarshalBinary() ([]byte, error) { return s.AppendBinary(nil) }

// AppendBinary appends what [Source.MarshalBinary] returns to b.
func (s *Source) AppendBinary(b []byte) ([]byte, error) {
	st, err := s.save()
	if err != nil {
		return b, fmt.Errorf("cannot save the source: %w", err)
	}
	return st.appendTo(b), nil
}

func (s *Source) save() (st savedState, err error) {
	s.start()
	f, ok := s.feed.(*tentFeed)
	if !ok {
		return st, fmt.Errorf("engine %s has no saved state", s.settings.engine.Name)
	}
	if s.err != nil {
		return st, s.err
	}
	unread := 8*(len(s.words)-s.next) + len(s.spare)
	if unread == 0 {
		f.check()
	}
	st = savedState{
		slope: s.settings.Slope, whitening: s.settings.whitening, seed: s.settings.Seed, stream: s.settings.Stream,
		checkpoint: f.mark, skip: uint64(8*f.passed - unread),
	}
	st.coinsKind, st.coins, err = f.coins.marked()
	return st, err
}

// UnmarshalBinary resumes a saved Source, with its slope, whitening and coins,
// but on the receiver's kernel. The receiver may be a zero Source, unless the
// saved coins are neither the default nor math/rand/v2's PCG or ChaCha8: then it
// must come from [WithCoins] with coins of the same type.
//
// After an error the Source is as it was.
func (s *Source) UnmarshalBinary(data []byte) error {
	st, err := parseState(data)
	if err == nil {
		err = s.restore(st)
	}
	if err != nil {
		return fmt.Errorf("cannot restore the saved source: %w", err)
	}
	return nil
}

func (s *Source) restore(st savedState) (err error) {
	settings, err := configure(tentEngine, st.seed, []Option{
		WithSlope(st.slope), WithWhitening(st.whitening), WithStream(st.stream), WithKernel(s.settings.Kernel),
	})
	if err != nil {
		return err
	}
	switch own, ok := s.settings.Coins.(savable); {
	case st.coinsKind == kindAES:
	case st.coinsKind == kindPCG:
		settings.Coins = new(rand.PCG)
	case st.coinsKind == kindChaCha8:
		settings.Coins = new(rand.ChaCha8)
	case ok && st.coinsKind == kindOf(s.settings.Coins):
		var backup []byte
		if backup, err = own.MarshalBinary(); err != nil {
			return err
		}
		defer func() {
			if err != nil {
				err = errors.Join(err, own.UnmarshalBinary(backup))
			}
		}()
		settings.Coins = s.settings.Coins
	default:
		return fmt.Errorf("its coins have type %q, so it needs a Source made WithCoins of that type", st.coinsKind)
	}

	coins := newPurse(settings.Config)
	if aes, ok := coins.(*aesPurse); !ok {
		err = settings.Coins.(savable).UnmarshalBinary(st.coins)
	} else if len(st.coins) == 8 && st.coins[0] < 0x80 {
		aes.Drawn = binary.BigEndian.Uint64(st.coins)
	} else {
		err = errDamaged
	}
	if err != nil {
		return err
	}
	resumed := Source{settings: settings, feed: newTentFeed(settings, coins, st.checkpoint)}
	if _, err = io.CopyN(io.Discard, &resumed, int64(st.skip)); err != nil {
		return err
	}
	*s = resumed
	s.spare = s.split[len(s.split)-len(s.spare):]
	return nil
}
