package main

import (
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/tentrand/tentrand/bits"
	"github.com/tentrand/tentrand/bits/tentcode"
	"github.com/tentrand/tentrand/cmd/tentrand/internal/generator"
	"github.com/tentrand/tentrand/cmd/tentrand/internal/progress"
	"github.com/tentrand/tentrand/internal/number"
)

func dumpCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "dump",
		Short: "Write a generator's stream",
		Long:  "Write a generator's stream. Without --bytes it runs until the reader closes the pipe.",
		Example: `  tentrand dump --seed 1 --bytes 32 --format hex
  tentrand dump --seed 1 | dieharder -g 200 -d 101
  tentrand dump --seed 1 --streams 2 | RNG_test stdin64
  tentrand dump --mu 3/2 --whiten none --bytes 1MiB --output code.bin`,
		Args:              cobra.NoArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
	}
	flags := addGeneratorFlags(cmd, false)
	size := flag(cmd, "bytes SIZE", number.ParseSize, "how much of the stream to write, such as 4096 or 1GiB (default: no end)")
	format := formatFlag(cmd, "format NAME=raw", "the output's format", "raw", "hex", "bits", "dieharder")
	path := outputFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		limit := int64(-1)
		if size.given {
			limit = size.value
		}
		out, err := openOutput(cmd, *path)
		if err != nil {
			return err
		}
		defer out.close()
		if err := out.refuseTerminal(format.value, `"--format hex --bytes 64" or "--bytes 1MiB --output FILE"`); err != nil {
			return err
		}
		if limit < 0 && out.file != nil && out.file.Regular() {
			return fmt.Errorf("--output %q needs --bytes, or it would fill the disk", *path)
		}
		w, err := bits.NewWriter(out, format.value, limit)
		if err != nil {
			return fmt.Errorf("%w; set it with --bytes", err)
		}
		specs, err := flags.specs(cmd)
		if err != nil {
			return err
		}
		stream, err := openStream(specs[0], limit)
		if err != nil {
			return err
		}
		defer stream.Close()

		screen := cmd.ErrOrStderr()
		if limit < 0 || progress.IsTerminal(out.Writer) {
			screen = io.Discard
		}
		bar := progress.Start(screen, "dump", limit, true)
		defer bar.Close()
		err = out.write(func() error { return failed(copyStream(w, stream, bar)) })
		if limit < 0 && isBrokenPipe(err) {
			return nil
		}
		return err
	}
	return cmd
}

// openStream is Spec.Open, but refuses at once what an orbit would take minutes
// to refuse.
func openStream(spec *generator.Spec, limit int64) (*generator.Stream, error) {
	if spec.Engine == "orbit" {
		if most := int64(tentcode.MaxEncode(*spec.Mu)/8) * int64(max(spec.Seeds, 1)*max(spec.Streams, 1)); limit > most {
			return nil, fmt.Errorf("engine orbit has at most %d bytes of code at slope %v, so it cannot give %d; lower --bytes", most, spec.Mu, limit)
		}
	}
	return spec.Open(limit)
}

func copyStream(w *bits.Writer, stream *generator.Stream, bar *progress.Bar) error {
	for {
		p, err := stream.Next()
		if errors.Is(err, io.EOF) {
			return w.Close()
		} else if err != nil {
			return err
		}
		if _, err := w.Write(p); err != nil {
			return err
		}
		bar.Add(int64(len(p)))
	}
}
