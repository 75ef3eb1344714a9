//go:build !linux

package cli

import (
	"io"
	"os"
)

func widenPipe(io.Writer) {}

func isSpent(*os.File) bool { return false }
