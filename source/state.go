package source

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"

	"github.com/tentrand/tentrand/bits"
	"github.com/tentrand/tentrand/bits/tentcode"
	"github.com/tentrand/tentrand/internal/tent"
	"github.com/tentrand/tentrand/internal/whiten"
)

const (
	stateTag     = "tentrand:"
	stateVersion = 1

	// maxSkip is more than the bytes of output between two checkpoints, per
	// stride. It bounds the work that a forged state can ask for.
	maxSkip = 1 << 16
)

var errDamaged = errors.New("it is damaged")

// A savedState is a checkpoint and the number of bytes read since. Its encoding
// is set out in docs/library.md, and must stay readable in every release.
type savedState struct {
	slope        tentcode.Slope
	whitening    bits.Whitening
	seed, stream uint64
	checkpoint
	skip      uint64
	coinsKind string
	coins     []byte
}

func (st savedState) appendTo(b []byte) []byte {
	start := len(b)
	b = append(append(b, stateTag...), stateVersion)
	for _, field := range []string{st.slope.String(), st.whitening.String(), st.coinsKind, string(st.coins)} {
		b = append(binary.AppendUvarint(b, uint64(len(field))), field...)
	}
	for _, n := range []uint64{st.seed, st.stream, uint64(st.state), st.carry.Len, st.carry.Bits, st.skip} {
		b = binary.AppendUvarint(b, n)
	}
	return binary.BigEndian.AppendUint32(b, crc32.ChecksumIEEE(b[start:]))
}

func parseState(data []byte) (st savedState, err error) {
	body, ok := bytes.CutPrefix(data, []byte(stateTag))
	if !ok {
		return st, fmt.Errorf("it does not begin with %q", stateTag)
	}
	if len(body) > 0 && body[0] != stateVersion {
		return st, fmt.Errorf("it has version %d, and this release reads version %d", body[0], stateVersion)
	}
	end := len(data) - crc32.Size
	if len(body) <= crc32.Size || crc32.ChecksumIEEE(data[:end]) != binary.BigEndian.Uint32(data[end:]) {
		return st, fmt.Errorf("%w: the checksum is wrong", errDamaged)
	}

	in := bytes.NewBuffer(body[1 : len(body)-crc32.Size])
	number := func() uint64 {
		n, err := binary.ReadUvarint(in)
		ok = ok && err == nil
		return n
	}
	field := func() []byte {
		n := number()
		if ok = ok && n <= uint64(in.Len()); !ok {
			return nil
		}
		return in.Next(int(n))
	}
	slope, whitening := field(), field()
	st.coinsKind, st.coins = string(field()), field()
	st.seed, st.stream = number(), number()
	state := number()
	st.carry, st.skip = whiten.Carry{Len: number(), Bits: number()}, number()
	if !ok || in.Len() > 0 || st.slope.UnmarshalText(slope) != nil || st.whitening.UnmarshalText(whitening) != nil {
		return st, errDamaged
	}

	stride, skip := uint64(st.slope.Stride()), uint64(maxSkip)
	if st.whitening != bits.Exact {
		skip *= stride
	}
	if state/2 > tent.MaxLevel*stride || state == 1 || st.skip > skip || st.carry.Len > 63 || st.carry.Bits<<st.carry.Len != 0 {
		return st, errDamaged
	}
	st.state = tent.State(state)
	return st, nil
}
