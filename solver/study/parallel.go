package study

import (
	"context"
	"math"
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

// deadline is when some solves must be over. The zero deadline is none.
type deadline struct{ time.Time }

// deadlineIn returns the end of a time limit that starts now. A limit of zero is none.
func deadlineIn(limit time.Duration) deadline {
	if limit == 0 {
		return deadline{}
	}
	return deadline{time.Now().Add(limit)}
}

// atMost returns the deadline, brought forward if more than a time limit is left.
func (d deadline) atMost(limit time.Duration) deadline {
	if sooner := time.Now().Add(limit); d.IsZero() || sooner.Before(d.Time) {
		return deadline{sooner}
	}
	return d
}

// share returns a part of the time that is left as a time limit, which is zero only
// if there is no deadline.
func (d deadline) share(part float64) time.Duration {
	if d.IsZero() {
		return 0
	}
	return max(time.Duration(part*float64(time.Until(d.Time))), time.Nanosecond)
}

// evenShare returns the time limit of the next of some solves, which start in order
// on all cores. Each gets an even share of what is left when it starts, so that one
// hard solve cannot starve the rest.
func (d deadline) evenShare(waiting int) time.Duration {
	rounds := math.Ceil(float64(waiting) / float64(runtime.GOMAXPROCS(0)))
	return d.share(1 / rounds)
}
