package store

import (
	"context"
	"database/sql"
	"errors"
	"slices"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"

	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/remedy"
	"github.com/capplan/capplan/solver/words"
)

// CaseSummary is a case's line in a listing.
type CaseSummary struct {
	plan.Version // the newest
	Size
	Currency string
	Years    int // the horizon of an expansion case; zero for a one-year case
	Archived bool

	// The newest run of that version. RunID is zero if it has none.
	RunID        int64
	Status       plan.Status
	ExpectedCost plan.Optional
	Gap          plan.Optional
}

// Size counts the rows of a version.
type Size struct {
	Plants, Bands, Candidates int

	// Scenarios is the number of joint scenarios, or the most levels of any band.
	// For an expansion case it is the number of futures.
	Scenarios int
}

func (s *Size) columns() columns {
	return columns{{"plant_count", &s.Plants}, {"band_count", &s.Bands}, {"candidate_count", &s.Candidates}, {"scenario_count", &s.Scenarios}}
}

// CaseFilter picks cases for a listing.
type CaseFilter struct {
	IncludeArchived bool
}

// Cases lists the cases in order of name.
func (s *Store) Cases(ctx context.Context, filter CaseFilter) ([]CaseSummary, error) {
	var row CaseSummary
	cs := slices.Concat(versionColumns(&row.Version), row.columns(), columns{
		{"c.name", &row.Case},
		{"c.archived", &row.Archived},
		{"v.currency", &row.Currency},
		{"coalesce(v.last_year - v.first_year + 1, 0)", &row.Years},
		{"coalesce(r.id, 0)", &row.RunID},
		{"coalesce(r.status, '')", &row.Status},
		{"r.expected_cost", nullable{&row.ExpectedCost}},
		{"r.gap", nullable{&row.Gap}},
	})
	return read(ctx, s, func(tx *sql.Tx) ([]CaseSummary, error) {
		return collect(ctx, tx, &row, cs, `
			FROM cases c
			JOIN versions v ON v.id = (SELECT id FROM versions WHERE case_id = c.id ORDER BY version DESC LIMIT 1)
			LEFT JOIN runs r ON r.id = (SELECT max(id) FROM runs WHERE version_id = v.id)
			WHERE ? OR NOT c.archived
			ORDER BY c.name_key`, filter.IncludeArchived)
	})
}

// SetArchived hides a case from listings, or brings it back. Nothing is deleted,
// and an archived case can still be read and solved by name.
func (s *Store) SetArchived(ctx context.Context, name string, archived bool) error {
	return s.write(ctx, func(tx *sql.Tx) error {
		found, err := findCase(ctx, tx, name)
		if err != nil {
			return err
		}
		return found.setArchived(ctx, tx, archived)
	})
}

// storedCase is a row of cases.
type storedCase struct {
	id     int64
	name   string
	newest int // its highest version number
}

func (c storedCase) setArchived(ctx context.Context, tx *sql.Tx, archived bool) error {
	_, err := tx.ExecContext(ctx, "UPDATE cases SET archived = ?1 WHERE id = ?2 AND archived <> ?1", archived, c.id)
	return err
}

// nameKey is equal for names that differ only in letter case, or in how accents
// are encoded: a name taken from a file on macOS has them decomposed.
func nameKey(name string) string {
	return norm.NFC.String(cases.Fold().String(norm.NFD.String(name)))
}

// lookUpCase returns sql.ErrNoRows for an unknown name.
func lookUpCase(ctx context.Context, tx *sql.Tx, name string) (c storedCase, err error) {
	err = tx.QueryRowContext(ctx, `
		SELECT id, name, (SELECT coalesce(max(version), 0) FROM versions WHERE case_id = cases.id)
		FROM cases WHERE name_key = ?`, nameKey(name)).Scan(&c.id, &c.name, &c.newest)
	return c, err
}

// activateCase returns the named case, which it adds or takes out of the archive.
func activateCase(ctx context.Context, tx *sql.Tx, name string) (storedCase, error) {
	c, err := lookUpCase(ctx, tx, name)
	switch {
	case errors.Is(err, sql.ErrNoRows):
		c.name = name
		err = tx.QueryRowContext(ctx, "INSERT INTO cases (name, name_key) VALUES (?, ?) RETURNING id", name, nameKey(name)).Scan(&c.id)
	case err == nil:
		err = c.setArchived(ctx, tx, false)
	}
	return c, err
}

func findCase(ctx context.Context, tx *sql.Tx, name string) (storedCase, error) {
	c, err := lookUpCase(ctx, tx, name)
	if !errors.Is(err, sql.ErrNoRows) {
		return c, err
	}
	var known string
	names, err := collect(ctx, tx, &known, columns{{"name", &known}}, "FROM cases ORDER BY archived, name_key")
	if err != nil {
		return c, err
	}
	const unknown = "there is no case named %q"
	if len(names) == 0 {
		return c, refuse(ErrNotFound, unknown+": the database is empty, so import a workbook first", name)
	}
	if question := words.DidYouMean(name, names); question != "" {
		return c, refuse(ErrNotFound, unknown+": %s", name, question)
	}
	return c, notListed(remedy.Cases, unknown, name)
}
