//go:build !purego

package cpu

import "github.com/klauspost/cpuid/v2"

// Name returns the processor's name, or "" if it is not known.
func Name() string { return cpuid.CPU.BrandName }

func detect() (kernels []Kernel, vaes, fastPEXT bool) {
	c := &cpuid.CPU
	if c.Supports(cpuid.AVX, cpuid.AVX2, cpuid.FMA3, cpuid.BMI1, cpuid.BMI2, cpuid.LZCNT, cpuid.POPCNT) {
		if c.Supports(cpuid.AVX512F, cpuid.AVX512BW, cpuid.AVX512CD, cpuid.AVX512DQ, cpuid.AVX512VL, cpuid.AVX512VBMI2) {
			kernels = append(kernels, AVX512)
		}
		kernels = append(kernels, AVX2)
	}
	// Before Zen 3, PEXT is microcoded and takes hundreds of cycles.
	slowPEXT := (c.VendorID == cpuid.AMD || c.VendorID == cpuid.Hygon) && c.Family < 0x19
	return append(kernels, Portable), c.Supports(cpuid.AESNI, cpuid.VAES), !slowPEXT
}
