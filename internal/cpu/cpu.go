// Package cpu tells which kernels this machine can run.
package cpu

// A Kernel is an instruction set for which the hot loops are written.
type Kernel string

// The kernels, fastest first.
const (
	AVX512   Kernel = "avx512"
	AVX2     Kernel = "avx2"
	Portable Kernel = "portable"
)

var kernels, hasVAES, hasFastPEXT = detect()

// Kernels returns the kernels that run here, fastest first. The caller must
// not modify the list.
func Kernels() []Kernel { return kernels }

// Best returns the fastest kernel that runs here.
func Best() Kernel { return kernels[0] }

// VAES reports whether k may use vector AES. The processor's flag is not
// enough: only a vector kernel vouches that the system saves the registers.
func (k Kernel) VAES() bool { return k != Portable && hasVAES }

// PEXT reports whether k may use BMI2's bit extraction, and gains by it.
func (k Kernel) PEXT() bool { return k != Portable && hasFastPEXT }
