package bench_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/tentrand/tentrand/bench"
	"github.com/tentrand/tentrand/bits"
	"github.com/tentrand/tentrand/bits/tentcode"
)

func ExampleRun() {
	report, err := bench.Run(context.Background(), bench.Config{
		Engines: []string{"paper"}, Slopes: []tentcode.Slope{{}}, Whitenings: []bits.Whitening{bits.None}, Sample: time.Millisecond,
	})
	if err != nil {
		log.Fatal(err)
	}
	for _, result := range report.Results {
		fmt.Println(result.Case) // result.Ratio is its time over ChaCha8's
	}
	// Output:
	// engine=rand.ChaCha8/whiten=none/call=Uint64
	// engine=rand.PCG/whiten=none/call=Uint64
	// engine=exprand.PCG/whiten=none/call=Uint64
	// engine=paper/mu=1.9/whiten=none/call=Uint64
}

func ExampleSpace() {
	report, err := bench.Space(context.Background(), bench.SpaceConfig{Bits: 10_000})
	if err != nil {
		log.Fatal(err)
	}
	for _, row := range report.Rows {
		fmt.Println(row.Bits, row.Level.Median, row.MemoryBits.Median)
	}
	// Output:
	// 100 8 1076
	// 1000 11 1554
	// 10000 11 1554
}
