// Package workbench holds the use cases of the program. The command line and the
// web pages both call them, so it knows nothing of flags, terminals or requests.
package workbench

import (
	"context"
	"sync"

	"github.com/capplan/capplan/store"
)

// Workbench works on one database. It is safe for concurrent use.
//
// The database is opened when it is first needed, and created only when there is
// something to store, so a mistyped path or a refused workbook leaves no file. A
// method that takes a version, run or study needs one that this Workbench returned.
type Workbench struct {
	path string

	mu    sync.Mutex
	store *store.Store

	passed sync.Map // the expansion results that have been verified
}

// New returns a Workbench for the database at path.
func New(path string) *Workbench { return &Workbench{path: path} }

// Close releases the database.
func (w *Workbench) Close() error {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.store == nil {
		return nil
	}
	return w.store.Close()
}

// existing returns the database, or store.ErrNoDatabase.
func (w *Workbench) existing(ctx context.Context) (*store.Store, error) {
	return w.open(ctx, store.OpenExisting)
}

func (w *Workbench) open(ctx context.Context, open func(context.Context, string) (*store.Store, error)) (_ *store.Store, err error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.store == nil {
		w.store, err = open(ctx, w.path)
	}
	return w.store, err
}

// Backup writes a consistent copy of the database to a new file.
func (w *Workbench) Backup(ctx context.Context, path string) error {
	db, err := w.existing(ctx)
	if err != nil {
		return err
	}
	return db.Backup(ctx, path)
}
