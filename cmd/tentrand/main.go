// Command tentrand writes, checks, tests and benchmarks exact tent codes.
// Run "tentrand help", or see docs/commands.md.
package main

import "github.com/tentrand/tentrand/cmd/cli"

func main() { cli.Main() }
