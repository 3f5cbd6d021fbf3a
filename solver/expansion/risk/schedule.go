package risk

import (
	"context"
	"runtime"
	"slices"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/capplan/capplan/solver/expansion"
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

// queue hands out questions in order, each with a fair share of the time.
type queue struct {
	waiting  []*question
	futures  int // of those that wait
	left     int // questions not yet done
	workers  int
	deadline time.Time
}

func newQueue(questions []*question, deadline time.Time) *queue {
	queue := &queue{deadline: deadline}
	isQueued := map[*question]bool{}
	for _, q := range questions {
		if !isQueued[q] {
			isQueued[q] = true
			queue.waiting = append(queue.waiting, q)
			queue.futures += len(q.c.AllFutures())
		}
	}
	queue.left = len(queue.waiting)
	queue.workers = min(queue.left, runtime.GOMAXPROCS(0))
	return queue
}

// next returns a question and its time, which goes by its futures. What one solve
// does not use is left to those after it.
func (queue *queue) next() (*question, time.Duration) {
	q, left := queue.waiting[0], time.Until(queue.deadline)
	futures := len(q.c.AllFutures())
	share := float64(queue.workers*futures) / float64(queue.futures)
	queue.waiting = queue.waiting[1:]
	queue.futures -= futures
	return q, min(left, max(leastTimeASolve, time.Duration(share*float64(left))))
}

// solveAll solves each question to its goal, on all cores. Those that run out of time
// get a second try with what the others leave. When ctx ends or the deadline
// passes it stops without an error, and keeps what it has.
func (in *inquiry) solveAll(ctx context.Context, questions []*question, deadline time.Time) error {
	err := in.solveEach(ctx, newQueue(questions, deadline))
	if err == nil {
		ranOut := slices.DeleteFunc(slices.Clone(questions), func(q *question) bool { return q.ranOutIn == 0 })
		err = in.solveEach(ctx, newQueue(ranOut, deadline))
	}
	isUndone := func(q *question) bool { return q.gap() > q.goal && (!q.isSolved || q.best == nil) }
	in.isCutShort = in.isCutShort || slices.ContainsFunc(questions, isUndone)
	if ctx.Err() != nil {
		return nil //nolint:nilerr // Whatever a solve said of being interrupted, the caller reports that.
	}
	return err
}

func (in *inquiry) solveEach(ctx context.Context, queue *queue) error {
	workers, ctx := errgroup.WithContext(ctx)
	for range queue.workers {
		workers.Go(func() error { return in.work(ctx, queue) })
	}
	return workers.Wait()
}

// work solves questions from the queue. It tries again one that ran out of time only
// with twice as much. It holds the lock except while it solves.
func (in *inquiry) work(ctx context.Context, queue *queue) error {
	in.mutex.Lock()
	defer in.mutex.Unlock()
	for len(queue.waiting) > 0 && ctx.Err() == nil {
		q, limit := queue.next()
		if q.gap() <= q.goal || limit <= 2*q.ranOutIn {
			queue.left--
			continue
		}
		request := in.request(q, limit)
		in.mutex.Unlock()
		result, err := in.Solve(ctx, q.c, request)
		in.mutex.Lock()
		if err != nil {
			return err
		}
		in.record(q, result, limit)
		queue.left--
		if in.Progress != nil {
			in.Progress(in.solves, in.solves+queue.left+in.expected)
		}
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
