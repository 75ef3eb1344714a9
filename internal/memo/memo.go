// Package memo shares expensive per-slope tables between goroutines, and
// forgets the least recently used so that memory stays bounded.
package memo

import (
	"slices"
	"sync"
)

// Capacity is the number of values that a Cache keeps. A value that falls out
// lives on for as long as its users hold it.
const Capacity = 32

// A Cache remembers the values of its most recent keys. The zero Cache is ready.
type Cache[K comparable, V any] struct {
	mu     sync.Mutex
	recent []*entry[K, V] // most recently used last
}

type entry[K comparable, V any] struct {
	key   K
	once  sync.Once
	value V
}

// Get returns the value of key, and builds it if it is not there. Callers wait
// for the build of their own key only.
func (c *Cache[K, V]) Get(key K, build func(K) V) V {
	e := c.touch(key)
	e.once.Do(func() { e.value = build(key) })
	return e.value
}

func (c *Cache[K, V]) touch(key K) *entry[K, V] {
	c.mu.Lock()
	defer c.mu.Unlock()
	for i, e := range slices.Backward(c.recent) {
		if e.key == key {
			c.recent = append(slices.Delete(c.recent, i, i+1), e)
			return e
		}
	}
	if len(c.recent) == Capacity {
		c.recent = slices.Delete(c.recent, 0, 1)
	}
	e := &entry[K, V]{key: key}
	c.recent = append(c.recent, e)
	return e
}
