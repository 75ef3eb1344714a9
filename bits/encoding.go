package bits

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"unicode/utf16"
	"unicode/utf8"
)

// sampleSize is how much of a file decides its encoding, and whether it is text.
const sampleSize = 4096

// An encoding is UTF-8, UTF-16 or UTF-32. Legacy code pages pass as UTF-8: only
// comments can hold anything but ASCII, and those are never decoded.
type encoding struct {
	width int // bytes in a code unit
	order binary.ByteOrder
}

// detectEncoding goes by the byte-order mark, or else by the zeros that ASCII
// has in a wide encoding.
func detectEncoding(sample []byte) encoding {
	for _, e := range []encoding{{4, binary.LittleEndian}, {4, binary.BigEndian}, {2, binary.LittleEndian}, {2, binary.BigEndian}} {
		units, ascii := len(sample)/e.width, 0
		for i := range units {
			if unit := e.unit(sample[i*e.width:]); 0 < unit && unit < utf8.RuneSelf {
				ascii++
			}
		}
		if units > 0 && e.unit(sample) == byteOrderMark || units > 1 && 2*ascii > units {
			return e
		}
	}
	return encoding{width: 1}
}

const byteOrderMark = '\ufeff'

func (e encoding) unit(p []byte) rune {
	if e.width == 2 {
		return rune(e.order.Uint16(p))
	}
	return rune(e.order.Uint32(p))
}

// looksLikeText leans toward yes: text that is wrong gets an error with its
// place, but text taken for raw bytes would give a wrong result in silence.
func (e encoding) looksLikeText(sample []byte) bool {
	text, _ := io.ReadAll(e.toUTF8(bufio.NewReader(bytes.NewReader(sample))))
	text = bytes.TrimPrefix(text, []byte(string(byteOrderMark)))
	var allowed, control, high, run int
	for _, b := range text {
		switch {
		case b == '0' || b == '1':
			// Eight digits in a row do not happen by chance.
			if run++; run == 8 {
				return true
			}
			fallthrough
		case isSeparator(rune(b)) && b < utf8.RuneSelf:
			allowed++
			continue
		case b < ' ' || b == 0x7f:
			control++
		case b >= utf8.RuneSelf:
			high++
		}
		run = 0
	}
	if 2*allowed > len(text) || 8*(control+high) <= len(text) {
		return true
	}
	// What is left of text is in another script. Any bytes pass for that in UTF-16.
	lines := bytes.ContainsAny(text, "\r\n")
	if e.width > 1 {
		return control == 0 && lines && !bytes.ContainsRune(text, utf8.RuneError)
	}
	return control == 0 && (utf8.Valid(text) || lines && len(text) >= 128)
}

func (e encoding) toUTF8(in *bufio.Reader) io.Reader {
	if e.width == 1 {
		return in
	}
	return &transcoder{encoding: e, in: in}
}

// A transcoder turns a wide encoding into UTF-8, and whatever is malformed into
// U+FFFD.
type transcoder struct {
	encoding
	in  *bufio.Reader
	out bytes.Buffer
}

func (t *transcoder) Read(p []byte) (int, error) {
	for t.out.Len() == 0 || t.out.Len() < len(p) && t.in.Buffered() >= 4 {
		units, err := t.in.Peek(4)
		if err != nil && (len(units) == 0 || !errors.Is(err, io.EOF)) {
			return 0, err
		}
		r, size := utf8.RuneError, len(units)
		if size >= t.width {
			r, size = t.unit(units), t.width
		}
		if size < len(units) && utf16.IsSurrogate(r) && len(units) == 4 {
			if r = utf16.DecodeRune(r, t.unit(units[2:])); r != utf8.RuneError {
				size = 4
			}
		}
		t.out.WriteRune(r)
		_, _ = t.in.Discard(size) // cannot fail after Peek
	}
	return t.out.Read(p)
}
