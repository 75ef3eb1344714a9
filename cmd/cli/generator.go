package cli

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/tentrand/tentrand/bits"
	"github.com/tentrand/tentrand/bits/tentcode"
	"github.com/tentrand/tentrand/cmd/cli/internal/generator"
	"github.com/tentrand/tentrand/internal/coins"
	"github.com/tentrand/tentrand/internal/kernel"
	"github.com/tentrand/tentrand/source"
)

// generatorFlags are the flags that choose a stream.
type generatorFlags struct {
	names []string // of them all

	engine, coins, kernel    *value[string]
	mu                       *value[[]tentcode.Slope]
	whiten                   *value[[]bits.Whitening]
	seed, stream             *value[uint64]
	seeds, streams, children *value[int]
	x                        *value[*big.Rat]
}

func engineNames() (names []string) {
	for _, e := range source.Engines() {
		names = append(names, e.Name)
	}
	return names
}

// addGeneratorFlags adds them; with lists, --mu and --whiten take several values.
func addGeneratorFlags(cmd *cobra.Command, lists bool) *generatorFlags {
	slopes, whiteners, orList := single(tentcode.ParseSlope), single(bits.ParseWhitening), ""
	if lists {
		slopes, whiteners, orList = parseSlopes, list(bits.ParseWhitening), "; a list sweeps"
	}
	known := flagNames(cmd)
	g := &generatorFlags{
		engine:   choiceFlag(cmd, "engine NAME=tent", "the generator", engineNames()...),
		mu:       flag(cmd, "mu SLOPE=19/10", slopes, slopeUsage+orList),
		whiten:   flag(cmd, "whiten NAME", whiteners, whitenerUsage+orList+" (default: the engine's; exact for tent)", whitenerNames...),
		seed:     seedFlag(cmd),
		stream:   streamFlag(cmd),
		coins:    coinsFlag(cmd),
		kernel:   choiceFlag(cmd, "kernel NAME=auto", "the instruction set, which never changes the bytes", kernel.Names()...),
		x:        pointFlag(cmd),
		streams:  flag(cmd, "streams N=1", between(1, generator.MaxSources), "interleave the 64-bit words of so many adjacent streams"),
		children: flag(cmd, "children N", between(1, generator.MaxSources), "interleave the 64-bit words of so many spawned children"),
		seeds:    flag(cmd, "seeds N=1", between(1, generator.MaxSources), "interleave the 64-bit words of so many adjacent seeds"),
	}
	g.names = slices.DeleteFunc(flagNames(cmd), func(name string) bool { return slices.Contains(known, name) })
	return g
}

func flagNames(cmd *cobra.Command) (names []string) {
	cmd.Flags().VisitAll(func(f *pflag.Flag) { names = append(names, f.Name) })
	return names
}

func streamFlag(cmd *cobra.Command) *value[uint64] {
	return flag(cmd, "stream N", parseUint64, "which of the seed's separate streams (default 0)")
}

func coinsFlag(cmd *cobra.Command) *value[string] {
	return choiceFlag(cmd, "coins NAME=aes", "where the randomness comes from", coinNames()...)
}

func coinNames() []string {
	names := []string{coins.KindAES}
	for _, named := range coins.Named {
		names = append(names, named.Name)
	}
	return names
}

func pointFlag(cmd *cobra.Command) *value[*big.Rat] {
	return flag(cmd, "x POINT", parsePoint, "the starting point of an orbit, a fraction or a decimal in [0,1)")
}

// ifGiven returns the zero value for a flag that was not given.
func ifGiven[T any](v *value[T]) (zero T) {
	if !v.given {
		return zero
	}
	return v.value
}

// specs returns a complete Spec for each slope and whitener.
func (g *generatorFlags) specs(cmd *cobra.Command) ([]*generator.Spec, error) {
	var specs []*generator.Spec
	for _, mu := range each(g.mu) {
		for _, whiten := range each(g.whiten) {
			specs = append(specs, &generator.Spec{
				Engine: g.engine.value, Mu: mu, Whiten: whiten, Coins: ifGiven(g.coins), Kernel: source.Kernel(ifGiven(g.kernel)),
				Seed: g.seed.pointer(), Stream: g.stream.pointer(),
				Seeds: ifGiven(g.seeds), Streams: ifGiven(g.streams), Children: ifGiven(g.children), X: ifGiven(g.x),
			})
		}
	}
	return specs, complete(cmd, specs...)
}

// each returns the items of a list flag, or one nil if it was not given.
func each[T any](v *value[[]T]) []*T {
	if !v.given {
		return []*T{nil}
	}
	items := make([]*T, len(v.value))
	for i := range items {
		items[i] = &v.value[i]
	}
	return items
}

// complete completes the specs. Those that lack a seed share a new one, which is
// below 2^53 so that it survives any JSON reader.
func complete(cmd *cobra.Command, specs ...*generator.Spec) error {
	picked := false
	pick := sync.OnceValue(func() uint64 {
		picked = true
		return rand.Uint64() >> 11
	})
	for _, spec := range specs {
		if err := spec.Complete(pick); err != nil {
			return err
		}
	}
	if picked {
		fmt.Fprintln(cmd.ErrOrStderr(), "tentrand: using --seed", pick())
	}
	return nil
}
