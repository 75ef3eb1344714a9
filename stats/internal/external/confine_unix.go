//go:build unix

package external

import (
	"os/exec"
	"syscall"
)

// confine makes cancelling cmd end its children too, in case the program on
// PATH is a wrapper script. Should this process be killed outright, the tool
// ends at its next read.
func confine(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
}
