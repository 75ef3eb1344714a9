package generator

import (
	"slices"

	"github.com/tentrand/tentrand/source"
)

// maxNotes keeps a thousand interleaved orbits from filling the screen.
const maxNotes = 5

// A Watched is a Source that passes on its engine's notes as it is read. The notes come
// on the reader's goroutine, the only one that may ask for them.
type Watched struct {
	*source.Source
	tell func(note string)
	told []string
}

// Watch returns src with its notes going to tell.
func Watch(src *source.Source, tell func(note string)) *Watched {
	return &Watched{Source: src, tell: tell}
}

// Read implements io.Reader.
func (w *Watched) Read(p []byte) (int, error) {
	n, err := w.Source.Read(p)
	for _, note := range w.Notes() {
		if len(w.told) < maxNotes && !slices.Contains(w.told, note) {
			w.told = append(w.told, note)
			w.tell(note)
		}
	}
	return n, err
}
