// Package tentrand is the tent map as an exact random source. This package is
// empty; the module's packages are:
//
//   - [github.com/tentrand/tentrand/source]: the generator, for math/rand
//   - [github.com/tentrand/tentrand/source/chaos]: any rounded map as a generator
//   - [github.com/tentrand/tentrand/bits]: whiteners and bit files
//   - [github.com/tentrand/tentrand/bits/tentcode]: the mathematics of tent codes
//   - [github.com/tentrand/tentrand/stats]: statistical tests
//   - [github.com/tentrand/tentrand/bench]: throughput, memory and comparisons
//   - [github.com/tentrand/tentrand/cmd/cli]: the command, for programs with their own engines
package tentrand
