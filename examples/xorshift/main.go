// Command xorshift is tentrand with one more engine, which dump, test, battery,
// bench and compare then take:
//
//	go run ./examples/xorshift test --engine xorshift --seed 1
package main

import (
	"io"

	"github.com/tentrand/tentrand/cmd/cli"
	"github.com/tentrand/tentrand/source"
)

func main() {
	source.Register(source.Engine{
		Name:    "xorshift",
		Summary: "Marsaglia's 64-bit xorshift, a byte a step",
		Open:    func(c source.Config) (io.Reader, error) { return &xorshift{c.Seed<<1 | 1}, nil },
	})
	cli.Main()
}

type xorshift struct{ x uint64 }

func (g *xorshift) Read(p []byte) (int, error) {
	for i := range p {
		g.x ^= g.x << 13
		g.x ^= g.x >> 7
		g.x ^= g.x << 17
		p[i] = byte(g.x)
	}
	return len(p), nil
}
