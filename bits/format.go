package bits

// A Format is a way to keep bits in a file.
type Format int

const (
	// FormatAuto is FormatBits if the first 4 KiB look like text, and FormatRaw
	// otherwise. It is for reading only.
	FormatAuto Format = iota
	// FormatRaw is bytes, the highest bit first.
	FormatRaw
	// FormatHex is text with a hexadecimal digit for every four bits.
	FormatHex
	// FormatBits is text with a 0 or 1 for every bit.
	FormatBits
	// FormatDieharder is the text that dieharder's generator 202 reads: a header,
	// and then a line with a decimal number for every 32 bits, highest first.
	FormatDieharder
)

var formatNames = names{"format", []string{"auto", "raw", "hex", "bits", "dieharder"}}

// ParseFormat is the inverse of [Format.String].
func ParseFormat(name string) (Format, error) {
	i, err := formatNames.parse(name)
	return Format(i), err
}

// String returns "auto", "raw", "hex", "bits" or "dieharder".
func (f Format) String() string { return formatNames.format(int(f)) }
