package store

import (
	"context"
	"database/sql"
	"fmt"
	"slices"
	"time"

	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/remedy"
)

var rangeTable = textTable("study_ranges", "study_id", "vary")

func studyColumns(s *plan.Study) columns {
	return columns{
		{"kind", &s.Kind},
		{"started_at", timestamp{&s.StartedAt}},
		{"program", &s.Program},
		{"gap_limit", &s.Gap},
		{"time_limit_seconds", seconds{&s.TimeLimit}},
		{"precision", &s.Precision},
	}
}

// BeginStudy stores a study without points. If the same program has been asked
// for the same study before, it returns that one instead, with its points so far.
func (s *Store) BeginStudy(ctx context.Context, study plan.Study) (*plan.Study, error) {
	study.StartedAt = time.Now().UTC()
	ranges := rangeTexts(&study)
	err := s.write(ctx, func(tx *sql.Tx) error {
		input, err := findVersion(ctx, tx, study.Input.Case, study.Input.Number)
		if err != nil {
			return err
		}
		alike, err := listStudies(ctx, tx, "v.id = ? AND (kind, program, gap_limit, time_limit_seconds, precision) = (?, ?, ?, ?, ?)",
			input.id, study.Kind, study.Program, study.Gap, study.TimeLimit.Seconds(), study.Precision)
		if err != nil {
			return err
		}
		for _, earlier := range alike {
			if slices.Equal(rangeTexts(&earlier), ranges) {
				study.ID = earlier.ID
				return nil
			}
		}
		cs := append(studyColumns(&study), column{"version_id", &input.id})
		study.ID, err = saveWhole(ctx, tx, "studies", cs, []part{rangeTable.holding(&ranges)})
		return err
	})
	if err != nil {
		return nil, err
	}
	return s.Study(ctx, study.ID)
}

func rangeTexts(study *plan.Study) []string {
	return list.Map(study.Ranges, plan.Range.String)
}

// FinishStudy seals a study, unless that has been done. Like SavePoints, it ignores
// the cancelling of ctx.
func (s *Store) FinishStudy(ctx context.Context, id int64) error {
	ctx = context.WithoutCancel(ctx)
	return s.write(ctx, func(tx *sql.Tx) error {
		_, err := tx.ExecContext(ctx, "INSERT INTO study_ends SELECT ?1, ?2 WHERE ?1 NOT IN (SELECT study_id FROM study_ends)", id, timestamp{new(time.Now())})
		return err
	})
}

// Study returns a study with its points.
func (s *Store) Study(ctx context.Context, id int64) (*plan.Study, error) {
	return read(ctx, s, func(tx *sql.Tx) (*plan.Study, error) {
		study, err := findStudy(ctx, tx, id)
		if err != nil {
			return nil, err
		}
		study.Points = []plan.Point{}
		err = loadParts(ctx, tx, id, []part{pointTable.holding(&study.Points), choicesOf(&study.Points)})
		slices.SortFunc(study.Points, func(p, q plan.Point) int { return p.Compare(q.Place) })
		return study, err
	})
}

// Studies lists studies without their points, newest first: those of a case, in
// all its versions if version is zero, or without a name those of every case that
// is not archived.
func (s *Store) Studies(ctx context.Context, name string, version int) ([]plan.Study, error) {
	return read(ctx, s, func(tx *sql.Tx) ([]plan.Study, error) {
		if name == "" {
			return listStudies(ctx, tx, "NOT c.archived")
		}
		return listStudies(ctx, tx, "c.name_key = ? AND ? IN (0, v.version)", nameKey(name), version)
	})
}

func findStudy(ctx context.Context, tx *sql.Tx, id int64) (*plan.Study, error) {
	studies, err := listStudies(ctx, tx, "s.id = ?", id)
	if err != nil {
		return nil, err
	}
	if len(studies) == 0 {
		return nil, notListed(remedy.Studies, "there is no study %d", id)
	}
	return &studies[0], nil
}

// listStudies returns the studies s that meet a condition, which may also name
// their version v and their case c.
func listStudies(ctx context.Context, tx *sql.Tx, condition string, args ...any) ([]plan.Study, error) {
	var row plan.Study
	cs := slices.Concat(columns{
		{"s.id", &row.ID},
		{"c.name", &row.Input.Case},
		{"s.id IN (SELECT study_id FROM study_ends)", &row.Finished},
		{"(SELECT count(*) FROM study_points WHERE study_id = s.id AND range_position > 0 AND NOT probe)", &row.Solved},
	}, versionColumns(&row.Input), studyColumns(&row))
	studies, err := collect(ctx, tx, &row, cs, `
		FROM studies s
		JOIN versions v ON v.id = s.version_id
		JOIN cases c ON c.id = v.case_id
		WHERE `+condition+" ORDER BY s.id DESC", args...)
	for i := 0; i < len(studies) && err == nil; i++ {
		studies[i].Ranges, err = loadRanges(ctx, tx, &studies[i])
	}
	return studies, err
}

func loadRanges(ctx context.Context, tx *sql.Tx, study *plan.Study) ([]plan.Range, error) {
	texts, err := rangeTable.all(ctx, tx, study.ID)
	if err != nil {
		return nil, err
	}
	if len(texts) == 0 {
		return nil, ErrCorrupt
	}
	ranges := make([]plan.Range, len(texts))
	for i, text := range texts {
		if ranges[i], err = plan.ParseRangeOf(modelOf(study.Input), text); err != nil {
			return nil, fmt.Errorf("%w: %w", ErrCorrupt, err)
		}
	}
	return ranges, nil
}
