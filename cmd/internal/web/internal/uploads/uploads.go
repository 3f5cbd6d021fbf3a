// Package uploads keeps the files that a browser sends, for as long as it takes
// to look at them. The space they use is bounded, and always given back.
package uploads

import (
	"bytes"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"mime/multipart"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/capplan/capplan/cmd/internal/outfile"
	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/list"
)

const (
	folderPattern = "capplan-upload-*"
	abandoned     = 24 * time.Hour // a folder this old was left by a program that was killed
	maxParts      = 500
	maxNameBytes  = 200
)

// The ways in which an upload is refused.
var (
	ErrEmpty   = errors.New("no file was chosen")
	ErrBroken  = errors.New("the files did not arrive whole")
	ErrTooMany = fmt.Errorf("no more than %d files can be sent at once", maxParts)
)

// Limits bound what is kept. The oldest upload makes way for a new one.
type Limits struct {
	Count    int
	Bytes    int64
	Lifetime time.Duration
}

// Upload is the files of one form.
type Upload struct {
	ID     string
	Folder string   // holds the files and nothing else
	Paths  []string // in the order they were sent

	root  string
	bytes int64
	timer *time.Timer
}

// Shelf holds uploads. It is safe for concurrent use.
type Shelf struct {
	parent string
	limits Limits

	receiving sync.Mutex // so that only one upload at a time is beyond the limits
	mu        sync.Mutex
	kept      []*Upload // oldest first
}

// New returns a shelf that makes its folders in parent.
func New(parent string, limits Limits) *Shelf {
	leftovers, _ := fs.Glob(os.DirFS(parent), folderPattern) // the pattern is valid
	for _, name := range leftovers {
		path := filepath.Join(parent, name)
		if info, err := os.Lstat(path); err == nil && info.IsDir() && time.Since(info.ModTime()) > abandoned {
			_ = os.RemoveAll(path) // it may be another user's
		}
	}
	return &Shelf{parent: parent, limits: limits}
}

// Receive saves the files of a form. The caller bounds the form's size.
func (s *Shelf) Receive(form *multipart.Reader) (*Upload, error) {
	return s.add(func(u *Upload) error { return u.saveAll(form) })
}

// Put saves a file of the program's own making as if it had been sent.
func (s *Shelf) Put(name string, write func(io.Writer) error) (*Upload, error) {
	var content bytes.Buffer
	if err := write(&content); err != nil {
		return nil, err
	}
	return s.add(func(u *Upload) error { return u.save(name, &content) })
}

// Copy saves files from this computer as if they had been sent. A folder stands for
// the CSV files in it.
func (s *Shelf) Copy(paths []string) (*Upload, error) {
	return s.add(func(u *Upload) error {
		for _, path := range paths {
			if err := u.copy(path); err != nil {
				return err
			}
		}
		if len(u.Paths) == 0 {
			return ErrEmpty
		}
		return nil
	})
}

func (u *Upload) copy(path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	entries, err := file.ReadDir(maxParts)
	if err != nil && !errors.Is(err, io.EOF) { // It is not a folder.
		return u.save(path, io.LimitReader(file, table.MaxFileBytes+1))
	}
	for _, entry := range entries {
		if entry.Type().IsRegular() && strings.EqualFold(filepath.Ext(entry.Name()), ".csv") {
			if err := u.copy(filepath.Join(path, entry.Name())); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s *Shelf) add(fill func(*Upload) error) (*Upload, error) {
	s.receiving.Lock()
	defer s.receiving.Unlock()
	root, err := os.MkdirTemp(s.parent, folderPattern)
	if err != nil {
		return nil, err
	}
	// A case sent as CSV files is named after their folder.
	u := &Upload{ID: rand.Text(), root: root, Folder: filepath.Join(root, "csv-files")}
	if err = os.Mkdir(u.Folder, 0o700); err == nil {
		err = fill(u)
	}
	if err != nil {
		_ = os.RemoveAll(root) // a later start clears it
		return nil, err
	}

	s.mu.Lock()
	defer s.mu.Unlock()
	u.timer = time.AfterFunc(s.limits.Lifetime, func() { s.Discard(u) })
	s.kept = append(s.kept, u)
	for len(s.kept) > 1 && (len(s.kept) > s.limits.Count || s.bytes() > s.limits.Bytes) {
		s.remove(0)
	}
	return u, nil
}

func (s *Shelf) bytes() int64 {
	return list.Sum(s.kept, func(u *Upload) int64 { return u.bytes })
}

// Find returns an upload and renews its lifetime, or returns nil if it has gone.
func (s *Shelf) Find(id string) *Upload {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, u := range s.kept {
		if u.ID == id && os.Chtimes(u.root, time.Time{}, time.Now()) == nil {
			u.timer.Reset(s.limits.Lifetime)
			return u
		}
	}
	return nil
}

// Discard deletes an upload.
func (s *Shelf) Discard(u *Upload) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if i := slices.Index(s.kept, u); i >= 0 {
		s.remove(i)
	}
}

// Clear deletes every upload.
func (s *Shelf) Clear() {
	s.receiving.Lock()
	defer s.receiving.Unlock()
	s.mu.Lock()
	defer s.mu.Unlock()
	for len(s.kept) > 0 {
		s.remove(0)
	}
}

func (s *Shelf) remove(i int) {
	s.kept[i].timer.Stop()
	_ = os.RemoveAll(s.kept[i].root) // Windows keeps an open file; a later start clears it
	s.kept = slices.Delete(s.kept, i, i+1)
}

func (u *Upload) saveAll(form *multipart.Reader) error {
	for range maxParts + 1 {
		part, err := form.NextPart()
		switch {
		case err == io.EOF && len(u.Paths) == 0: //nolint:errorlint // a wrapped EOF is a form cut short
			return ErrEmpty
		case err == io.EOF: //nolint:errorlint // as above
			return nil
		case err == nil && part.FileName() != "":
			err = u.save(part.FileName(), part)
		}
		if errors.As(err, new(*fs.PathError)) {
			return err // the disk's fault, not the form's
		} else if err != nil {
			return fmt.Errorf("%w (%w)", ErrBroken, err)
		}
	}
	return ErrTooMany
}

func (u *Upload) save(name string, content io.Reader) error {
	file, err := createNumbered(u.Folder, localName(name))
	if err != nil {
		return err
	}
	size, err := io.Copy(file, content)
	u.Paths, u.bytes = append(u.Paths, file.Name()), u.bytes+size
	return errors.Join(err, file.Close())
}

// createNumbered keeps two files of the same name apart.
func createNumbered(folder, name string) (*os.File, error) {
	extension := filepath.Ext(name)
	stem := strings.TrimSuffix(name, extension)
	for n := 2; ; n++ {
		file, err := os.OpenFile(filepath.Join(folder, name), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
		if !errors.Is(err, fs.ErrExist) {
			return file, err
		}
		name = fmt.Sprintf("%s (%d)%s", stem, n, extension)
	}
}

// localName keeps a file's name where it can, because a case may be named after it.
func localName(name string) string {
	name = name[strings.LastIndexAny(name, `/\`)+1:]
	if _, err := filepath.Localize(name); err == nil && name != "." && len(name) <= maxNameBytes {
		return name
	}
	extension := filepath.Ext(name)
	return outfile.SafeName(strings.TrimSuffix(name, extension)) + "." + outfile.SafeName(extension[:min(len(extension), 8)])
}
