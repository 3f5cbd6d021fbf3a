package store

import (
	"context"
	"database/sql"
	"slices"

	"github.com/capplan/capplan/solver/plan"
)

var warningTable = table[plan.Warning]{"warnings", "reading_id", jsonColumns[plan.Warning]}

// Warnings returns the warnings of the file that was last read into a version.
func (s *Store) Warnings(ctx context.Context, v plan.Version) ([]plan.Warning, error) {
	return read(ctx, s, func(tx *sql.Tx) ([]plan.Warning, error) { return loadWarnings(ctx, tx, v) })
}

func loadWarnings(ctx context.Context, tx *sql.Tx, v plan.Version) ([]plan.Warning, error) {
	found, err := findVersion(ctx, tx, v.Case, v.Number)
	if err != nil {
		return nil, err
	}
	var reading int64
	if err := tx.QueryRowContext(ctx, "SELECT coalesce(max(id), 0) FROM readings WHERE version_id = ?", found.id).Scan(&reading); err != nil {
		return nil, err
	}
	var warnings []plan.Warning
	err = warningTable.holding(&warnings).load(ctx, tx, reading)
	return warnings, err
}

// addReading records the warnings of an entry whose content a stored version has,
// unless they are that version's warnings already.
func addReading(ctx context.Context, tx *sql.Tx, stored version, entry Entry) error {
	current, err := loadWarnings(ctx, tx, stored.Version)
	if err != nil || entry.Warnings == nil || slices.Equal(current, entry.Warnings) {
		return err
	}
	file := entry.Version
	cs := columns{{"version_id", &stored.id}, {"source", &file.Source}, {"source_hash", &file.SourceHash}, {"read_at", timestamp{&file.ImportedAt}}}
	_, err = saveWhole(ctx, tx, "readings", cs, []part{warningTable.holding(&entry.Warnings)})
	return err
}
