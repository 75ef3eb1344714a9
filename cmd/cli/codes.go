package cli

import (
	"errors"
	"fmt"
	"math"

	"github.com/spf13/cobra"

	"github.com/tentrand/tentrand/bits/tentcode"
	"github.com/tentrand/tentrand/cmd/cli/internal/describe"
)

func encodeCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "encode --x POINT",
		Short:   "Print the exact code of a point",
		Long:    "Print the exact code of a point. Where its orbit hits 1/2, the bit is 1.",
		Example: "  tentrand encode --mu 3/2 --x 1/3 --bits 40",
		Args:    cobra.NoArgs, ValidArgsFunction: cobra.NoFileCompletions,
	}
	mu, x := slopeFlag(cmd), flag(cmd, "x POINT", parsePoint, "the point, a fraction or a decimal in [0,1)")
	n := flag(cmd, "bits N=64", between(1, math.MaxInt32), "the length of the code")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if !x.given {
			return errors.New("encode needs a point, such as --x 1/3")
		}
		code, err := tentcode.Encode(mu.value, x.value, n.value)
		if err != nil {
			return fmt.Errorf("--bits %s: %w", n, err)
		}
		_, err = fmt.Fprintln(cmd.OutOrStdout(), code)
		return failed(err)
	}
	return cmd
}

func decodeCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "decode [FILE]",
		Short:   "Print the interval of the points with a code, and its probability",
		Long:    "Print the interval of all points whose code begins with the input, and its\nprobability, as fractions and decimals.\n" + inputHelp,
		Example: "  echo 01001 | tentrand decode --mu 3/2",
		Args:    cobra.MaximumNArgs(1),
	}
	mu, format, asJSON := slopeFlag(cmd), inputFormatFlag(cmd), jsonFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		in, err := openInput(cmd, args, format.value)
		if err != nil {
			return err
		}
		defer in.close()
		var packed []byte
		length, enough := 0, errors.New("enough for Decode to name its limit")
		if err, _ := pump(in.Reader, func(p []byte, n int) error {
			packed, length = append(packed, p[:(n+7)/8]...), length+n
			if length > tentcode.MaxDecode(mu.value) {
				return enough
			}
			return nil
		}); err != nil {
			return in.explain(err)
		}
		interval, err := tentcode.Decode(mu.value, tentcode.NewCode(packed, length))
		if err != nil {
			return in.explain(err)
		}
		decoded := describe.Interval(mu.value, length, interval)
		if *asJSON {
			return failed(describe.WriteJSON(cmd.OutOrStdout(), decoded))
		}
		return failed(decoded.WriteText(cmd.OutOrStdout()))
	}
	return cmd
}

func checkCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "check [FILE]",
		Short: "Tell whether bits are a tent code",
		Long: fmt.Sprintf(`Tell whether bits are a tent code, in constant memory. The exit status is 0 if
they are, and 1, with the first impossible bit, if they are not. A code that
climbs above level %d, as that of 1/2 does, ends with status 2.
`, tentcode.MaxLevel) + inputHelp,
		Example: `  echo 0111 | tentrand check --mu 3/2
  tentrand dump --seed 1 --whiten none --bytes 1GiB | tentrand check`,
		Args: cobra.MaximumNArgs(1),
	}
	mu, format := slopeFlag(cmd), inputFormatFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		in, err := openInput(cmd, args, format.value)
		if err != nil {
			return err
		}
		defer in.close()
		r := tentcode.NewRecognizer(mu.value)
		readErr, verdict := pump(in.Reader, r.WriteBits)
		if impossible, ok := errors.AsType[*tentcode.ImpossibleBitError](verdict); ok {
			fmt.Fprintln(cmd.OutOrStdout(), impossible)
			return errNo
		}
		if err := errors.Join(readErr, verdict); err != nil {
			return in.explain(err)
		}
		_, err = fmt.Fprintf(
			cmd.OutOrStdout(),
			"a tent code at slope %v: %d bits, ending on level %d\n",
			mu.value,
			r.Len(),
			r.Level(),
		)
		return err
	}
	return cmd
}

func inspectCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "inspect",
		Short: "Show a slope's entropy, code counts, segments and transitions",
		Example: `  tentrand inspect --mu 3/2
  tentrand inspect --mu 3/2 --levels 8 --dot | dot -Tsvg > levels.svg`,
		Args: cobra.NoArgs, ValidArgsFunction: cobra.NoFileCompletions,
	}
	mu, asJSON := slopeFlag(cmd), jsonFlag(cmd)
	depth := flag(
		cmd,
		"levels N=12",
		between(0, 2048),
		"the last level, and length of code, to show; a finite automaton is shown whole",
	)
	asDot := cmd.Flags().Bool("dot", false, "print the transition diagram for Graphviz")
	cmd.MarkFlagsMutuallyExclusive("json", "dot")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if last, closes := mu.value.LastLevel(); closes && !depth.given {
			depth.value = max(depth.value, last)
		}
		inspection, err := describe.Inspect(mu.value, depth.value, *asJSON)
		switch {
		case err != nil:
			return err
		case *asJSON:
			return failed(describe.WriteJSON(cmd.OutOrStdout(), inspection))
		case *asDot:
			return failed(inspection.WriteDot(cmd.OutOrStdout()))
		}
		return failed(inspection.WriteText(cmd.OutOrStdout()))
	}
	return cmd
}

func jsonFlag(cmd *cobra.Command) *bool { return cmd.Flags().Bool("json", false, "print JSON") }
