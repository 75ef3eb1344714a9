package bits

// A digitDecoder reads FormatBits and FormatHex.
type digitDecoder struct {
	*scanner
	format Format
	out    bitBuffer
	inside bool // the latest character was a digit
}

// digitValues has 16 for anything but a hexadecimal digit.
var digitValues = func() (values [256]byte) {
	for i := range values {
		values[i] = 16
	}
	for v := range byte(16) {
		values["0123456789abcdef"[v]], values["0123456789ABCDEF"[v]] = v, v
	}
	return values
}()

func (d *digitDecoder) decode(want int) ([]byte, int, error) {
	width, name := uint(1), "a 0 or a 1"
	switch d.format {
	case FormatHex:
		width, name = 4, "a hexadecimal digit"
	case FormatAuto:
		name += " (text is read as bits, unless the format is given as hex, dieharder or raw)"
	}
	for len(d.out.bytes) == 0 || len(d.out.bytes) < want && d.in.Buffered() > 0 {
		r, err := d.next()
		switch {
		case err != nil:
			return d.out.take(err)
		case isSeparator(r):
			d.inside = false
		case r > 0xff || digitValues[r]>>width != 0:
			return d.out.take(d.unexpected(name))
		case d.format == FormatHex && r == '0' && !d.inside && d.skipX():
			d.inside = true
		default:
			d.out.put(uint64(digitValues[r]), width)
			d.inside = true
			d.run(width)
		}
	}
	return d.out.take(nil)
}

// skipX skips the x of a prefix 0x.
func (d *digitDecoder) skipX() bool {
	ahead, _ := d.in.Peek(2)
	if len(ahead) < 2 || ahead[0]|0x20 != 'x' || digitValues[ahead[1]] == 16 {
		return false
	}
	_, err := d.next()
	return err == nil
}

// run takes the digits that follow, straight from the buffer.
func (d *digitDecoder) run(width uint) {
	ahead, _ := d.in.Peek(d.in.Buffered())
	n := 0
	for ; n < len(ahead) && digitValues[ahead[n]]>>width == 0; n++ {
		d.out.put(uint64(digitValues[ahead[n]]), width)
	}
	d.column += int64(n)
	_, _ = d.in.Discard(n) // cannot fail after Peek
}
