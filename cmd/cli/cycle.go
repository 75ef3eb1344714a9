package cli

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/tentrand/tentrand/cmd/cli/internal/generator"
	"github.com/tentrand/tentrand/internal/number"
	"github.com/tentrand/tentrand/source"
)

func cycleCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "cycle",
		Short: "Find the tail and period of a finite-precision tent loop",
		Long: `Find the tail and period of a finite-precision tent loop, in constant memory.
The exit status is 1 if the budget of steps runs out first.`,
		Example: `  tentrand cycle --engine fixed32 --mu 1.9 --seed 1
  tentrand cycle --engine float64 --mu 3/2 --x 0.3 --steps 1e10`,
		Args: cobra.NoArgs, ValidArgsFunction: cobra.NoFileCompletions,
	}
	engine := choiceFlag(cmd, "engine NAME=float64", "a generator that offers its state, such as float64 or fixed32", engineNames()...)
	mu, seed, stream, x := slopeFlag(cmd), seedFlag(cmd), streamFlag(cmd), pointFlag(cmd)
	budget := flag(cmd, "steps N=2e9", positive(number.ParseCount), "the budget, in steps of the map")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		spec := &generator.Spec{Engine: engine.value, Mu: &mu.value, Seed: seed.pointer(), Stream: stream.pointer(), X: x.value}
		if err := complete(cmd, spec); err != nil {
			return err
		}
		first, second := spec.First()
		cycle, err := source.FindCycle(spec.Engine, first, budget.value, spec.Options(second)...)
		if errors.Is(err, source.ErrNoCycle) {
			return failed(fmt.Errorf("%w; raise --steps", err))
		} else if err != nil {
			return err
		}
		_, err = fmt.Fprintf(cmd.OutOrStdout(), "tail    %d\nperiod  %d\n", cycle.Tail, cycle.Period)
		return failed(err)
	}
	return cmd
}
