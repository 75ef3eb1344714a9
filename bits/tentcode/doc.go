// Package tentcode is the mathematics of tent codes, in exact arithmetic, after
// Naoaki Okada and Shuji Kijima, "The Space Complexity of Generating Tent Codes".
//
// For a [Slope] μ, the tent code of a point x in [0,1) is made by emitting
// b = [x ≥ 1/2], setting x ← μx − (μ−1)b, and repeating. This equals the paper's
// definition, ties included. [Encode] and [Decode] go between points and codes,
// and a [Recognizer] tells codes from other bit strings.
//
// The values that x can have after some bits form an interval, the segment. A
// segment's level is the length of the shortest code that leads to it. [Levels]
// lists them, [Count] counts the codes of each length, and a [Chain] walks over
// the segments at random, as the paper's Algorithm 1 does.
package tentcode

import "errors"

// ErrLimit is wrapped by the errors that report a documented limit on length,
// level or memory.
var ErrLimit = errors.New("limit reached")
