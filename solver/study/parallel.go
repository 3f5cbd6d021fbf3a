package study

import (
	"context"
	"runtime"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"
)

// inParallel does n tasks on all cores, and hands each outcome to keep, one at a
// time and in any order. It stops at the first error, or when ctx ends.
func inParallel[T any](ctx context.Context, n int, do func(context.Context, int) (T, error), keep func(int, T) error) error {
	workers, ctx := errgroup.WithContext(ctx)
	workers.SetLimit(runtime.GOMAXPROCS(0))
	var keeping sync.Mutex
	for i := range n {
		workers.Go(func() error {
			if err := ctx.Err(); err != nil {
				return err
			}
			outcome, err := do(ctx, i)
			if err != nil {
				return err
			}
			keeping.Lock()
			defer keeping.Unlock()
			return keep(i, outcome)
		})
	}
	return workers.Wait()
}

// within ends a context after a time limit, unless that is zero.
func within(ctx context.Context, limit time.Duration) (context.Context, context.CancelFunc) {
	if limit == 0 {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, limit)
}
