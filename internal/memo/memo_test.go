package memo

import (
	"sync"
	"sync/atomic"
	"testing"
)

func TestBuildsOnceAndStaysBounded(t *testing.T) {
	var c Cache[int, int]
	var builds atomic.Int64
	square := func(k int) int {
		builds.Add(1)
		return k * k
	}
	var wg sync.WaitGroup
	for range 8 {
		wg.Go(func() {
			for k := range Capacity {
				if got := c.Get(k, square); got != k*k {
					t.Errorf("Get(%d) = %d", k, got)
				}
			}
		})
	}
	wg.Wait()
	for k := range 1000 {
		c.Get(0, square) // stays, since it is always recent
		c.Get(Capacity+k, square)
	}
	if builds.Load() != Capacity+1000 || len(c.recent) != Capacity {
		t.Errorf("%d builds, %d entries", builds.Load(), len(c.recent))
	}
}
