// Package outfile writes a file so that a failure leaves the old one intact.
package outfile

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
)

// A File is output on its way to a path. A regular file is written beside the
// path and takes its place on Commit; a device or a pipe is written directly.
type File struct {
	*os.File
	path   string // as the user gave it
	target string // what File replaces; empty if it is written directly
}

// Create opens the output for path.
func Create(path string) (*File, error) {
	f := &File{path: path}
	old, err := os.Stat(path)
	switch {
	case err == nil && old.Mode().IsRegular() && isDescriptor(path):
		// The shell has opened it, and has chosen whether to empty it.
		f.File, err = os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
		return f, f.explain(err)
	case err == nil:
		// Opening also refuses a directory, and a file that is read-only.
		f.File, err = os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil || !old.Mode().IsRegular() {
			return f, f.explain(err)
		}
		if err := f.Close(); err != nil {
			return nil, f.explain(err)
		}
	case !errors.Is(err, fs.ErrNotExist) || path == "":
		return nil, f.explain(err)
	}
	f.target = followLinks(path)
	dir, _ := filepath.Split(f.target)
	f.File, err = os.OpenFile(dir+".tentrand-"+rand.Text()[:10], os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return nil, f.explain(err)
	}
	if old != nil {
		_ = f.Chmod(old.Mode().Perm()) // some file systems have no permissions
	}
	return f, nil
}

var descriptorFolder = regexp.MustCompile(`^(/dev|/proc/\d+(/task/\d+)?)/fd$`)

// isDescriptor reports whether path leads to a file that is already open, as
// /dev/stdout and /dev/fd/3 do.
func isDescriptor(path string) bool { return inDescriptorFolder(followLinks(path)) }

func inDescriptorFolder(path string) bool {
	dir, _ := filepath.Abs(filepath.Dir(path))
	dir, _ = filepath.EvalSymlinks(dir)
	return descriptorFolder.MatchString(dir)
}

// followLinks returns the file that path names, which need not exist yet.
func followLinks(path string) string {
	for range 255 {
		link, err := os.Readlink(path)
		if err != nil || inDescriptorFolder(path) {
			break
		}
		if dir, _ := filepath.Split(path); !filepath.IsAbs(link) {
			link = dir + link
		}
		path = link
	}
	return path
}

// Regular reports whether the output is a regular file that Commit replaces.
func (f *File) Regular() bool { return f.target != "" }

// Endless reports whether the output takes any amount, as a pipe does.
func (f *File) Endless() bool {
	info, err := f.Stat()
	return err == nil && !info.Mode().IsRegular()
}

// Write implements io.Writer.
func (f *File) Write(p []byte) (int, error) {
	n, err := f.File.Write(p)
	return n, f.explain(err)
}

// Commit puts the output in place.
func (f *File) Commit() error {
	if !f.Regular() {
		return f.explain(f.Close())
	}
	err := f.Sync()
	if err == nil {
		err = f.Close()
	}
	if err == nil {
		err = os.Rename(f.Name(), f.target)
	}
	return f.explain(err)
}

// Discard drops the output, unless it has been committed.
func (f *File) Discard() {
	_ = f.Close() // after Commit, both fail, as they should
	if f.Regular() {
		_ = os.Remove(f.Name())
	}
}

// explain names the user's path instead of the temporary one.
func (f *File) explain(err error) error {
	if err == nil {
		return nil
	}
	if inner := errors.Unwrap(err); inner != nil {
		err = inner
	}
	return fmt.Errorf("cannot write %q: %w", f.path, err)
}
