package bits

import (
	"errors"
	"fmt"
	"io"
	"strconv"
)

// lineDigits is the length of a line of FormatBits or FormatHex.
const lineDigits = 64

// A Writer puts bits into a file. It must be closed.
type Writer struct {
	w      io.Writer
	format Format
	size   int64 // bytes that a dieharder header has promised and are still due
	unit   uint  // bits in a byte, digit or number
	text   []byte
	column int
	bits   uint64 // the low n are waiting for the rest of their unit
	n      uint
	err    error
}

// NewWriter returns a Writer to w. Only [FormatDieharder] uses size, the number
// of bytes that will be written, and wants a multiple of 4; for the other
// formats it may be −1.
func NewWriter(w io.Writer, f Format, size int64) (*Writer, error) {
	out := &Writer{w: w, format: f, unit: map[Format]uint{FormatRaw: 8, FormatHex: 4, FormatBits: 1, FormatDieharder: 32}[f]}
	switch {
	case out.unit == 0:
		return nil, fmt.Errorf("cannot write format %v: want raw, hex, bits or dieharder", f)
	case f != FormatDieharder:
	case size < 0:
		return nil, errors.New("format dieharder needs the length in advance, for its header")
	case size%4 != 0:
		return nil, fmt.Errorf("format dieharder holds 32-bit numbers, but %d bytes is no multiple of 4", size)
	default:
		out.size, out.text = size, fmt.Appendf(nil, "type: d\ncount: %d\nnumbit: 32\n", size/4)
	}
	return out, nil
}

// Write implements [io.Writer].
func (w *Writer) Write(p []byte) (n int, err error) {
	if w.err == nil && w.format == FormatRaw && w.n == 0 {
		n, w.err = w.w.Write(p)
		return n, w.err
	}
	for n < len(p) && w.err == nil {
		piece := p[n:min(len(p), n+chunk)]
		for _, b := range piece {
			w.put(uint64(b), 8)
		}
		if w.flush(); w.err == nil {
			n += len(piece)
		}
	}
	return n, w.err
}

// WriteBits writes the first n bits of p, which must have as many.
func (w *Writer) WriteBits(p []byte, n int) error {
	if _, err := w.Write(p[:n/8]); err == nil && n%8 != 0 {
		w.put(uint64(p[n/8]>>(8-n%8)), uint(n%8))
		w.flush()
	}
	return w.err
}

func (w *Writer) put(v uint64, n uint) {
	w.bits, w.n = w.bits<<n|v, w.n+n
	for w.n >= w.unit {
		w.n -= w.unit
		value := w.bits >> w.n & (1<<w.unit - 1)
		switch w.format {
		case FormatRaw:
			w.text = append(w.text, byte(value))
		case FormatDieharder:
			w.text = append(strconv.AppendUint(w.text, value, 10), '\n')
			w.size -= 4
		default:
			w.text = append(w.text, "0123456789abcdef"[value])
			if w.column++; w.column == lineDigits {
				w.text, w.column = append(w.text, '\n'), 0
			}
		}
	}
}

func (w *Writer) flush() {
	if w.err == nil && len(w.text) > 0 {
		_, w.err = w.w.Write(w.text)
	}
	w.text = w.text[:0]
}

// Pending returns the number of last bits that do not fill a byte, digit or
// number of the format. Close leaves them out, since padding would add bits that
// were never there; [FormatBits] never has any.
func (w *Writer) Pending() int { return int(w.n) }

// Close finishes the last line. It does not close the underlying writer.
func (w *Writer) Close() error {
	if w.column > 0 {
		w.text, w.column = append(w.text, '\n'), 0
	}
	if w.flush(); w.err == nil && w.size != 0 {
		w.err = fmt.Errorf("the length differs from the dieharder header's by %d bytes", -w.size)
	}
	return w.err
}
