package store

import (
	"context"
	"database/sql"
	"slices"

	"github.com/capplan/capplan/solver/plan"
)

// Recipe says how a variant was made. The zero Recipe is that of a version that
// was read from a workbook.
type Recipe struct {
	Base  plan.Version
	Edits []string // in order, as schema.Model.ParseEdit reads them
}

// IsVariant reports whether the recipe has a base.
func (r Recipe) IsVariant() bool { return r.Base.Number > 0 }

func (r Recipe) equal(other Recipe) bool {
	return r.Base.Case == other.Base.Case && r.Base.Number == other.Base.Number && slices.Equal(r.Edits, other.Edits)
}

var editTable = textTable("edits", "version_id", "edit")

// SaveVariant is Save for a one-year case c that the recipe made.
func (s *Store) SaveVariant(ctx context.Context, c *plan.Case, v plan.Version, recipe Recipe) (stored plan.Version, created bool, err error) {
	return s.Save(ctx, Entry{Case: c, Version: v, Recipe: recipe})
}

// Recipe returns how a version was made.
func (s *Store) Recipe(ctx context.Context, v plan.Version) (Recipe, error) {
	return read(ctx, s, func(tx *sql.Tx) (Recipe, error) { return loadRecipe(ctx, tx, v.Case, v.Number) })
}

func loadRecipe(ctx context.Context, tx *sql.Tx, name string, number int) (Recipe, error) {
	found, err := findVersion(ctx, tx, name, number)
	if err != nil {
		return Recipe{}, err
	}
	bases, err := listVersions(ctx, tx, "v.id = (SELECT base_id FROM versions WHERE id = ?)", found.id)
	if err != nil || len(bases) == 0 {
		return Recipe{}, err
	}
	edits, err := editTable.all(ctx, tx, found.id)
	return Recipe{bases[0].Version, edits}, err
}

// checkVariant finds the base of a variant that is to be stored under owner, and
// reports whether the owner's newest version has the same recipe.
func checkVariant(ctx context.Context, tx *sql.Tx, owner storedCase, recipe Recipe) (baseID sql.NullInt64, same bool, err error) {
	base, err := findVersion(ctx, tx, recipe.Base.Case, recipe.Base.Number)
	if err != nil {
		return baseID, false, err
	}
	recipe.Base, baseID = base.Version, sql.NullInt64{Int64: base.id, Valid: true}
	if base.Case == owner.name {
		return baseID, false, refuse(ErrNameTaken, "a variant cannot have the name of its base, %q: give it a name of its own", owner.name)
	}
	if owner.newest == 0 {
		return baseID, false, nil
	}
	last, err := loadRecipe(ctx, tx, owner.name, owner.newest)
	if err == nil && !last.IsVariant() {
		err = refuse(ErrNameTaken, "%q is a case that was imported from a workbook: give the variant another name", owner.name)
	}
	return baseID, last.equal(recipe), err
}
