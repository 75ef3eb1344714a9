package cli

import (
	"errors"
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

// isSpent reports whether a pipe is empty and has no writer, or loses it within a moment.
func isSpent(pipe *os.File) bool {
	const milliseconds = 200
	events := []unix.PollFd{{Fd: int32(pipe.Fd()), Events: unix.POLLIN}}
	for {
		if _, err := unix.Poll(events, milliseconds); !errors.Is(err, unix.EINTR) {
			return events[0].Revents == unix.POLLHUP
		}
	}
}
