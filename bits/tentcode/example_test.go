package tentcode_test

import (
	"fmt"
	"io"
	"log"
	"math/big"
	"math/rand/v2"

	"github.com/tentrand/tentrand/bits/tentcode"
)

func threeHalves() tentcode.Slope {
	mu, err := tentcode.ParseSlope("3/2")
	if err != nil {
		log.Fatal(err)
	}
	return mu
}

func ExampleParseSlope() {
	mu, err := tentcode.ParseSlope("1.1")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: %.4f bits a bit, stride %d\n", mu, mu.Entropy(), mu.Stride())
	// Output: 11/10: 0.1375 bits a bit, stride 4
}

func ExampleEncode() {
	// 1/3 goes to exactly 1/2, where the bit is 1.
	code, err := tentcode.Encode(threeHalves(), big.NewRat(1, 3), 8)
	fmt.Println(code, err)
	// Output: 01001010 <nil>
}

func ExampleDecode() {
	code, err := tentcode.ParseCode("01")
	if err != nil {
		log.Fatal(err)
	}
	interval, err := tentcode.Decode(threeHalves(), code)
	fmt.Println(interval, interval.Width, err)
	// Output: [1/3, 1/2) 1/6 <nil>
}

func ExampleCheck() {
	code, err := tentcode.ParseCode("0111")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(tentcode.Check(threeHalves(), code))
	// Output: not a tent code at slope 3/2: bit 4 (counting from 1) cannot be 1
}

func ExampleRecognizer() {
	mu := threeHalves()
	orbit, err := tentcode.NewOrbit(mu, big.NewRat(1, 2))
	if err != nil {
		log.Fatal(err)
	}
	r := tentcode.NewRecognizer(mu)
	_, err = io.CopyN(r, orbit, 100)
	fmt.Println(r.Len(), "bits, level", r.Level(), err)
	// Output: 800 bits, level 800 <nil>
}

func ExampleLevels() {
	levels, err := tentcode.Levels(threeHalves(), 2)
	if err != nil {
		log.Fatal(err)
	}
	for k, l := range levels {
		fmt.Println(k, l.Segment, "P(0) =", l.Next[0].Probability)
	}
	// Output:
	// 0 [0, 1) P(0) = 1/2
	// 1 [1/4, 1) P(0) = 1/3
	// 2 [3/8, 3/4) P(0) = 1/3
}

func ExampleCount() {
	fmt.Println(tentcode.Count(threeHalves(), 5))
	// Output: [1 2 4 8 14 24] <nil>
}

func ExampleChain() {
	chain := tentcode.NewChain(threeHalves(), rand.NewPCG(1, 2))
	if _, err := io.CopyN(io.Discard, chain, 125_000); err != nil {
		log.Fatal(err)
	}
	fmt.Println("after a million bits: level", chain.MaxLevel(), "and", chain.MemoryBits(), "bits of memory")
	// Output: after a million bits: level 33 and 4152 bits of memory
}
