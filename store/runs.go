package store

import (
	"cmp"
	"context"
	"database/sql"
	"fmt"
	"slices"
	"time"

	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/remedy"
	"github.com/capplan/capplan/solver/schema"
)

// SaveRun stores a run of the version run.Input, with its plan and logs. It sets
// the run's ID, currency and counts of logged rows, and its time if that is zero.
//
// Cancelling ctx does not stop it: the best plan of an interrupted solve is
// still to be kept.
func (s *Store) SaveRun(ctx context.Context, run *plan.Run) error {
	saved := *run
	saved.LoggedNodes, saved.LoggedCuts = len(run.NodeLog), len(run.CutLog)
	parts := append(planParts(&run.Result), nodeTable.holding(&run.NodeLog), cutTable.holding(&run.CutLog))
	err := s.saveRun(ctx, &saved, plan.Model, parts)
	if err == nil {
		*run = saved
	}
	return err
}

func (s *Store) saveRun(ctx context.Context, run *plan.Run, model *schema.Model, parts []part) error {
	ctx = context.WithoutCancel(ctx)
	run.StartedAt = cmp.Or(run.StartedAt, time.Now().UTC())
	return s.write(ctx, func(tx *sql.Tx) error {
		// Zero would find the newest version, which may not be the one solved.
		if run.Input.Number == 0 {
			return fmt.Errorf("the run does not say which version of %q it solved", run.Input.Case)
		}
		input, err := findVersion(ctx, tx, run.Input.Case, run.Input.Number)
		if err != nil {
			return err
		}
		if err := checkModel(input.Version, model); err != nil {
			return err
		}
		run.Currency = input.currency
		run.ID, err = saveWhole(ctx, tx, "runs", append(runColumns(run), column{"version_id", &input.id}), parts)
		return err
	})
}

// Run returns a run with its plan and warnings. Nodes and Cuts return its logs.
// A run of an expansion case has only its totals here: see ExpansionResult.
func (s *Store) Run(ctx context.Context, id int64) (*plan.Run, error) {
	return read(ctx, s, func(tx *sql.Tx) (*plan.Run, error) { return loadRun(ctx, tx, id) })
}

// LatestRun is like Run, for the newest run of a version.
func (s *Store) LatestRun(ctx context.Context, v plan.Version) (*plan.Run, error) {
	return read(ctx, s, func(tx *sql.Tx) (*plan.Run, error) {
		input, err := findVersion(ctx, tx, v.Case, v.Number)
		if err != nil {
			return nil, err
		}
		var id sql.NullInt64
		if err := tx.QueryRowContext(ctx, "SELECT max(id) FROM runs WHERE version_id = ?", input.id).Scan(&id); err != nil {
			return nil, err
		}
		if !id.Valid {
			unsolved := refuse(ErrNotFound, "version %d of %q has not been solved yet", input.Number, input.Case)
			return nil, remedy.Add(unsolved, "solve it with %s", remedy.Solve)
		}
		return loadRun(ctx, tx, id.Int64)
	})
}

// RunFilter picks runs for a listing. The zero RunFilter picks the runs of
// every case that is not archived.
type RunFilter struct {
	Case            string // only this case, archived or not
	Version         int    // with Case: only this version; zero: all of them
	IncludeArchived bool
	Page
}

// Runs lists runs, newest first. They have their totals, but none of their lists.
func (s *Store) Runs(ctx context.Context, filter RunFilter) ([]plan.Run, error) {
	return read(ctx, s, func(tx *sql.Tx) ([]plan.Run, error) {
		if filter.Case == "" {
			return listRuns(ctx, tx, filter.Page, "? OR NOT c.archived", filter.IncludeArchived)
		}
		if _, err := findVersion(ctx, tx, filter.Case, filter.Version); err != nil {
			return nil, err
		}
		return listRuns(ctx, tx, filter.Page, "c.name_key = ? AND ? IN (0, v.version)", nameKey(filter.Case), filter.Version)
	})
}

// Nodes returns a page of a run's node log.
func (s *Store) Nodes(ctx context.Context, runID int64, page Page) ([]plan.Node, error) {
	return readLog(ctx, s, nodeTable, runID, page, "TRUE")
}

// Cuts returns a page of a run's cut log: of one band's cuts, or of all if band is blank.
func (s *Store) Cuts(ctx context.Context, runID int64, band string, page Page) ([]plan.Cut, error) {
	return readLog(ctx, s, cutTable, runID, page, "? IN ('', band)", band)
}

func readLog[R any](ctx context.Context, s *Store, log table[R], runID int64, page Page, condition string, args ...any) ([]R, error) {
	return read(ctx, s, func(tx *sql.Tx) ([]R, error) {
		if _, err := findRun(ctx, tx, runID); err != nil {
			return nil, err
		}
		return log.page(ctx, tx, runID, page, condition, args...)
	})
}

func loadRun(ctx context.Context, tx *sql.Tx, id int64) (*plan.Run, error) {
	run, err := findRun(ctx, tx, id)
	if err != nil {
		return nil, err
	}
	if run.Warnings, err = loadWarnings(ctx, tx, run.Input); err != nil {
		return nil, err
	}
	// Empty rather than nil, so that JSON shows a list and not null.
	run.Dispatch, run.Bands, run.Builds = []plan.Dispatch{}, []plan.BandResult{}, []plan.Build{}
	run.Limits, run.Conflicts = []plan.LimitUse{}, []plan.Conflict{}
	return run, loadParts(ctx, tx, id, planParts(&run.Result))
}

func findRun(ctx context.Context, tx *sql.Tx, id int64) (*plan.Run, error) {
	runs, err := listRuns(ctx, tx, Page{}, "r.id = ?", id)
	if err != nil {
		return nil, err
	}
	if len(runs) == 0 {
		return nil, notListed(remedy.Runs, "there is no run %d", id)
	}
	return &runs[0], nil
}

// listRuns returns the runs r that meet a condition, which may also name their
// version v and their case c.
func listRuns(ctx context.Context, tx *sql.Tx, page Page, condition string, args ...any) ([]plan.Run, error) {
	var row plan.Run
	cs := slices.Concat(runColumns(&row), versionColumns(&row.Input), columns{{"r.id", &row.ID}, {"c.name", &row.Input.Case}, {"v.currency", &row.Currency}, {"method", &row.Options.Method}})
	return collect(ctx, tx, &row, cs, `
		FROM runs r
		JOIN versions v ON v.id = r.version_id
		JOIN cases c ON c.id = v.case_id
		WHERE `+condition+" ORDER BY r.id DESC "+page.clause(), args...)
}
