package store

import (
	"context"
	"database/sql"
	"slices"

	"github.com/capplan/capplan/solver/plan"
)

func placeColumns(at *plan.Place) columns {
	return columns{{"range_position", &at.Range}, {"value", &at.Value}, {"second_value", nullable{&at.Second}}}
}

var pointTable = table[plan.Point]{"study_points", "study_id", func(p *plan.Point) columns {
	return append(placeColumns(&p.Place), columns{
		{"probe", &p.Probe},
		{"status", &p.Status},
		{"problem", &p.Problem},
		{"expected_cost", nullable{&p.ExpectedCost}},
		{"gap", nullable{&p.Gap}},
		{"build_probability", nullable{&p.BuildProbability}},
		{"covered_mw", nullable{&p.CoveredMW}},
		{"expected_new_mw", nullable{&p.ExpectedNewMW}},
		{"too_close", &p.TooClose},
	}...)
}}

// placeTable reads only the places of pointTable.
var placeTable = table[plan.Place]{pointTable.name, pointTable.owner, placeColumns}

var choiceTable = table[plan.Choice]{"study_choices", "study_id", jsonColumns[plan.Choice]}

func choicesOf(points *[]plan.Point) nested[plan.Point, plan.Choice] {
	return nest(choiceTable, "point", points, func(p *plan.Point) *[]plan.Choice { return &p.Choices })
}

// SavePoints adds points to a study. Two programs may be working on it at once, so
// it passes over places that are taken, and does nothing if the study is finished.
//
// Cancelling ctx does not stop it: an interrupted sweep is to keep what it solved.
func (s *Store) SavePoints(ctx context.Context, id int64, points []plan.Point) error {
	ctx = context.WithoutCancel(ctx)
	return s.write(ctx, func(tx *sql.Tx) error {
		study, err := findStudy(ctx, tx, id)
		if err != nil || study.Finished {
			return err
		}
		places, err := placeTable.all(ctx, tx, id)
		if err != nil {
			return err
		}
		slices.SortFunc(places, plan.Place.Compare)
		fresh := slices.DeleteFunc(slices.Clone(points), func(p plan.Point) bool {
			_, taken := slices.BinarySearchFunc(places, p.Place, plan.Place.Compare)
			return taken
		})
		if err := pointTable.insertAfter(ctx, tx, id, fresh, len(places)); err != nil {
			return err
		}
		var last int
		if err := tx.QueryRowContext(ctx, "SELECT coalesce(max(position), 0) FROM study_choices WHERE study_id = ?", id).Scan(&last); err != nil {
			return err
		}
		choices := choicesOf(&fresh)
		return choices.insertAfter(ctx, tx, id, choices.rows(len(places)), last)
	})
}
