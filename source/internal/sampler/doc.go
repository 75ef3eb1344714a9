// Package sampler turns coins into one tent code with exactly the paper's
// distribution.
//
// A block is tried on up to four paths, each slower and more general than the
// last: a vector kernel, byte tables, a fixed-point walk, and exact fractions.
// The first three round, so each carries a bound on its error and gives up
// unless the block is the same for every point within that bound. Whichever
// path answers, the block is the one that the fractions would give.
//
// The rounded paths work on w = (2x−1)/(μ−1), for which a step is
//
//	σ = sign(w),  w ← μw − σ,
//
// and every segment from level 2 on lies within [−1,1). Dividing by μ^k removes
// the multiplication: bit k is the sign of w − σ₁/μ − … − σ(k−1)/μ^(k−1). In
// that form rounding errors only add up; they are never amplified.
package sampler
