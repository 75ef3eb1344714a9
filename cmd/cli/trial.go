package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/tentrand/tentrand/bits"
	"github.com/tentrand/tentrand/bits/tentcode"
	"github.com/tentrand/tentrand/cmd/cli/internal/progress"
	"github.com/tentrand/tentrand/cmd/cli/internal/sweep"
	"github.com/tentrand/tentrand/internal/number"
	"github.com/tentrand/tentrand/stats"
)

const trialHelp = `
The stream is a generator's, chosen by the flags of dump, or else the bits of
FILE, which is "-" for stdin. Lists of slopes and whiteners give a result each.

The exit status is 0 for a pass, 1 for a failure, and 2 if there is no verdict.`

// A trial is what test and battery share: a battery on each stream that the
// flags choose.
type trial struct {
	*generatorFlags
	size   *value[int64]
	format *value[bits.Format]
	jobs   *value[int]
	asJSON *bool

	// The command sets these before run.
	name      []string // the words of the command, with its own flags
	toolArgs  []string
	length    int64 // of a generator's stream, without --bytes; 0 if the battery decides
	usesSlope bool  // the battery takes --mu, even for a file
	battery   func(ctx context.Context, r io.Reader, mu tentcode.Slope, o stats.Options) (*stats.Report, error)
}

func newTrial(cmd *cobra.Command, sizeUsage string) *trial {
	return &trial{
		generatorFlags: addGeneratorFlags(cmd, true),
		size:           flag(cmd, "bytes SIZE", positive(number.ParseSize), sizeUsage),
		format:         inputFormatFlag(cmd),
		jobs:           flag(cmd, "jobs N=1", between(1, 1024), "how many runs of a sweep go at once"),
		asJSON:         cmd.Flags().Bool("json", false, "print a line of JSON for each result"),
	}
}

func (t *trial) run(ctx context.Context, cmd *cobra.Command, files []string) error {
	var bar *progress.Bar
	options := func() stats.Options {
		var counted int64
		return stats.Options{Bytes: t.length, Progress: func(n int64) {
			bar.Add(n - counted)
			counted = n
		}}
	}
	if t.size.given || len(files) > 0 {
		t.length = t.size.value
	}
	var jobs []sweep.Job
	var err error
	if len(files) > 0 {
		jobs, err = t.fileJobs(cmd, files[0], options)
	} else {
		jobs, err = t.generatorJobs(cmd, options)
	}
	if err != nil {
		return err
	}
	// Results wait for the bar to go only where the two share a screen.
	out, held := cmd.OutOrStdout(), new(strings.Builder)
	if progress.IsTerminal(out) {
		out = held
	}
	bar = progress.Start(cmd.ErrOrStderr(), cmd.Name(), cmp.Or(min(t.length, 1<<48)*int64(len(jobs)), -1), true)
	err = t.report(ctx, out, jobs)
	bar.Close()
	if held.Len() > 0 {
		fmt.Fprint(cmd.OutOrStdout(), held)
	}
	return err
}

// report runs the jobs and prints their results.
func (t *trial) report(ctx context.Context, out io.Writer, jobs []sweep.Job) error {
	var troubles []error
	var summary strings.Builder
	failures, undecided := 0, 0
	err := sweep.Run(ctx, version(), jobs, t.jobs.value, func(r sweep.Record, err error) error {
		if err == nil && r.Verdict == stats.Skipped {
			err = fmt.Errorf("%d bits are too few for any test", r.Bits)
			r.Error = err.Error()
		}
		if r.Report != nil && r.Verdict == stats.Fail {
			failures++
		} else if err != nil {
			undecided++
		}
		if err != nil && len(jobs) > 1 {
			err = fmt.Errorf("%s: %w", r.Command, err)
		}
		troubles = append(troubles, err)
		switch {
		case r.Report == nil && (len(jobs) == 1 || ctx.Err() != nil):
			return nil
		case *t.asJSON:
			return r.WriteJSON(out)
		case len(jobs) == 1:
			return r.WriteTable(out)
		case r.Report == nil:
			fmt.Fprintf(&summary, "%s\tNO VERDICT\n", r.Command)
			return nil
		}
		fmt.Fprintf(&summary, "%s\t%v\n", r.Command, r.Report)
		defer fmt.Fprintln(out)
		return r.WriteTable(out)
	})
	if err == nil && summary.Len() > 0 {
		table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
		fmt.Fprint(table, summary.String())
		err = table.Flush()
	}
	switch {
	case err != nil:
		return err
	case ctx.Err() != nil:
		return context.Cause(ctx)
	case undecided > 0:
		return errors.Join(troubles...)
	case failures > 0:
		return exitError{exitNo, errors.Join(troubles...)}
	}
	return nil
}

