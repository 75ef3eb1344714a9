//go:build !amd64 || purego

package cpu

func detect() (kernels []Kernel, vaes, fastPEXT bool) { return []Kernel{Portable}, false, false }
