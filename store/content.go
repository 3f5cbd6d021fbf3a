package store

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"

	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
)

// errAltered is the failure of rows that do not give the case that was stored.
var errAltered = errors.New("altered")

// inputOf returns the size of a case, and the parts that store all but its settings.
func inputOf(c schema.Case) (Size, []part) {
	if c, ok := c.(*expansion.Case); ok {
		return expansionInput(c)
	}
	return oneYearInput(c.(*plan.Case))
}

// Content returns the case that a version holds, exactly as it was imported. It
// returns ErrCorrupt rather than content that no longer has the hash it was stored with.
func (s *Store) Content(ctx context.Context, v plan.Version) (schema.Case, error) {
	var hash string
	c, err := read(ctx, s, func(tx *sql.Tx) (schema.Case, error) {
		found, err := findVersion(ctx, tx, v.Case, v.Number)
		if err != nil {
			return nil, err
		}
		v = found.Version
		c := modelOf(v).New()
		settings := c.Schema().Sheets[0].Columns
		cs := append(cellColumns(c, settings, new(0)), column{"content_hash", &hash})
		if err := scanEach(ctx, tx, cs, func() {}, "FROM versions v JOIN cases c ON c.id = v.case_id WHERE v.id = ?", found.id); err != nil {
			return nil, err
		}
		_, parts := inputOf(c)
		return c, loadParts(ctx, tx, found.id, parts)
	})
	if errors.Is(err, errAltered) || err == nil && c.Hash() != hash {
		return nil, refuse(ErrCorrupt, "version %d of %q in %s was altered or damaged after it was imported: use your latest backup, or import the workbook into a new database",
			v.Number, v.Case, s.path)
	}
	return c, err
}

// Case is Content for a version of a one-year case. It returns ErrOtherModel for any other.
func (s *Store) Case(ctx context.Context, v plan.Version) (*plan.Case, error) {
	c, err := s.Content(ctx, v)
	if err != nil {
		return nil, err
	}
	oneYear, ok := c.(*plan.Case)
	if !ok {
		return nil, checkModel(plan.Version{Case: v.Case, Expansion: true}, plan.Model)
	}
	return oneYear, nil
}

func modelOf(v plan.Version) *schema.Model {
	if v.Expansion {
		return expansion.Model
	}
	return plan.Model
}

// checkModel returns ErrOtherModel unless a version is of the given model.
func checkModel(v plan.Version, model *schema.Model) error {
	if modelOf(v) == model {
		return nil
	}
	return refuse(ErrOtherModel, "%q is %s, but this is only for %s cases", v.Case, kindOf(v), model.Name)
}

func kindOf(v plan.Version) string {
	if v.Expansion {
		return "an expansion case"
	}
	return "a one-year case"
}

// modelName stores a version's model by its name.
type modelName struct{ *plan.Version }

func (m modelName) Value() (driver.Value, error) { return m.Model(), nil }

func (m modelName) Scan(value any) error {
	m.Expansion = value == expansion.Model.Name
	return nil
}
