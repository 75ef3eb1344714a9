// Package bench measures the registered engines beside their peers.
//
// [Run] times engine × whitener × kernel × slope in one interleaved run, and
// gives each time as a multiple of math/rand/v2's ChaCha8, which carries over
// between machines better than nanoseconds do. [Space] measures the level and
// memory of the paper's Algorithm 1 against the length of the code.
package bench
