package workbench

import (
	"context"
	"fmt"
	"runtime"
	"sync"
	"time"

	"golang.org/x/sync/semaphore"

	"github.com/capplan/capplan/cmd/internal/version"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
)

// Solve solves a stored version and stores the run. Cancelling ctx during the
// search is no error: the best plan so far is stored, marked as unproven.
func (w *Workbench) Solve(ctx context.Context, input plan.Version, options plan.Options) (Solved, error) {
	c, warnings, err := w.Content(ctx, input)
	if err != nil {
		return Solved{}, err
	}
	s, err := solveVerified(ctx, c, input, options)
	if err != nil {
		return Solved{}, err
	}
	s.Run.Warnings = warnings
	return s, modelOf(c).save(ctx, w.store, s)
}

// solveVerified returns a run that is yet to be stored.
func solveVerified(ctx context.Context, c schema.Case, input plan.Version, options plan.Options) (Solved, error) {
	startedAt := time.Now()
	s, err := modelOf(c).solve(ctx, options)
	if err != nil {
		return Solved{}, err
	}
	if err := modelOf(c).verify(s); err != nil {
		return Solved{}, fmt.Errorf("the plan failed its final check and was not stored, which is a fault in capplan: %w", err)
	}
	options.Progress = nil
	s.Run.Input, s.Run.Options = input, options
	s.Run.Program, s.Run.StartedAt = version.String(), startedAt
	return s, nil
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
// order. It asks optionsFor how to solve each. One failure does not stop the others.
// Once ctx is cancelled, the versions not yet begun get its error.
func (w *Workbench) SolveAll(ctx context.Context, inputs []plan.Version, optionsFor func(plan.Version) plan.Options, watcher Watcher) []Attempt {
	attempts := make([]Attempt, len(inputs))
	cores := runtime.GOMAXPROCS(0)
	free := semaphore.NewWeighted(int64(cores))
	var workers sync.WaitGroup
	for i, input := range inputs {
		options := optionsFor(input)
		options.Progress = func(p plan.Progress) { watcher.Progressed(input, p) }
		needed := int64(min(max(options.Threads, 1), cores))
		if err := free.Acquire(ctx, needed); err != nil {
			attempts[i] = Attempt{Input: input, Err: err}
			continue
		}
		workers.Go(func() {
			defer free.Release(needed)
			defer watcher.Finished(input)
			solved, err := w.Solve(ctx, input, options)
			attempts[i] = Attempt{input, solved, err}
		})
	}
	workers.Wait()
	return attempts
}
