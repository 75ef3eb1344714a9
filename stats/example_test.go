package stats_test

import (
	"fmt"
	"log"

	"github.com/tentrand/tentrand/bits"
	"github.com/tentrand/tentrand/bits/tentcode"
	"github.com/tentrand/tentrand/source"
	"github.com/tentrand/tentrand/stats"
)

func ExampleRun() {
	for _, w := range []bits.Whitening{bits.Exact, bits.VonNeumann} {
		report, err := stats.Run(source.New(1, source.WithWhitening(w)), stats.Options{Bytes: 1 << 18})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(w, report.Verdict)
	}
	// Output:
	// exact pass
	// vonneumann fail
}

func ExampleRunTentModel() {
	code := source.New(1, source.WithWhitening(bits.None))
	fmt.Println(stats.RunTentModel(code, tentcode.Slope{}, stats.Options{Bytes: 1 << 20}))
	// Output: PASS on 1MiB (4 pass) <nil>
}
