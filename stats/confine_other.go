//go:build !unix

package stats

import "os/exec"

// confine leaves cmd as it is: cancelling it kills the tool itself.
func confine(*exec.Cmd) {}
