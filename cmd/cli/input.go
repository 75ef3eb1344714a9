package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/tentrand/tentrand/bits"
	"github.com/tentrand/tentrand/cmd/cli/internal/progress"
)

const inputHelp = `
FILE is "-" or absent for stdin. Without --format, text is read as 0s and 1s, as
programs and spreadsheets write them, and anything else as raw bytes. Compressed
files, and text that could mean two things, are refused.`

func inputFormatFlag(cmd *cobra.Command) *value[bits.Format] {
	return formatFlag(cmd, "format NAME=auto", "the input's format", append([]string{"auto"}, outputFormats...)...)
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
			fmt.Fprintln(
				cmd.ErrOrStderr(),
				"tentrand: reading bits from the terminal; end them with",
				endOfInput(runtime.GOOS),
			)
		}
		return &input{Reader: bits.NewReader(cmd.InOrStdin(), format), name: "stdin"}, nil
	}
	file, err := os.Open(args[0])
	if err != nil {
		return nil, err
	}
	return &input{bits.NewReader(file, format), args[0], file}, nil
}

// endOfInput returns the keys that end the input from a system's terminal.
func endOfInput(system string) string {
	if system == "windows" {
		return "Ctrl-Z and Enter"
	}
	return "Ctrl-D"
}

// close may be called twice.
func (in *input) close() {
	if in.file != nil {
		_ = in.file.Close() // it was only read
	}
}

// size returns the bytes of bits in a regular binary file, and 0 for any other input.
func (in *input) size() int64 {
	format, err := in.Format()
	if err != nil || in.file == nil {
		return 0
	}
	info, err := in.file.Stat()
	if err != nil || !info.Mode().IsRegular() {
		return 0
	}
	switch format {
	case bits.FormatRaw, bits.FormatLE64, bits.FormatLE32:
		return info.Size()
	case bits.FormatUnpacked:
		return info.Size() / 8
	}
	return 0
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
