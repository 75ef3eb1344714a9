// Package sweep runs a battery on several streams, and records each result with
// all that is needed to get it again.
package sweep

import (
	"context"
	"encoding/json"
	"io"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/tentrand/tentrand/cmd/cli/internal/generator"
	"github.com/tentrand/tentrand/stats"
)

// A Record is one line of a results file. Later releases may add fields, but
// keep these; see docs/commands.md.
type Record struct {
	Format    int             `json:"format"`
	Tentrand  string          `json:"tentrand"`
	Command   string          `json:"command"`
	Generator *generator.Spec `json:"generator,omitempty"`
	File      string          `json:"file,omitempty"`
	Error     string          `json:"error,omitempty"`
	*stats.Report
}

// A Job is one battery on one stream.
type Job struct {
	Args      []string // of the command that does just this job
	Generator *generator.Spec
	File      string
	Run       func(context.Context) (*stats.Report, error)
}

// Command returns the shell command that does just this job.
func (j Job) Command() string { return Quote(append([]string{"tentrand"}, j.Args...)) }

// Run does the jobs, up to parallel at a time, and passes the records to emit in
// the jobs' order. A job that fails does not stop the others. One at a time, each job
// starts after the record of the one before.
func Run(ctx context.Context, version string, jobs []Job, parallel int, emit func(Record, error) error) error {
	type outcome struct {
		report *stats.Report
		err    error
	}
	ctx, cancel := context.WithCancel(ctx)
	outcomes, finished := make([]chan outcome, len(jobs)), make(chan struct{})
	emitted := make(chan struct{}, len(jobs))
	for i := range outcomes {
		outcomes[i] = make(chan outcome, 1)
	}
	go func() {
		defer close(finished)
		var group errgroup.Group
		group.SetLimit(parallel)
		for i, job := range jobs {
			group.Go(func() error {
				o := outcome{err: context.Cause(ctx)}
				if o.err == nil {
					o.report, o.err = job.Run(ctx)
				}
				outcomes[i] <- o
				if parallel == 1 {
					<-emitted
				}
				return nil
			})
		}
		_ = group.Wait() // the outcomes hold the errors
	}()
	defer func() {
		cancel()
		close(emitted)
		<-finished
	}()

	for i, job := range jobs {
		o := <-outcomes[i]
		record := Record{1, version, job.Command(), job.Generator, job.File, "", o.report}
		if o.err != nil {
			record.Error = o.err.Error()
		}
		if err := emit(record, o.err); err != nil {
			return err
		}
		emitted <- struct{}{}
	}
	return nil
}

// WriteJSON writes the record as one line.
func (r Record) WriteJSON(w io.Writer) error {
	out := json.NewEncoder(w)
	out.SetEscapeHTML(false)
	return out.Encode(r)
}

// Quote joins arguments so that a POSIX shell splits them again unchanged.
func Quote(args []string) string {
	const plain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_./:,+"
	quoted := make([]string, len(args))
	for i, arg := range args {
		quoted[i] = arg
		if arg == "" || strings.Trim(arg, plain) != "" {
			quoted[i] = "'" + strings.ReplaceAll(arg, "'", `'\''`) + "'"
		}
	}
	return strings.Join(quoted, " ")
}
