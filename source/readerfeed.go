package source

import (
	"encoding/binary"
	"fmt"
	"io"

	"github.com/tentrand/tentrand/bits"
)

// A readerFeed whitens the bits of any engine.
type readerFeed struct {
	code  patientReader
	white io.Reader
	bytes []byte // less than a word between calls
	words []uint64
	size  int // of the next read; it starts small, since some engines are slow
}

func newReaderFeed(s settings, code io.Reader) *readerFeed {
	f := &readerFeed{size: 8}
	f.code = patientReader{Reader: code, engine: s.engine.Name, limit: max(1<<17, 8*maxIdle*s.Slope.Stride())}
	f.white = bits.Whiten(bits.NewReader(&f.code, bits.FormatRaw), s.whitening, s.Slope)
	return f
}

func (f *readerFeed) more() ([]uint64, []byte, error) {
	held := len(f.bytes)
	f.bytes = append(f.bytes, make([]byte, f.size)...)
	n, err := f.white.Read(f.bytes[held:])
	if err != nil {
		return nil, f.bytes[:held], err
	}
	f.code.idle, f.size = 0, min(f.size+f.size/4+8, 4096)
	rest := f.bytes[:held+n]
	for f.words = f.words[:0]; len(rest) >= 8; rest = rest[8:] {
		f.words = append(f.words, binary.BigEndian.Uint64(rest))
	}
	f.bytes = f.bytes[:copy(f.bytes, rest)]
	return f.words, nil, nil
}

// A patientReader fails once it has given limit bytes since idle was reset.
type patientReader struct {
	io.Reader
	engine      string
	idle, limit int
}

func (r *patientReader) Read(p []byte) (int, error) {
	if r.idle >= r.limit {
		return 0, fmt.Errorf("engine %s or its coins are %w: %d bits in a row gave no whitened word", r.engine, ErrStuck, 8*r.limit)
	}
	n, err := r.Reader.Read(p)
	r.idle += n
	return n, err
}
