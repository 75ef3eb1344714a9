package main

import (
	"os"
	"os/exec"
	"strings"
	"testing"
)

// With this variable set, the test binary is the command.
const asCommand = "XORSHIFT_TEST_AS_COMMAND"

func TestMain(m *testing.M) {
	if os.Getenv(asCommand) != "" {
		main()
	}
	os.Exit(m.Run())
}

func TestTheEngineReachesEveryCommand(t *testing.T) {
	for line, want := range map[string]string{
		"dump --seed 0 --bytes 2 --format hex":      "4141\n",
		"test --seed 1 --bytes 64KiB":               "FAIL on 64KiB",
		"bench --repeats 1 --sample 1ms --csv":      "xorshift,,vonneumann",
		"compare --bytes 1KiB --time=false":         "tentrand compare --engine xorshift",
		"battery dieharder --seed 1 -- -d 100 -p 2": "sts_monobit",
	} {
		if _, err := exec.LookPath("dieharder"); err != nil && strings.Contains(line, "dieharder") {
			continue
		}
		cmd := exec.CommandContext(t.Context(), os.Args[0], append([]string{"--engine=xorshift"}, strings.Fields(line)...)...)
		cmd.Env = append(os.Environ(), asCommand+"=1")
		if out, _ := cmd.CombinedOutput(); !strings.Contains(string(out), want) {
			t.Errorf("%s: want %q in\n%s", line, want, out)
		}
	}
}
