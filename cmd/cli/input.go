package cli

import (
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/tentrand/tentrand/bits"
	"github.com/tentrand/tentrand/cmd/cli/internal/progress"
)

const inputHelp = `
FILE is "-" or absent for stdin. Without --format, text is read as 0s and 1s and
anything else as raw bytes. White space, commas and # comments are skipped.`

func inputFormatFlag(cmd *cobra.Command) *value[bits.Format] {
	return formatFlag(cmd, "format NAME=auto", "the input's format", "auto", "raw", "hex", "bits", "dieharder")
}

// An input is a bit file that a command reads.
type input struct {
	*bits.Reader
	name string
	file *os.File // nil for stdin
}

// openInput opens the file that the first argument names, or else stdin.
func openInput(cmd *cobra.Command, args []string, format bits.Format) (*input, error) {
	if len(args) == 0 || args[0] == "-" {
		if progress.IsTerminal(cmd.InOrStdin()) {
			fmt.Fprintln(cmd.ErrOrStderr(), "tentrand: reading bits from the terminal; end them with Ctrl-D")
		}
		return &input{Reader: bits.NewReader(cmd.InOrStdin(), format), name: "stdin"}, nil
	}
	file, err := os.Open(args[0])
	if err != nil {
		return nil, err
	}
	return &input{bits.NewReader(file, format), args[0], file}, nil
}

func (in *input) close() {
	if in.file != nil {
		_ = in.file.Close() // it was only read
	}
}

// explain puts the input's name before an error, and keeps nil.
func (in *input) explain(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", in.name, err)
}

// pump passes the bits of r to write, and tells the two kinds of error apart.
func pump(r *bits.Reader, write func(p []byte, bits int) error) (readErr, writeErr error) {
	buffer := make([]byte, 1<<16)
	for {
		n, err := r.ReadBits(buffer)
		if errors.Is(err, io.EOF) {
			return nil, nil
		} else if err != nil {
			return err, nil
		}
		if err := write(buffer, n); err != nil {
			return nil, err
		}
	}
}
