//go:build !unix

package external

import "os/exec"

// confine leaves cmd as it is: cancelling it kills the tool itself.
func confine(*exec.Cmd) {}
