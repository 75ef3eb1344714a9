package bits

import (
	"bufio"
	"errors"
	"fmt"
	"io"

	"github.com/tentrand/tentrand/internal/charset"
)

// ErrEmpty is returned in place of [io.EOF] by a file that holds no bits.
var ErrEmpty = errors.New("the input is empty: it holds no bits")

// A SyntaxError reports where a text stops fitting its format.
type SyntaxError struct {
	Line, Column int64 // from 1; a column is a character
	Problem      string
}

func (e *SyntaxError) Error() string {
	return fmt.Sprintf("line %d, column %d: %s", e.Line, e.Column, e.Problem)
}

// A Reader is a stream of bits, whose length need not be a multiple of 8.
type Reader struct {
	// next returns more bits, about as many as want bytes if it has a choice.
	// Only the last of them may end within a byte.
	next func(want int) (p []byte, bits int, err error)

	ready []byte
	bits  int // in ready
	err   error
}

// chunk is the most bytes that a Reader works on at a time.
const chunk = 1 << 16

// NewReader returns the bits of a file.
//
// Text may be UTF-8, or UTF-16 or UTF-32 in either byte order, with any line
// ending. White space, commas, semicolons, double quotes and comments from # to
// the end of the line are skipped. Anything else that the format does not allow is a
// [*SyntaxError], and a file with no bits is [ErrEmpty].
func NewReader(r io.Reader, f Format) *Reader {
	var decode func(int) ([]byte, int, error)
	empty := true
	return &Reader{err: formatNames.check(int(f)), next: func(want int) (p []byte, bits int, err error) {
		if decode == nil {
			if decode, err = newDecoder(r, f); err != nil {
				return nil, 0, err
			}
		}
		p, bits, err = decode(want)
		if empty = empty && bits == 0; empty && errors.Is(err, io.EOF) {
			err = ErrEmpty
		}
		return p, bits, err
	}}
}

func newDecoder(r io.Reader, f Format) (func(int) ([]byte, int, error), error) {
	if f == FormatRaw {
		return rawDecoder(r), nil
	}
	in, sample, err := charset.Sample(r)
	if err != nil {
		return nil, err
	}
	code := charset.Detect(sample)
	if f == FormatAuto && !looksLikeText(code, sample) {
		return rawDecoder(in), nil
	}
	text := &scanner{in: bufio.NewReaderSize(code.ToUTF8(in), chunk), line: 1}
	if f == FormatDieharder {
		return (&dieharderDecoder{scanner: text}).decode, nil
	}
	return (&digitDecoder{scanner: text, format: f}).decode, nil
}

func rawDecoder(r io.Reader) func(int) ([]byte, int, error) {
	var buffer []byte
	return func(want int) ([]byte, int, error) {
		if len(buffer) < want {
			buffer = make([]byte, want)
		}
		for range 100 {
			if n, err := r.Read(buffer[:want]); n > 0 || err != nil {
				return buffer[:n], 8 * n, err
			}
		}
		return nil, 0, io.ErrNoProgress
	}
}

// ReadBits reads up to 8·len(p) bits into p and returns their number, or 0 and
// an error, which is [io.EOF] at the end. The number is a multiple of 8 except
// for the stream's last bits, whose byte is filled with zeros.
func (r *Reader) ReadBits(p []byte) (bits int, err error) {
	if len(p) == 0 {
		return 0, nil
	}
	for r.bits == 0 {
		if r.err != nil {
			return 0, r.err
		}
		r.ready, r.bits, r.err = r.next(min(len(p), chunk))
	}
	n := copy(p, r.ready)
	bits = min(8*n, r.bits)
	r.ready, r.bits = r.ready[n:], r.bits-bits
	return bits, nil
}

// Read implements [io.Reader]. It leaves out last bits that do not fill a byte.
func (r *Reader) Read(p []byte) (int, error) {
	bits, err := r.ReadBits(p)
	if 0 < bits && bits < 8 {
		return 0, r.err
	}
	return bits / 8, err
}

// A bitBuffer packs bits into bytes.
type bitBuffer struct {
	bytes []byte
	bits  uint64 // the low n bits are not yet in bytes
	n     uint
}

// put appends the low n ≤ 32 bits of v, whose other bits are zero.
func (b *bitBuffer) put(v uint64, n uint) {
	b.bits, b.n = b.bits<<n|v, b.n+n
	for b.n >= 8 {
		b.n -= 8
		b.bytes = append(b.bytes, byte(b.bits>>b.n))
	}
}

// take returns what has been put, as Reader.next does: whole bytes, and with an
// error the last bits too.
func (b *bitBuffer) take(err error) ([]byte, int, error) {
	p, bits := b.bytes, 8*len(b.bytes)
	if err != nil && b.n > 0 {
		p, bits = append(p, byte(b.bits<<(8-b.n))), bits+int(b.n)
	}
	b.bytes = p[:0]
	return p, bits, err
}
