package stats

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"strings"
	"sync"
	"time"

	"github.com/tentrand/tentrand/internal/charset"
)

// ErrIncomplete is wrapped by the error of an external battery that gave no
// results, or stopped before its end. The Report then holds what there is.
var ErrIncomplete = errors.New("the battery did not finish")

// A tool is an external battery.
type tool struct {
	battery, program, obtain string
	// newParser returns a function that adds a line of output to the report, and
	// tells whether it understood the line.
	newParser func(*Report) func(line string) bool
}

// parse reads a tool's output. Both tools exit 0 when their input runs out, and
// say so only in a line with the word "error".
func (t tool) parse(output io.Reader) (*Report, error) {
	report := &Report{Battery: t.battery, Results: []Result{}}
	add := t.newParser(report)
	var trouble, other []string
	in, sample, sampleErr := charset.Sample(output) // PowerShell saves UTF-16
	lines := bufio.NewScanner(charset.Detect(sample).ToUTF8(in))
	for lines.Scan() {
		line := strings.TrimSpace(strings.TrimPrefix(lines.Text(), string(charset.ByteOrderMark)))
		switch {
		case line == "" || add(line):
		case strings.Contains(strings.ToLower(line), "error") && len(trouble) < 3:
			trouble = append(trouble, line)
		case len(other) < 3:
			other = append(other, line)
		}
	}
	err := errors.Join(sampleErr, lines.Err())
	switch {
	case err != nil:
		err = fmt.Errorf("%w: reading the output of %s: %w", ErrIncomplete, t.program, err)
	case len(trouble) > 0:
		err = fmt.Errorf("%w: %s says %q", ErrIncomplete, t.program, strings.Join(trouble, " "))
	case len(report.Results) == 0:
		err = fmt.Errorf("%w: %s reported no results; its output begins %q", ErrIncomplete, t.program, strings.Join(other, " "))
	}
	report.conclude(err == nil)
	return report, err
}

// run feeds r to the tool, and returns the number of bytes that it took.
func (t tool) run(ctx context.Context, r io.Reader, progress func(int64), args []string) (*Report, int64, error) {
	path, err := exec.LookPath(t.program)
	if err != nil {
		return nil, 0, fmt.Errorf("%s is not on PATH; %s: %w", t.program, t.obtain, exec.ErrNotFound)
	}
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	cmd := exec.CommandContext(ctx, path, args...)
	cmd.WaitDelay = time.Second
	confine(cmd)
	stdin, err := cmd.StdinPipe()
	if err != nil {
		return nil, 0, err
	}
	output, err := cmd.StdoutPipe()
	if err != nil {
		return nil, 0, err
	}
	cmd.Stderr = cmd.Stdout
	if err := cmd.Start(); err != nil {
		return nil, 0, err
	}
	f := &feeder{progress: progress}
	go f.feed(stdin, r)

	report, err := t.parse(output)
	_, _ = io.Copy(io.Discard, output) // what is left after a line too long to parse
	exit := cmd.Wait()
	fed, ended := f.stop()
	switch {
	case ctx.Err() != nil:
		err = fmt.Errorf("%w: %w", ErrIncomplete, context.Cause(ctx))
	case err == nil && exit != nil:
		err = fmt.Errorf("%w: %s: %w", ErrIncomplete, t.program, exit)
	case exit != nil:
		err = fmt.Errorf("%w (%w)", err, exit)
	case err != nil && errors.Is(ended, io.EOF):
		err = fmt.Errorf("%w; the input ended after %d bytes", err, fed)
	case ended != nil && !errors.Is(ended, io.EOF) && err != nil:
		err = fmt.Errorf("%w: its input failed after %d bytes: %w", ErrIncomplete, fed, ended)
	}
	report.conclude(err == nil)
	return report, fed, err
}

// A feeder copies a stream to a tool. Nobody waits for it, since a read from a
// pipe or a slow generator cannot be interrupted.
type feeder struct {
	mu       sync.Mutex
	progress func(int64)
	fed      int64
	ended    error // why the stream has no more
}

func (f *feeder) feed(w io.WriteCloser, r io.Reader) {
	defer w.Close() //nolint:errcheck // the tool's report tells whether it got enough
	buffer := make([]byte, 1<<16)
	for {
		n, ended := r.Read(buffer)
		n, err := w.Write(buffer[:n])
		f.mu.Lock()
		if f.fed, f.ended = f.fed+int64(n), ended; f.progress != nil {
			f.progress(f.fed)
		}
		f.mu.Unlock()
		if ended != nil || err != nil {
			return
		}
	}
}

func (f *feeder) stop() (fed int64, ended error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.progress = nil
	return f.fed, f.ended
}
