package cli

import (
	"io"
	"os"

	"golang.org/x/sys/unix"
)

// widenPipe asks for a pipe of 1 MiB, so that writer and reader wake each other
// less often. It does nothing if w is no pipe, or if the system refuses.
func widenPipe(w io.Writer) {
	if f, ok := w.(*os.File); ok {
		_, _ = unix.FcntlInt(f.Fd(), unix.F_SETPIPE_SZ, 1<<20)
	}
}
