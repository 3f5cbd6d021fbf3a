package risk

import (
	"context"
	"runtime"
	"slices"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/list"
)

const (
	// leastTimeASolve keeps a long queue from starving each solve of its first plan.
	leastTimeASolve = time.Second
	// leastTimeToTighten is for an inquiry whose first answers came at once.
	leastTimeToTighten = 2 * time.Second
)

// shareOfTimeLeft returns the moment at which a share of the time left will be spent.
func (in *inquiry) shareOfTimeLeft(share float64) time.Time {
	left := in.TimeLimit - time.Since(in.start)
	return time.Now().Add(time.Duration(share * float64(left)))
}

// solveAll solves each question to its goal, on all cores. Those that run out of time
// get a second try with what the others leave. When ctx ends or the deadline
// passes it stops without an error, and keeps what it has.
func (in *inquiry) solveAll(ctx context.Context, questions []*question, deadline time.Time) error {
	err := in.solveEach(ctx, list.Unique(questions), deadline)
	if err == nil {
		ranOut := slices.DeleteFunc(slices.Clone(questions), func(q *question) bool { return q.ranOutIn == 0 })
		err = in.solveEach(ctx, list.Unique(ranOut), deadline)
	}
	isUndone := func(q *question) bool { return q.gap() > q.goal && (!q.isSolved || q.best == nil) }
	in.isCutShort = in.isCutShort || slices.ContainsFunc(questions, isUndone)
	if ctx.Err() != nil {
		return nil //nolint:nilerr // Whatever a solve said of being interrupted, the caller reports that.
	}
	return err
}

// solveEach starts the questions in order. Each has a share of the time left that goes
// by its futures, so what one solve does not use is left to those after it.
func (in *inquiry) solveEach(ctx context.Context, questions []*question, deadline time.Time) error {
	cores, waitingFutures := min(len(questions), runtime.GOMAXPROCS(0)), 0
	for _, q := range questions {
		waitingFutures += len(q.c.AllFutures())
	}
	in.queued = len(questions)
	workers, ctx := errgroup.WithContext(ctx)
	workers.SetLimit(cores)
	for _, q := range questions {
		futures := len(q.c.AllFutures())
		share := float64(cores*futures) / float64(waitingFutures)
		waitingFutures -= futures
		workers.Go(func() error {
			left := time.Until(deadline)
			return in.solve(ctx, q, min(left, max(leastTimeASolve, time.Duration(share*float64(left)))))
		})
	}
	return workers.Wait()
}

// solve solves a question that is short of its goal. It tries again one that ran out of
// time only with twice as much. It holds the lock except while it solves.
func (in *inquiry) solve(ctx context.Context, q *question, limit time.Duration) error {
	in.mutex.Lock()
	defer in.mutex.Unlock()
	if ctx.Err() != nil || q.gap() <= q.goal || limit <= 2*q.ranOutIn {
		in.queued--
		return ctx.Err()
	}
	request := in.request(q, limit)
	in.mutex.Unlock()
	result, err := in.Solve(ctx, q.c, request)
	in.mutex.Lock()
	if err != nil {
		return err
	}
	in.record(q, result, limit)
	in.queued--
	if in.Progress != nil {
		in.Progress(in.solves, in.solves+in.queued+in.expected)
	}
	return nil
}

func (in *inquiry) request(q *question, limit time.Duration) expansion.Request {
	request := expansion.Request{Options: expansion.DefaultOptions(), Restrictions: q.restrictions, Brief: true}
	request.Gap, request.TimeLimit = q.goal, limit
	request.Threads, request.LogLimit = 1, 0
	if q.best != nil {
		request.Starts = append(request.Starts, q.cut(q.best.plan))
	}
	if in.hint != nil {
		request.Starts = append(request.Starts, q.cut(*in.hint))
	}
	return request
}

// sign is a difference of which it matters whether it is zero, and the questions
// that it comes from.
type sign struct {
	expansion.Finding
	questions []*question
}

// tighten solves again, to finer and finer gaps, whatever leaves a sign open. It
// takes at most as long again as the inquiry has taken so far.
func (in *inquiry) tighten(ctx context.Context, signs func() []sign) error {
	elapsed := time.Since(in.start)
	deadline := time.Now().Add(min(max(elapsed, leastTimeToTighten), in.TimeLimit-elapsed))
	for ctx.Err() == nil && time.Now().Before(deadline) {
		before := in.solves
		if err := in.solveAll(ctx, in.aimFiner(signs()), deadline); err != nil {
			return err
		}
		if in.solves == before {
			break
		}
	}
	in.isCutShort = in.isCutShort || ctx.Err() != nil
	return nil
}

// aimFiner sets a finer goal for each question behind an open sign, and returns them.
// Half the difference is fine enough, but no goal is more than ten times finer.
func (in *inquiry) aimFiner(signs []sign) (questions []*question) {
	for _, s := range signs {
		if s.Status != expansion.Found || !s.IsTooClose() {
			continue
		}
		enough := s.Value / in.optimum.bestCost / 2
		for _, q := range s.questions {
			gap := q.gap()
			if gap > expansion.ExactGap && !slices.Contains(questions, q) {
				q.goal = max(expansion.ExactGap, gap/10, min(gap/2, enough))
				questions = append(questions, q)
			}
		}
	}
	return questions
}
