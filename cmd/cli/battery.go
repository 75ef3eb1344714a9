package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/tentrand/tentrand/bits/tentcode"
	"github.com/tentrand/tentrand/stats"
)

func batteryCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "battery dieharder|practrand",
		Short: "Run dieharder or PractRand, with a true exit status",
	}
	cmd.AddCommand(toolCommand(&cobra.Command{
		Use:   "dieharder [FILE] [-- ARGS]",
		Short: "Run dieharder",
		Long: `Run dieharder, found on PATH. ARGS go to it; unless they choose tests, it runs
all of them (-a), which reads about 250 GB. "-Y 1 -k 2" settles WEAK results.
` + trialHelp,
		Example: `  tentrand battery dieharder --seed 1 -- -d 101
  tentrand battery dieharder --seed 1 --json -- -a -Y 1 -k 2 > result.json`,
	}, stats.Dieharder, "the most to feed it (default: all that it wants)", 0))
	cmd.AddCommand(toolCommand(&cobra.Command{
		Use:   "practrand [FILE] [-- ARGS]",
		Short: "Run PractRand",
		Long: `Run PractRand's RNG_test, found on PATH, at each power of two from 1 KiB until
it fails or reaches --bytes. ARGS go to it. It reads a little beyond the length
that it tests, and input that ends first gives no verdict.
` + trialHelp,
		Example: `  tentrand battery practrand --seed 1 --bytes 64MiB
  tentrand battery practrand --seed 1 --mu 1.5,1.9 --whiten none,exact --jobs 2
  tentrand battery practrand --seed 1 --streams 64 -- -tf 2`,
	}, stats.PractRand, "the length to test up to (default 1GiB)", 1<<30))
	return cmd
}

type externalBattery func(context.Context, io.Reader, stats.Options, ...string) (*stats.Report, error)

func toolCommand(cmd *cobra.Command, battery externalBattery, sizeUsage string, length int64) *cobra.Command {
	t := newTrial(cmd, sizeUsage)
	cmd.RunE = func(cmd *cobra.Command, files []string) error {
		if dash := cmd.ArgsLenAtDash(); dash >= 0 {
			files, t.toolArgs = files[:dash], files[dash:]
		}
		if len(files) > 1 {
			return fmt.Errorf(`at most one FILE can be tested, not %q; the tool's own arguments go after "--"`, files)
		}
		t.name, t.length = []string{"battery", cmd.Name()}, length
		if slices.Contains(t.toolArgs, "-tlmax") {
			t.length = 0
			if t.size.given {
				return errors.New("--bytes and -tlmax both set the length; give one of them")
			}
		}
		t.battery = func(ctx context.Context, r io.Reader, _ tentcode.Slope, o stats.Options) (*stats.Report, error) {
			return battery(ctx, r, o, t.toolArgs...)
		}
		ctx, stop := interruptible(cmd)
		defer stop()
		return t.run(ctx, cmd, files)
	}
	return cmd
}
