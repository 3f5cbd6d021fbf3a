package study

import (
	"cmp"
	"context"
	"errors"
	"runtime"
	"slices"
	"time"

	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/plan"
)

// ExpansionSolver does one solve of an expansion case. It is called from several
// goroutines at once, as expansion.Session.Solve may be.
type ExpansionSolver = func(context.Context, *expansion.Case, expansion.Request) (*expansion.Result, error)

// question asks for the least present value of a case under some restrictions. It
// gathers what all its solves have shown.
type question struct {
	c            *expansion.Case
	restrictions []expansion.Restriction

	cost mixtureCost
	best *expansion.Result // nil until there is a plan
}

func newQuestion(c *expansion.Case, restrictions ...expansion.Restriction) *question {
	return &question{c: c, restrictions: restrictions, cost: mixtureCost{obstacle: plan.MixtureUnsolved}}
}

// solve solves the question once more, starting from its own best plan and from others.
func (q *question) solve(ctx context.Context, solver ExpansionSolver, options plan.Options, starts []expansion.Plan) error {
	if q.best != nil {
		starts = append([]expansion.Plan{q.best.Plan}, starts...)
	}
	result, err := solver(ctx, q.c, expansion.Request{Options: options, Starts: starts, Restrictions: q.restrictions, Brief: true})
	if err == nil {
		q.record(result)
	}
	return err
}

// record takes in a result. The earlier plan wins a tie, so that none shows as a change.
func (q *question) record(r *expansion.Result) {
	switch {
	case !r.Status.HasPlan() && q.best == nil:
		q.cost = costOf(&plan.Result{Status: r.Status})
	case !r.Status.HasPlan():
	default:
		optimum := r.Optimum()
		lower := max(optimum.Low, q.cost.lower)
		q.offer(r)
		q.cost.lower, q.cost.proven = min(lower, q.cost.upper), q.cost.proven || r.Status == plan.Optimal
	}
}

// offer takes a plan that is known to answer the question, if it is the cheapest so far.
func (q *question) offer(r *expansion.Result) {
	if r == nil || q.best != nil && !isCheaper(r.ExpectedCost.Value, q.cost.upper) {
		return
	}
	q.best, q.cost.upper, q.cost.obstacle = r, r.ExpectedCost.Value, ""
	q.cost.lower = min(q.cost.lower, q.cost.upper)
}

// isCheaper reports whether one cost is below another by more than an exact proof allows.
func isCheaper(a, b float64) bool { return a < b*(1-expansion.ExactGap) }

func (q *question) isExact() bool {
	return q.cost.obstacle == "" && q.cost.lower == q.cost.upper || q.cost.obstacle == plan.MixtureInfeasible || q.cost.obstacle == plan.Unmixable
}

// excess returns how much more the question's answer costs than that of a wider
// one, which allows all that it does and has been offered its plan.
func (q *question) excess(wider *question) expansion.Finding {
	switch q.cost.obstacle {
	case plan.MixtureInfeasible:
		return expansion.Finding{Status: expansion.Fails}
	case plan.MixtureUnsolved, plan.Unmixable:
		return expansion.Finding{}
	}
	above := func(cost, least float64) float64 {
		if isCheaper(least, cost) {
			return cost - least
		}
		return 0
	}
	return expansion.Finding{Status: expansion.Found, Interval: expansion.Interval{
		Value: above(q.cost.upper, wider.cost.upper), Low: above(q.cost.lower, wider.cost.upper), High: above(q.cost.upper, wider.cost.lower),
	}}
}

// bench solves many questions on all cores, within one time limit.
type bench struct {
	BridgeOptions
	deadline    deadline
	starts      []expansion.Plan
	done, total int
}

func newBench(options BridgeOptions, starts ...expansion.Plan) *bench {
	b := &bench{BridgeOptions: options, deadline: deadlineIn(options.TimeLimit), starts: starts}
	b.Gap = max(cmp.Or(b.Gap, expansion.DefaultGap), expansion.ExactGap)
	if b.Solve == nil {
		b.Solve = expansion.NewSession().Solve
	}
	return b
}

// solveAll solves to a gap those of the questions that are still open.
func (b *bench) solveAll(ctx context.Context, questions []*question, gap float64, limit time.Duration) error {
	questions = slices.DeleteFunc(slices.Clone(questions), (*question).isExact)
	b.total += len(questions)
	until, threads := deadlineIn(limit), max(1, runtime.GOMAXPROCS(0)/max(1, len(questions)))
	err := inParallel(ctx, len(questions), func(ctx context.Context, i int) (none struct{}, err error) {
		err = questions[i].solve(ctx, b.Solve, plan.Options{Gap: gap, TimeLimit: until.evenShare(len(questions) - i), Threads: threads}, b.starts)
		if errors.Is(err, plan.ErrUnsupported) && questions[i].best == nil {
			questions[i].cost.obstacle, err = plan.Unmixable, nil
		}
		return none, err
	}, func(int, struct{}) error {
		b.done++
		if b.Progress != nil {
			b.Progress(b.done, b.total)
		}
		return nil
	})
	return cmp.Or(ctx.Err(), err)
}
