package source

import (
	"errors"
	"fmt"
	"slices"

	"github.com/tentrand/tentrand/bits/tentcode"
)

// Open returns the Source of an engine and a seed. An option that the engine
// cannot honour is an error. Only the Source of engine "tent" can be saved.
func Open(engine string, seed uint64, options ...Option) (*Source, error) {
	settings, err := configure(engine, seed, options)
	if err != nil {
		return nil, err
	}
	feed, err := settings.open()
	if err != nil {
		return nil, err
	}
	return &Source{settings: settings, feed: feed}, nil
}

func configure(engine string, seed uint64, options []Option) (settings, error) {
	e, err := lookup(engine)
	if err != nil {
		return settings{}, err
	}
	s := settings{Config: Config{Seed: seed}, engine: e, whitening: e.Whitenings[0]}
	for _, option := range options {
		option(&s)
	}
	switch {
	case s.given&^e.Settings != 0:
		err = fmt.Errorf("engine %s has no use for: %v", e.Name, s.given&^e.Settings)
	case !slices.Contains(e.Whitenings, s.whitening):
		err = fmt.Errorf("whitener %v does not apply to engine %s, which takes %v", s.whitening, e.Name, e.Whitenings)
	case s.given&SettingCoins != 0 && s.Coins == nil:
		err = errors.New("the coins are nil")
	case s.given&SettingX != 0:
		_, err = tentcode.NewOrbit(s.Slope, s.X)
	}
	if err == nil {
		s.Kernel, err = s.Kernel.resolve()
	}
	return s, err
}

func (s settings) open() (feed, error) {
	if s.engine.Name == tentEngine {
		return newTentFeed(s, newPurse(s.Config), checkpoint{}), nil
	}
	code, err := s.engine.Open(s.Config)
	if err != nil {
		return nil, fmt.Errorf("engine %s: %w", s.engine.Name, err)
	}
	return newReaderFeed(s, code), nil
}
