package store

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"syscall"

	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"

	"github.com/capplan/capplan/solver/remedy"
)

// The causes of failure that a caller can tell apart with errors.Is.
var (
	ErrNotFound   = errors.New("no such case, version or run")
	ErrNoDatabase = errors.New("no database")
	ErrForeign    = errors.New("not a capplan database")
	ErrNewer      = errors.New("database from a newer capplan")
	ErrCorrupt    = errors.New("damaged database")
	ErrReadOnly   = errors.New("read-only database or folder")
	ErrDiskFull   = errors.New("disk full")
	ErrDrive      = errors.New("the drive failed to read or write")
	ErrBusy       = errors.New("database locked by another program")
	ErrExists     = errors.New("file already exists")
	ErrOtherModel = errors.New("the case is of the other model")
	ErrNameTaken  = errors.New("the name belongs to another case")
)

// refusal is a failure in words for the user: what is wrong, and what to do.
type refusal struct {
	cause   error // one of the exported errors
	message string
}

func (r *refusal) Error() string { return r.message }
func (r *refusal) Unwrap() error { return r.cause }

func refuse(cause error, format string, args ...any) error {
	return &refusal{cause, fmt.Sprintf(format, args...)}
}

// notListed is an ErrNotFound whose remedy is to look at a list.
func notListed(list remedy.Control, format string, args ...any) error {
	return remedy.Add(refuse(ErrNotFound, format, args...), "%s lists them", list)
}

// advice words each cause, given the path of the database.
var advice = map[error]string{
	ErrNoDatabase: "there is no database at %s: import a workbook to start one",
	ErrForeign:    "%s is not a capplan database (or its start is damaged), and was left untouched",
	ErrCorrupt:    "the database %s is damaged: set it aside and use your latest backup, or import your workbooks into a new database",
	ErrReadOnly:   "the database %s or its folder is read-only or closed to you, so nothing was stored: ask for access",
	ErrDiskFull:   "the disk is full, so nothing was stored in %s; earlier work is safe: free some space and try again",
	ErrDrive:      "the drive could not read or write the database %s: check that it is connected and not full or over its quota, and try again",
	ErrBusy:       "another program is keeping the database %s locked: close it there (a database browser with unsaved changes, perhaps) and try again",
}

// otherDatabase has the remedies of the causes that naming another database would mend.
var otherDatabase = map[error]string{
	ErrNoDatabase: "or name yours with %s",
	ErrForeign:    "name another file with %s",
	ErrReadOnly:   "or name a copy in a folder of your own with %s",
}

// explain words an error from the database for the user.
func (s *Store) explain(err error) error {
	if err == nil || isWorded(err) {
		return err
	}
	if failure, ok := errors.AsType[*sqlite.Error](err); ok && failure.Code() == sqlite3.SQLITE_READONLY_ROLLBACK {
		// The usual advice, to work on a copy, would part the file from its journal.
		return refuse(ErrReadOnly, "a write to the read-only database %s was cut short: have someone who may write to it open it once with capplan, which undoes that write", s.path)
	}
	cause := causeOf(err)
	if cause == nil {
		return fmt.Errorf("database %s: %w", s.path, err)
	}
	err = refuse(cause, advice[cause], s.path)
	if phrase, found := otherDatabase[cause]; found {
		return remedy.Add(err, phrase, remedy.Database)
	}
	return err
}

// explainBackup is like explain, but blames the backup's file where that is at fault.
func (s *Store) explainBackup(path string, err error) error {
	if err == nil || isWorded(err) {
		return err
	}
	const failed = "the backup %s was not written, because "
	switch cause := causeOf(err); {
	case errors.Is(err, fs.ErrNotExist):
		return refuse(fs.ErrNotExist, failed+"the folder %s does not exist: create it, or choose another", path, filepath.Dir(path))
	case errors.Is(cause, ErrReadOnly):
		return refuse(cause, failed+"its folder is read-only: choose another folder", path)
	case errors.Is(cause, ErrDiskFull):
		return refuse(cause, failed+"the disk is full: free some space, or choose another drive", path)
	case errors.Is(cause, ErrDrive):
		return refuse(cause, failed+"a drive failed: check that it is connected and not full or over its quota", path)
	}
	return s.explain(err)
}

func isWorded(err error) bool {
	_, ok := errors.AsType[*refusal](err)
	return ok
}

// causeOf returns the key of advice that fits an error, or nil.
func causeOf(err error) error {
	if failure, ok := errors.AsType[*sqlite.Error](err); ok {
		return sqliteCauses[failure.Code()&0xff] // the higher bytes only refine the code
	}
	switch {
	case errors.Is(err, fs.ErrPermission), errors.Is(err, syscall.EROFS):
		return ErrReadOnly
	case errors.Is(err, syscall.ENOSPC), errors.Is(err, syscall.EDQUOT):
		return ErrDiskFull
	}
	for cause := range advice {
		if errors.Is(err, cause) {
			return cause
		}
	}
	return nil
}

var sqliteCauses = map[int]error{
	sqlite3.SQLITE_NOTADB:   ErrForeign,
	sqlite3.SQLITE_CORRUPT:  ErrCorrupt,
	sqlite3.SQLITE_READONLY: ErrReadOnly,
	sqlite3.SQLITE_PERM:     ErrReadOnly,
	sqlite3.SQLITE_CANTOPEN: ErrReadOnly,
	sqlite3.SQLITE_FULL:     ErrDiskFull,
	sqlite3.SQLITE_IOERR:    ErrDrive,
	sqlite3.SQLITE_BUSY:     ErrBusy,
}
