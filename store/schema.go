package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"time"
)

const (
	// applicationID marks a SQLite file as ours. It spells "CAPP".
	applicationID = 0x43415050

	// headerBytes is the size of a SQLite file's header.
	headerBytes = 100
)

// inspect refuses a path that must not be opened for writing. Merely opening and
// closing another program's database would replay its journal into it.
func inspect(ctx context.Context, path string, create bool) error {
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist) && create:
		return os.MkdirAll(filepath.Dir(path), 0o777)
	case errors.Is(err, fs.ErrNotExist):
		return ErrNoDatabase
	case err != nil:
		return err
	case info.IsDir():
		return refuse(ErrForeign, "%s is a folder: name a database file, such as %s", path, filepath.Join(path, "capplan.db"))
	case !info.Mode().IsRegular():
		return ErrForeign
	case info.Size() == 0:
		return nil // another process is creating it, or was killed doing so
	case info.Size() < headerBytes:
		return ErrForeign
	}
	return checkMark(ctx, path)
}

// checkMark refuses a SQLite file without our application id. SQLite reads the
// header for us, because closing a file of our own would drop the POSIX locks of
// every connection that this process has to it.
func checkMark(ctx context.Context, path string) error {
	db, err := sql.Open("sqlite", fileURI(path, url.Values{"mode": {"ro"}, "immutable": {"1"}}))
	if err != nil {
		return err
	}
	var id, pages int
	err = transact(ctx, db, readOnly, func(tx *sql.Tx) error {
		return errors.Join(
			tx.QueryRowContext(ctx, "PRAGMA application_id").Scan(&id),
			tx.QueryRowContext(ctx, "PRAGMA page_count").Scan(&pages))
	})
	// This read takes no lock, so a failure may only mean that a commit is under
	// way. The locked read that follows has the last word.
	if err == nil && pages > 0 && id != applicationID {
		return errors.Join(ErrForeign, db.Close())
	}
	return db.Close()
}

// schemaNumber returns the number of migrations that the database has had: zero for an
// empty file. It refuses a database that is not ours, or is newer than we are.
func (s *Store) schemaNumber(ctx context.Context, tx *sql.Tx) (int, error) {
	var id, schema, objects int
	err := tx.QueryRowContext(ctx, `
		SELECT application_id, user_version, EXISTS (SELECT 1 FROM sqlite_schema)
		FROM pragma_application_id, pragma_user_version`).Scan(&id, &schema, &objects)
	switch {
	case err != nil:
		return 0, err
	case id == 0 && schema == 0 && objects == 0:
		return 0, nil
	case id != applicationID:
		return 0, ErrForeign
	case schema < 1:
		return 0, ErrCorrupt
	case schema > len(s.scripts):
		return 0, refuse(ErrNewer, "the database %s was written by a newer capplan (schema %d; this one knows up to %d), and was left untouched: install the newer version to use it",
			s.path, schema, len(s.scripts))
	}
	return schema, nil
}

// prepare brings a newly opened database to the schema in use. It takes no
// write lock when there is nothing to do.
func (s *Store) prepare(ctx context.Context, create bool) error {
	schema, err := read(ctx, s, func(tx *sql.Tx) (int, error) { return s.schemaNumber(ctx, tx) })
	switch {
	case err != nil || schema == len(s.scripts):
		return err
	case schema == 0 && !create:
		return ErrNoDatabase
	}
	err = s.migrate(ctx, true)
	if !create && errors.Is(err, ErrReadOnly) {
		return s.migrateCopy(ctx)
	}
	return err
}

// migrate applies the outstanding scripts in one transaction. The write lock is
// held from reading the schema number on, so when several processes start
// together one does the work, and its backup misses nobody's writes.
func (s *Store) migrate(ctx context.Context, backUp bool) error {
	return s.write(ctx, func(tx *sql.Tx) error {
		schema, err := s.schemaNumber(ctx, tx)
		if err != nil || schema == len(s.scripts) {
			return err
		}
		// Nothing reaches the file before the commit. Writing first shows up a
		// read-only database before a backup is made for nothing.
		stamp := fmt.Sprintf("PRAGMA application_id = %d; PRAGMA user_version = %d", applicationID, len(s.scripts))
		if _, err := tx.ExecContext(ctx, stamp); err != nil {
			return err
		}
		if backUp && schema > 0 {
			if err := s.Backup(ctx, backupName(s.path, schema, time.Now())); err != nil {
				return fmt.Errorf("the database needs an upgrade, which starts with a backup: %w", err)
			}
		}
		for _, script := range s.scripts[schema:] {
			if _, err := tx.ExecContext(ctx, script); err != nil {
				return err
			}
		}
		return nil
	})
}

// migrateCopy switches to an upgraded private copy of a read-only database.
func (s *Store) migrateCopy(ctx context.Context) (err error) {
	if s.scratch, err = os.MkdirTemp("", "capplan-"); err != nil {
		return err
	}
	private := newStore(filepath.Join(s.scratch, "upgraded.db"), s.scripts)
	if err := s.Backup(ctx, private.path); err != nil {
		return err
	}
	if private.db, err = connect(private.path, false, lockWait); err != nil {
		return err
	}
	original := s.db
	s.db = private.db
	return errors.Join(original.Close(), private.migrate(ctx, false))
}

// backupName returns an unused name, beside the database, for the backup that
// comes before an upgrade. The backup of an earlier attempt may be out of date.
func backupName(path string, schema int, now time.Time) string {
	stem := fmt.Sprintf("%s-schema%d-%s", strings.TrimSuffix(path, filepath.Ext(path)), schema, now.Format(time.DateOnly))
	name := stem + ".db"
	for n := 2; exists(name); n++ {
		name = fmt.Sprintf("%s-%d.db", stem, n)
	}
	return name
}
