// Package source is the tent map as a random source for math/rand.
//
// A [Source] spends uniform coins to draw a tent code with exactly the
// distribution of Okada and Kijima's paper, and whitens it. It makes no
// randomness of its own: quality and unpredictability come from the coins. It is
// not for cryptography.
//
// The stream that a seed gives is the same on every machine and kernel, and in
// every release. It is specified in docs/stream.md.
//
// [New] returns the tent source. [Open] returns any registered [Engine]: the
// paper's Algorithm 1, an exact orbit, the usual finite-precision loops, the
// standard library's generators, or one that another package has added with
// [Register].
package source
