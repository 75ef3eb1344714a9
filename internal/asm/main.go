// Command asm writes the project's amd64 assembly. It is a module of its own,
// so that users of the library do not depend on avo. Run it in its folder:
//
//	go run . ../..
package main

import (
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/pass"
	"github.com/mmcloughlin/avo/printer"
)

var files = map[string]func(*emitter){
	"internal/coins/vaes_amd64.s": func(e *emitter) {
		e.expandKey()
		e.with(avx512).keystream()
		e.with(avx2).keystream()
	},
	"internal/sampler/vector_amd64.s": func(e *emitter) {
		for _, set := range []isa{avx512, avx2} {
			e.with(set).tile()
			e.with(set).encode()
		}
	},
	"internal/pisot/kernels_amd64.s": func(e *emitter) { e.with(avx2).advance() },
	"internal/stride/kernels_amd64.s": func(e *emitter) {
		for _, set := range []isa{avx512, avx2} {
			e.with(set).double()
			e.with(set).halve()
		}
		e.with(avx2).expand64()
		e.with(avx2).thin64()
	},
	"internal/whiten/kernels_amd64.s": func(e *emitter) {
		e.with(avx512).states()
		e.with(avx512).rankAVX512()
		e.with(avx2).states()
		e.with(avx2).rankAVX2()
		e.extractPairs()
		e.with(avx512).packAVX512()
		e.packBMI2()
	},
}

func main() {
	log.SetFlags(0)
	if len(os.Args) != 2 {
		log.Fatal("usage: asm ROOT")
	}
	for name, emit := range files {
		if err := write(filepath.Join(os.Args[1], name), emit); err != nil {
			log.Fatalf("%s: %v", name, err)
		}
	}
}

func write(path string, emit func(*emitter)) error {
	e := &emitter{Context: build.NewContext(), constants: map[string]operand.Mem{}}
	e.ConstraintExpr("!purego")
	emit(e)
	file, err := e.Result()
	if err != nil {
		return err
	}
	file.Includes = append(file.Includes, "go_asm.h")
	if err := pass.Compile.Execute(file); err != nil {
		return fmt.Errorf("compiling: %w", err)
	}
	text, err := printer.NewGoAsm(printer.Config{Name: "internal/asm"}).Print(file)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	return os.WriteFile(path, text, 0o666)
}
