package workbench

import (
	"context"
	"fmt"
	"runtime"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/capplan/capplan/cmd/internal/version"
	"github.com/capplan/capplan/solver"
	"github.com/capplan/capplan/solver/plan"
)

// Solve solves a stored version and stores the run. Cancelling ctx during the
// search is no error: the best plan so far is stored, marked as unproven.
func (w *Workbench) Solve(ctx context.Context, input plan.Version, options plan.Options) (Solved, error) {
	db, err := w.existing(ctx)
	if err != nil {
		return Solved{}, err
	}
	c, err := db.Case(ctx, input)
	if err != nil {
		return Solved{}, err
	}
	warnings, err := w.Warnings(ctx, input, c)
	if err != nil {
		return Solved{}, err
	}
	run, err := solveVerified(ctx, c, input, options)
	if err != nil {
		return Solved{}, err
	}
	run.Warnings = warnings
	if err := db.SaveRun(ctx, run); err != nil {
		return Solved{}, err
	}
	// The logs are large, and the database has them.
	run.NodeLog, run.CutLog = nil, nil
	return Solved{c, run}, nil
}

// solveVerified returns a run that is yet to be stored.
func solveVerified(ctx context.Context, c *plan.Case, input plan.Version, options plan.Options) (*plan.Run, error) {
	startedAt := time.Now()
	result, err := solver.Solve(ctx, c, options)
	if err != nil {
		return nil, err
	}
	if err := solver.Verify(c, result); err != nil {
		return nil, fmt.Errorf("the plan failed its final check and was not stored, which is a fault in capplan: %w", err)
	}

	options.Progress = nil
	return &plan.Run{Input: input, Options: options, Program: version.String(), StartedAt: startedAt, Result: *result}, nil
}

// Attempt is the outcome of one solve among many: a run, or an error.
type Attempt struct {
	Input plan.Version
	Solved
	Err error
}

// Watcher hears how the solves of SolveAll are going, from several goroutines at once.
type Watcher interface {
	Progressed(plan.Version, plan.Progress)
	Finished(plan.Version)
}

// SolveAll spreads versions over the cores, and returns their outcomes in the same
// order. One failure does not stop the others. Once ctx is cancelled, the versions
// not yet begun get its error.
func (w *Workbench) SolveAll(ctx context.Context, inputs []plan.Version, options plan.Options, watcher Watcher) []Attempt {
	attempts := make([]Attempt, len(inputs))
	var workers errgroup.Group
	workers.SetLimit(max(1, runtime.GOMAXPROCS(0)/max(1, options.Threads)))
	for i, input := range inputs {
		workers.Go(func() error {
			defer watcher.Finished(input)
			watched := options
			watched.Progress = func(p plan.Progress) { watcher.Progressed(input, p) }
			solved, err := w.Solve(ctx, input, watched)
			attempts[i] = Attempt{input, solved, err}
			return nil
		})
	}
	_ = workers.Wait() // each error is in its attempt
	return attempts
}
