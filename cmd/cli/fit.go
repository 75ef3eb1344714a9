package cli

import (
	"errors"
	"fmt"

	"github.com/tentrand/tentrand/bits/tentcode"
)

const fitAdvice = `"tentrand fit" estimates the slope of measured bits, and "--whiten sha256" takes any bits`

// withFitAdvice adds it to an error that says that bits are no tent code.
func withFitAdvice(err error) error {
	if _, ok := errors.AsType[*tentcode.ImpossibleBitError](err); ok {
		return fmt.Errorf("%w; %s", err, fitAdvice)
	}
	return err
}
