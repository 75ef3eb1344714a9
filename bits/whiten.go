package bits

import (
	"encoding/binary"
	"slices"

	"github.com/tentrand/tentrand/bits/tentcode"
	"github.com/tentrand/tentrand/internal/cpu"
	"github.com/tentrand/tentrand/internal/tent"
	"github.com/tentrand/tentrand/internal/whiten"
)

// Whiten returns the bits of code, filtered by w.
//
// Only [Exact] uses the slope. It takes code in words of 64 times the slope's
// stride, so a shorter end gives nothing, and it fails as [tentcode.Check] does
// on anything but a tent code from its first bit.
func Whiten(code *Reader, w Whitening, mu tentcode.Slope) *Reader {
	f := &filter{code: code, unit: 8}
	switch w {
	case None:
		return code
	case VonNeumann:
		f.whitener = whiten.NewVonNeumann(cpu.Best())
	case Exact:
		f.whitener = whiten.NewExact(tent.For(mu.String()), cpu.Best(), 0)
		f.recognizer, f.unit = tentcode.NewRecognizer(mu), 8*mu.Stride()
	}
	return &Reader{next: f.next, err: whiteningNames.check(int(w))}
}

type filter struct {
	code       *Reader
	whitener   whiten.Whitener
	recognizer *tentcode.Recognizer // nil if any bits will do
	unit       int                  // the bytes that whitener takes at a time
	carry      whiten.Carry

	in           []byte // less than a unit between calls
	words, white []uint64
	out          bitBuffer
}

func (f *filter) next(want int) ([]byte, int, error) {
	held := len(f.in)
	f.in = slices.Grow(f.in, want+f.unit)
	bits, err := f.code.ReadBits(f.in[held:][:max(want, f.unit)])
	if f.recognizer != nil && err == nil {
		before := f.recognizer.Len()
		err = f.recognizer.WriteBits(f.in[held:cap(f.in)], bits)
		bits = int(f.recognizer.Len() - before)
	}
	f.in = f.in[:held+bits/8]
	if f.recognizer == nil {
		// At the end, fill up the last word with pairs that give nothing.
		if bits%8 >= 2 {
			last := f.in[:len(f.in)+1][len(f.in)]
			f.in = append(f.in, last&^(0xff>>(bits&6)))
		}
		if err != nil {
			f.in = append(f.in, make([]byte, -len(f.in)&7)...)
		}
	}

	whole := len(f.in) - len(f.in)%f.unit
	f.words = f.words[:0]
	for word := range slices.Chunk(f.in[:whole], 8) {
		f.words = append(f.words, binary.BigEndian.Uint64(word))
	}
	f.in = f.in[:copy(f.in, f.in[whole:])]
	f.white = slices.Grow(f.white[:0], len(f.words)+whiten.Slack)[:len(f.words)+whiten.Slack]
	for _, word := range f.white[:f.whitener.Whiten(f.white, f.words, &f.carry)] {
		f.out.bytes = binary.BigEndian.AppendUint64(f.out.bytes, word)
	}
	if err != nil {
		for i := range f.carry.Len {
			f.out.put(f.carry.Bits>>(63-i)&1, 1)
		}
	}
	return f.out.take(err)
}
