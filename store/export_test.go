package store

import (
	"context"
	"time"

	"github.com/capplan/capplan/migrations"
)

// Release stands for another release of the program.
type Release struct {
	Migrations []string      // those it has beyond ours
	LockWait   time.Duration // zero: the usual
}

// Open opens a database as that release would.
func (r Release) Open(ctx context.Context, path string, create bool) (*Store, error) {
	scripts, err := migrations.Scripts()
	if err != nil {
		return nil, err
	}
	if r.LockWait == 0 {
		r.LockWait = lockWait
	}
	return open(ctx, path, create, append(scripts, r.Migrations...), r.LockWait)
}

// Pragma returns a numeric setting of the store's connections.
func (s *Store) Pragma(ctx context.Context, name string) (value int, err error) {
	err = s.db.QueryRowContext(ctx, "PRAGMA "+name).Scan(&value)
	return value, err
}
