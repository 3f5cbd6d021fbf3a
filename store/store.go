// Package store keeps cases, their versions and their runs in one SQLite file.
//
// Every write is one transaction, and what it stores never changes afterwards.
// Any number of goroutines and processes may share a database. Errors are worded
// for people who are not programmers; test for their cause with errors.Is.
package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"time"

	"golang.org/x/sync/semaphore"
	_ "modernc.org/sqlite" // the driver

	"github.com/capplan/capplan/migrations"
)

// lockWait is how long to wait for another program's lock. Our own locks last a
// few seconds at most, but many writers may be queuing on a slow drive.
const lockWait = time.Minute

// Store is an open database.
type Store struct {
	db      *sql.DB
	path    string   // absolute
	scripts []string // the migrations; their number is the schema in use

	// writer queues this process's writers, which SQLite would leave polling.
	writer *semaphore.Weighted

	// scratch is the folder of the upgraded copy that stands in for a read-only
	// database of an older schema. It is usually blank.
	scratch string
}

// Open opens the database at path, creating it and its folder if need be. A
// database of an older schema is backed up and then upgraded.
func Open(ctx context.Context, path string) (*Store, error) {
	return openLatest(ctx, path, true)
}

// OpenExisting is like Open, but returns ErrNoDatabase rather than create one.
// The file or its folder may be read-only.
func OpenExisting(ctx context.Context, path string) (*Store, error) {
	return openLatest(ctx, path, false)
}

func openLatest(ctx context.Context, path string, create bool) (*Store, error) {
	scripts, err := migrations.Scripts()
	if err != nil {
		return nil, err
	}
	return open(ctx, path, create, scripts, lockWait)
}

func open(ctx context.Context, path string, create bool, scripts []string, wait time.Duration) (*Store, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	s := newStore(path, scripts)
	if err := inspect(ctx, path, create); err != nil {
		return nil, s.explain(err)
	}
	if s.db, err = connect(path, create, wait); err != nil {
		return nil, s.explain(err)
	}
	if err := s.prepare(ctx, create); err != nil {
		return nil, errors.Join(s.explain(err), s.Close())
	}
	return s, nil
}

func newStore(path string, scripts []string) *Store {
	return &Store{path: path, scripts: scripts, writer: semaphore.NewWeighted(1)}
}

// Close releases the database.
func (s *Store) Close() error {
	err := s.db.Close()
	if s.scratch != "" {
		err = errors.Join(err, os.RemoveAll(s.scratch))
	}
	return err
}

// Path returns the absolute path of the database file.
func (s *Store) Path() string { return s.path }

// connect returns a pool of connections to the file at path.
//
// The journal mode is SQLite's default, the rollback journal. WAL needs shared
// memory, which a network drive cannot give, and a writable folder even to read;
// and it leaves committed work in a second file that a hand-made copy would miss.
func connect(path string, create bool, wait time.Duration) (*sql.DB, error) {
	// Even a reader asks for write access, so that it can roll back what a killed
	// writer left. SQLite settles for reading when that is all it may do.
	mode := "rw"
	if create {
		mode = "rwc"
	}
	return sql.Open("sqlite", fileURI(path, url.Values{
		"mode":    {mode},
		"_txlock": {"immediate"},
		"_pragma": {
			fmt.Sprintf("busy_timeout(%d)", wait.Milliseconds()),
			"foreign_keys(on)",
			"synchronous(extra)",  // a commit outlasts a power cut
			"fullfsync(on)",       // also on macOS, whose fsync leaves it in the drive's cache
			"cache_spill(off)",    // a writer shuts readers out only while it commits
			"cache_size(-131072)", // KiB at most; unspilled pages would crowd a small cache
			"temp_store(memory)",
		},
	}))
}

// fileURI escapes an absolute path, in which ?, # and % are ordinary letters.
func fileURI(path string, query url.Values) string {
	path = filepath.ToSlash(path)
	if !strings.HasPrefix(path, "/") {
		path = "/" + path // a drive letter
	}
	uri := url.URL{Scheme: "file", Path: path, RawQuery: query.Encode()}
	return uri.String()
}

// transact runs f in a transaction, and commits it if f succeeds.
func transact(ctx context.Context, db *sql.DB, options *sql.TxOptions, f func(*sql.Tx) error) error {
	tx, err := db.BeginTx(ctx, options)
	if err != nil {
		return err
	}
	defer tx.Rollback()
	if err = f(tx); err == nil {
		err = tx.Commit()
	}
	if err != nil && ctx.Err() != nil {
		return ctx.Err() // whatever the driver made of being interrupted
	}
	return err
}

var readOnly = &sql.TxOptions{ReadOnly: true}

// read returns what f finds in one consistent state of the database.
func read[T any](ctx context.Context, s *Store, f func(*sql.Tx) (T, error)) (T, error) {
	var found, none T
	err := transact(ctx, s.db, readOnly, func(tx *sql.Tx) (err error) {
		if _, err = s.schemaNumber(ctx, tx); err == nil {
			found, err = f(tx)
		}
		return err
	})
	if err != nil {
		return none, s.explain(err)
	}
	return found, nil
}

// write stores all that f does, or none of it.
func (s *Store) write(ctx context.Context, f func(*sql.Tx) error) error {
	if s.scratch != "" {
		return s.explain(ErrReadOnly)
	}
	if err := s.writer.Acquire(ctx, 1); err != nil {
		return err
	}
	defer s.writer.Release(1)
	return s.explain(transact(ctx, s.db, nil, func(tx *sql.Tx) error {
		// A newer program may have upgraded the file since it was opened.
		if _, err := s.schemaNumber(ctx, tx); err != nil {
			return err
		}
		return f(tx)
	}))
}
