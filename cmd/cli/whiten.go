package cli

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/tentrand/tentrand/bits"
)

func whitenCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "whiten [FILE]",
		Short: "Filter a code as dump would",
		Long: `Filter a code as dump would. The exact whitener takes only a tent code at the
slope, from its first bit, in frames of 64 times the stride; von Neumann's takes
any bits.
` + inputHelp,
		Example: `  tentrand dump --seed 1 --whiten none --bytes 1KiB | tentrand whiten --output-format hex
  tentrand whiten --mu 3/2 --whiten vonneumann code.txt --output white.bin`,
		Args: cobra.MaximumNArgs(1),
	}
	mu, format, path := slopeFlag(cmd), inputFormatFlag(cmd), outputFlag(cmd)
	whitening := flag(cmd, "whiten NAME=exact", bits.ParseWhitening, whitenerUsage, whitenerNames...)
	outFormat := formatFlag(cmd, "output-format NAME=raw", "the output's format",
		slices.DeleteFunc(slices.Clone(outputFormats), func(name string) bool { return name == "dieharder" })...)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		out, err := openOutput(cmd, *path)
		if err != nil {
			return err
		}
		defer out.close()
		if err := out.refuseTerminal(outFormat.value, `"--output-format bits" or "--output FILE"`); err != nil {
			return err
		}
		w, err := bits.NewWriter(out, outFormat.value, -1)
		if err != nil {
			return err
		}
		in, err := openInput(cmd, args, format.value)
		if err != nil {
			return err
		}
		defer in.close()
		written := false
		err = out.write(func() error {
			readErr, writeErr := pump(bits.Whiten(in.Reader, whitening.value, mu.value), func(p []byte, n int) error {
				written = true
				return w.WriteBits(p, n)
			})
			if readErr != nil {
				return in.explain(readErr)
			} else if writeErr != nil {
				return failed(writeErr)
			}
			return failed(w.Close())
		})
		switch {
		case isBrokenPipe(err):
			return nil
		case err != nil:
		case !written:
			fmt.Fprintf(cmd.ErrOrStderr(), "tentrand: %s is too short or too regular to give a whitened bit\n", in.name)
		case w.Pending() > 0:
			fmt.Fprintf(cmd.ErrOrStderr(), "tentrand: left out what does not fill the format, the last %d bit(s); --output-format bits keeps all\n", w.Pending())
		}
		return err
	}
	return cmd
}
