package bits_test

import (
	"fmt"
	"io"
	"log"
	"os"
	"strings"

	"github.com/tentrand/tentrand/bits"
	"github.com/tentrand/tentrand/bits/tentcode"
)

func ExampleWhiten() {
	code := bits.NewReader(strings.NewReader("10 01 11 10 00 10 # six pairs"), bits.FormatAuto)
	p := make([]byte, 1)
	n, err := bits.Whiten(code, bits.VonNeumann, tentcode.Slope{}).ReadBits(p)
	fmt.Println(tentcode.NewCode(p, n), err)
	// Output: 1011 <nil>
}

func ExampleNewReader() {
	_, err := io.ReadAll(bits.NewReader(strings.NewReader("0110\n01l0\n"), bits.FormatBits))
	fmt.Println(err)
	// Output: line 2, column 3: 'l' is not a 0 or a 1
}

func ExampleNewWriter() {
	w, err := bits.NewWriter(os.Stdout, bits.FormatHex, -1)
	if err != nil {
		log.Fatal(err)
	}
	if _, err := w.Write([]byte("tent")); err != nil {
		log.Fatal(err)
	}
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}
	// Output: 74656e74
}
