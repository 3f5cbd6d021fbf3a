package store

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/remedy"
	"github.com/capplan/capplan/solver/schema"
)

// version is a row of versions, with the name of its case.
type version struct {
	id       int64
	currency string
	plan.Version
}

func versionColumns(v *plan.Version) columns {
	return columns{
		{"version", &v.Number},
		{"source", &v.Source},
		{"source_hash", &v.SourceHash},
		{"imported_at", timestamp{&v.ImportedAt}},
		{"note", &v.Note},
		{"as_of", &v.AsOf},
		{"model", modelName{v}},
	}
}

// Entry is a case that is to be stored.
type Entry struct {
	Case schema.Case

	// Version gives the source, note and date, and the time unless that is zero.
	// Its Case is the name to store under; if it is blank, the case's own is used.
	Version plan.Version

	Recipe Recipe // zero unless the case is a variant

	// Warnings take the place of any that the version has, unless they are nil.
	Warnings []plan.Warning
}

// Save stores an entry as the next version of its case. If the content equals the
// newest version's, or that of the newest with the entry's date, Save returns that
// version instead, and created is false. A variant is the same only if its recipe
// is too. Either way the case leaves the archive.
//
// Names match regardless of letter case, and a case keeps its first spelling. A
// variant gets ErrNameTaken for the name of a case that came from a workbook, which
// would otherwise come to mean a what-if. So does a case whose name is that of a case
// of the other model.
func (s *Store) Save(ctx context.Context, entry Entry) (stored plan.Version, created bool, err error) {
	v := &entry.Version
	v.Case = cmp.Or(v.Case, schema.Setting(entry.Case, "name").Text)
	if strings.TrimSpace(v.Case) == "" {
		return plan.Version{}, false, errors.New("a case needs a name before it can be stored")
	}
	if err := entry.Case.Validate(); err != nil {
		return plan.Version{}, false, err
	}
	v.Expansion = entry.Case.Schema() == expansion.Model
	v.ImportedAt = cmp.Or(v.ImportedAt, time.Now()).UTC()

	var found version
	err = s.write(ctx, func(tx *sql.Tx) (err error) {
		found, created, err = addVersion(ctx, tx, entry)
		if err != nil {
			return err
		}
		return addReading(ctx, tx, found, entry)
	})
	if err != nil {
		return plan.Version{}, false, err
	}
	return found.Version, created, nil
}

// Import is Save for a one-year case without warnings.
func (s *Store) Import(ctx context.Context, c *plan.Case, v plan.Version) (stored plan.Version, created bool, err error) {
	return s.Save(ctx, Entry{Case: c, Version: v})
}

func addVersion(ctx context.Context, tx *sql.Tx, entry Entry) (version, bool, error) {
	v, recipe := version{Version: entry.Version}, entry.Recipe
	owner, err := activateCase(ctx, tx, v.Case)
	if err != nil {
		return v, false, err
	}
	if err := owner.checkSameModel(ctx, tx, v.Version); err != nil {
		return v, false, err
	}
	hash := entry.Case.Hash()

	baseID, sameRecipe := sql.NullInt64{}, true
	if recipe.IsVariant() {
		if baseID, sameRecipe, err = checkVariant(ctx, tx, owner, recipe); err != nil {
			return v, false, err
		}
	}
	const isNewestOfDate = "version = (SELECT max(version) FROM versions WHERE case_id = v.case_id AND as_of = ? AND as_of <> '')"
	same, err := owner.versions(ctx, tx, "content_hash = ? AND (version = ? OR NOT ? AND "+isNewestOfDate+")", hash, owner.newest, recipe.IsVariant(), v.AsOf)
	if err != nil {
		return v, false, err
	}
	if len(same) > 0 && sameRecipe {
		return same[0], false, nil
	}

	v.Case, v.Number = owner.name, owner.newest+1
	size, parts := inputOf(entry.Case)
	cs := slices.Concat(columns{{"case_id", &owner.id}, {"base_id", &baseID}, {"content_hash", &hash}}, versionColumns(&v.Version), settingColumns(entry.Case), size.columns())
	v.id, err = saveWhole(ctx, tx, "versions", cs, append(parts, editTable.holding(&recipe.Edits)))
	return v, true, err
}

// checkSameModel refuses a version of another model than the case has, since their
// costs could not be followed from one version to the next.
func (c storedCase) checkSameModel(ctx context.Context, tx *sql.Tx, v plan.Version) error {
	others, err := c.versions(ctx, tx, "model <> ?", v.Model())
	if err != nil || len(others) == 0 {
		return err
	}
	taken := refuse(ErrNameTaken, "%q is the name of %s, and this is %s: give it a name of its own on the Case sheet", c.name, kindOf(others[0].Version), kindOf(v))
	return remedy.Add(taken, "or give it one with %s", remedy.CaseName)
}

// Version returns one version of a case: the newest if number is zero.
func (s *Store) Version(ctx context.Context, name string, number int) (plan.Version, error) {
	return read(ctx, s, func(tx *sql.Tx) (plan.Version, error) {
		v, err := findVersion(ctx, tx, name, number)
		return v.Version, err
	})
}

// Versions returns every version of a case, oldest first.
func (s *Store) Versions(ctx context.Context, name string) ([]plan.Version, error) {
	return read(ctx, s, func(tx *sql.Tx) ([]plan.Version, error) {
		owner, err := findCase(ctx, tx, name)
		if err != nil {
			return nil, err
		}
		rows, err := owner.versions(ctx, tx, "TRUE")
		return list.Map(rows, func(row version) plan.Version { return row.Version }), err
	})
}

// listVersions returns the versions v that meet a condition, oldest first.
func listVersions(ctx context.Context, tx *sql.Tx, condition string, args ...any) ([]version, error) {
	var row version
	cs := append(versionColumns(&row.Version), column{"v.id", &row.id}, column{"v.currency", &row.currency}, column{"c.name", &row.Case})
	return collect(ctx, tx, &row, cs, "FROM versions v JOIN cases c ON c.id = v.case_id WHERE "+condition+" ORDER BY version", args...)
}

// versions is listVersions within one case.
func (c storedCase) versions(ctx context.Context, tx *sql.Tx, condition string, args ...any) ([]version, error) {
	return listVersions(ctx, tx, condition+" AND case_id = ?", append(args, c.id)...)
}

func findVersion(ctx context.Context, tx *sql.Tx, name string, number int) (version, error) {
	owner, err := findCase(ctx, tx, name)
	if err != nil {
		return version{}, err
	}
	found, err := owner.versions(ctx, tx, "version = ?", cmp.Or(number, owner.newest))
	if err != nil {
		return version{}, err
	}
	if len(found) == 0 {
		return version{}, refuse(ErrNotFound, "case %q has no version %d: its newest is version %d", owner.name, number, owner.newest)
	}
	return found[0], nil
}
