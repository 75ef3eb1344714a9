// Package bits reads, writes and whitens streams of bits.
//
// Bits are packed with the first in the highest place of the first byte. A
// [Reader] takes them from a file in any [Format], a [Writer] puts them into
// one, and [Whiten] filters a tent code on the way.
package bits
