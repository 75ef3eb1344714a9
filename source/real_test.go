package source_test

import (
	"encoding/json"
	"os"
	"testing"
)

type realVector struct {
	Mu, Label             string
	Stride                int
	LastLevel             int    `json:"last_level"`
	CodeOfHalf            string `json:"code_of_half"`
	CodeOfOneThird        string `json:"code_of_one_third"`
	Seed, Stream          uint64
	None, Exact, Interval string
	SkipBytes             int64  `json:"skip_bytes"`
	NoneAfterSkip         string `json:"none_after_skip"`
}

type realVectorFile struct {
	Tent, Pisot []realVector
	Spawn       []struct {
		Seed, Stream, K uint64
		ChildSeed       uint64 `json:"child_seed,string"`
		ChildStream     uint64 `json:"child_stream,string"`
	}
}

func realVectors(t *testing.T) (file realVectorFile) {
	t.Helper()
	err := json.Unmarshal(must(os.ReadFile("testdata/real-vectors.json")), &file)
	if err != nil || len(file.Tent) == 0 || len(file.Pisot) == 0 || len(file.Spawn) == 0 {
		t.Fatal("no vectors:", err)
	}
	return file
}
