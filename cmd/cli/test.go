package cli

import (
	"context"
	"errors"
	"io"

	"github.com/spf13/cobra"

	"github.com/tentrand/tentrand/bits"
	"github.com/tentrand/tentrand/bits/tentcode"
	"github.com/tentrand/tentrand/stats"
)

func testCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "test [FILE]",
		Short: "Run the built-in statistical tests",
		Long: `Run the built-in statistical tests: nine of NIST SP 800-22, byte chi-square,
autocorrelation, and "repeat", which finds a stream that has begun to cycle.
A good stream fails about one run in a thousand at most. With
--model tent, ask instead whether the bits are a true sample of tent codes.
` + trialHelp,
		Example: `  tentrand test --seed 1
  tentrand test --seed 1 --mu 1.5,1.9 --whiten exact,vonneumann --jobs 2 --json
  head -c 1M /dev/urandom | tentrand test -
  tentrand dump --mu 1.89 --whiten none --bytes 1MiB | tentrand test --model tent --mu 1.9 -`,
		Args: cobra.MaximumNArgs(1),
	}
	t := newTrial(cmd, "how much to test (default: 16MiB of a generator, all of a file)")
	model := choiceFlag(cmd, "model NAME=uniform", "what the bits should be", "uniform", "tent")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		t.name, t.length = []string{"test"}, 16<<20
		t.battery = func(_ context.Context, r io.Reader, _ tentcode.Slope, o stats.Options) (*stats.Report, error) {
			return stats.Run(r, o)
		}
		if model.value == "tent" {
			if t.streams.value > 1 || t.seeds.value > 1 || t.children.value > 1 {
				return errors.New("--model tent tests one code, so it takes none of --streams, --seeds and --children")
			}
			if !t.whiten.given {
				t.whiten.value, t.whiten.given = []bits.Whitening{bits.None}, true
			}
			t.name, t.usesSlope = append(t.name, "--model", "tent"), true
			t.battery = func(_ context.Context, r io.Reader, mu tentcode.Slope, o stats.Options) (*stats.Report, error) {
				report, err := stats.RunTentModel(r, mu, o)
				if len(args) > 0 && report != nil && report.Verdict == stats.Fail {
					report.Notes = append(report.Notes, fitAdvice)
				}
				return report, err
			}
		}
		return t.run(cmd.Context(), cmd, args)
	}
	return cmd
}