// args returns the command line for one stream.
func (t *trial) args(stream ...string) []string {
	args := slices.Concat(t.name, stream)
	if t.length > 0 {
		args = append(args, "--bytes", number.FormatSize(t.length))
	}
	if len(t.toolArgs) > 0 {
		args = append(append(args, "--"), t.toolArgs...)
	}
	return args
}

func (t *trial) generatorJobs(cmd *cobra.Command, options func() stats.Options) ([]sweep.Job, error) {
	if t.format.given {
		return nil, errors.New(`--format describes an input, but no FILE is given; use "-" for stdin`)
	}
	if f, ok := cmd.InOrStdin().(*os.File); ok && t.firstGiven(cmd) == "" {
		if info, err := f.Stat(); err == nil && (info.Mode()&os.ModeNamedPipe != 0 || info.Mode().IsRegular()) {
			fmt.Fprintln(cmd.ErrOrStderr(), `tentrand: testing the built-in generator, not stdin; add "-" to test stdin`)
		}
	}
	specs, err := t.specs(cmd)
	if err != nil {
		return nil, err
	}
	var jobs []sweep.Job
	for _, spec := range specs {
		if t.usesSlope && spec.Mu == nil {
			return nil, fmt.Errorf("engine %s has no slope to test against", spec.Engine)
		}
		jobs = append(jobs, sweep.Job{Args: t.args(spec.Args()...), Generator: spec, Run: func(ctx context.Context) (*stats.Report, error) {
			stream, err := spec.Open(t.length)
			if err != nil {
				return nil, err
			}
			return t.battery(ctx, stream, *cmp.Or(spec.Mu, new(tentcode.Slope)), options())
		}})
	}
	return jobs, nil
}

// firstGiven returns a generator flag that was given, other than a slope that
// the battery itself uses.
func (t *trial) firstGiven(cmd *cobra.Command) string {
	for _, name := range []string{"engine", "mu", "whiten", "seed", "stream", "coins", "kernel", "x", "streams", "seeds"} {
		if cmd.Flags().Changed(name) && (name != "mu" || !t.usesSlope) {
			return name
		}
	}
	return ""
}

func (t *trial) fileJobs(cmd *cobra.Command, file string, options func() stats.Options) ([]sweep.Job, error) {
	if name := t.firstGiven(cmd); name != "" {
		return nil, fmt.Errorf("--%s chooses a generator, but the bits come from %q", name, file)
	}
	if info, err := os.Stat(file); len(t.mu.value) > 1 && (file == "-" || err == nil && !info.Mode().IsRegular()) {
		return nil, fmt.Errorf("%q can be read only once, so it takes only one slope", file)
	}
	var jobs []sweep.Job
	for _, mu := range t.mu.value {
		args := []string{file}
		if file != "-" && strings.HasPrefix(file, "-") {
			args[0] = "./" + file
		}
		if t.format.given {
			args = append(args, "--format", t.format.value.String())
		}
		if t.usesSlope {
			args = append(args, "--mu", mu.String())
		}
		jobs = append(jobs, sweep.Job{Args: t.args(args...), File: file, Run: func(ctx context.Context) (*stats.Report, error) {
			in, err := openInput(cmd, []string{file}, t.format.value)
			if err != nil {
				return nil, err
			}
			defer in.close()
			report, err := t.battery(ctx, in.Reader, mu, options())
			return report, in.explain(err)
		}})
	}
	return jobs, nil
}
