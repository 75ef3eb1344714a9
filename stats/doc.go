// Package stats tests whether bits look random.
//
// [Run] is a built-in battery for uniform bits, mostly from NIST SP 800-22, and
// [RunTentModel] asks whether bits are a true sample of tent codes. [Dieharder]
// and [PractRand] run those programs, and [ParseDieharder] and [ParsePractRand]
// read their saved output. All give a [Report].
package stats
