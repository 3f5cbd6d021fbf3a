package workbench_test

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"testing"

	"golang.org/x/sync/errgroup"

	"github.com/capplan/capplan/cmd/internal/demo"
	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/importer"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/store"
)

func newBench(t *testing.T) *workbench.Workbench {
	t.Helper()
	bench := workbench.New(filepath.Join(t.TempDir(), "capplan.db"))
	t.Cleanup(func() {
		if err := bench.Close(); err != nil {
			t.Error(err)
		}
	})
	return bench
}

func importDemo(ctx context.Context, bench *workbench.Workbench, name string) (plan.Version, error) {
	imported, err := bench.Import(ctx, &importer.Input{Content: demo.Case()}, workbench.ImportOptions{Case: name})
	return imported.Version, err
}

// TestConcurrentUsers works as a web server would, from before the database exists.
func TestConcurrentUsers(t *testing.T) {
	bench, ctx := newBench(t), t.Context()
	var users errgroup.Group
	for i := range 8 {
		users.Go(func() error {
			version, err := importDemo(ctx, bench, fmt.Sprint("user ", i))
			if err != nil {
				return err
			}
			solved, err := bench.Solve(ctx, version, plan.DefaultOptions())
			if err != nil {
				return err
			}
			found, err := bench.Run(ctx, workbench.Ref(version))
			if err == nil && found.Run.ID != solved.Run.ID {
				return fmt.Errorf("%s has run %d, want %d", version.Case, found.Run.ID, solved.Run.ID)
			}
			return err
		})
	}
	if err := users.Wait(); err != nil {
		t.Fatal(err)
	}
}

type unwatched struct{}

func (unwatched) Progressed(plan.Version, plan.Progress) {}
func (unwatched) Finished(plan.Version)                  {}

// An empty run would hide the case's last good one, as its newest.
func TestSolveAllStoresNothingForCasesNotBegun(t *testing.T) {
	bench := newBench(t)
	version, err := importDemo(t.Context(), bench, "late")
	if err != nil {
		t.Fatal(err)
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	attempts := bench.SolveAll(cancelled, []plan.Version{version}, workbench.DefaultOptions, unwatched{})
	if got := attempts[0].Err; !errors.Is(got, context.Canceled) {
		t.Errorf("got %v, want %v", got, context.Canceled)
	}
	if runs, err := bench.Runs(t.Context(), "late", store.Page{}); err != nil || len(runs) != 0 {
		t.Errorf("got %d runs and %v, want none", len(runs), err)
	}
}
