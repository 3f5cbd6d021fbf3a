package workbench

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"sync"
	"time"

	"github.com/capplan/capplan/reports"
	"github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
	"github.com/capplan/capplan/store"
)

// whatIfName is the name that a what-if has until it is saved as a variant.
const whatIfName = "What-if"

// trialRounds are the ever harder tries at an expansion case's what-if. The first gives
// a plan while a hand is still on the slider, and the others tighten its proof.
var trialRounds = []plan.Options{
	{Gap: 5e-3, TimeLimit: 600 * time.Millisecond},
	{Gap: expansion.DefaultGap, TimeLimit: 3 * time.Second},
	{Gap: 1e-4, TimeLimit: 10 * time.Second},
	{Gap: expansion.ExactGap, TimeLimit: 30 * time.Second},
}

// Trials answers what-ifs on one version, and stores nothing. It remembers enough to
// make the next answer quick, and is safe for concurrent use.
type Trials struct {
	Stored
	session *expansion.Session

	mu       sync.Mutex
	base     *Solved // of the version as it stands; nil until it has been tried
	last     Solved  // of an expansion case
	lastEdit string
}

// Trial is the answer to a what-if.
type Trial struct {
	Document *document.Document // It opens with a notice of how much is proven.

	// NextRound is the round that could tighten the proof, or zero if none could.
	NextRound int
}

// Trials prepares what-ifs on a version. Those of an expansion case start from the
// plan of its newest run, if it has one.
func (w *Workbench) Trials(ctx context.Context, c Stored) (*Trials, error) {
	t := &Trials{Stored: c, session: expansion.NewSession()}
	if !c.Expansion {
		return t, nil
	}
	run, err := w.store.LatestRun(ctx, c.Version)
	if errors.Is(err, store.ErrNotFound) || err == nil && !run.Status.HasPlan() {
		return t, nil
	} else if err != nil {
		return nil, err
	}
	solved, err := w.verified(ctx, run)
	t.base = &solved
	return t, err
}

// Try solves the version with some edits. A one-year case gets one round, of the given
// length. An expansion case has rounds of its own, which count from zero.
func (t *Trials) Try(ctx context.Context, edits []schema.Edit, round int, oneYearLimit time.Duration) (Trial, error) {
	edited, err := schema.Apply(t.Content, edits...)
	if err != nil {
		return Trial{}, err
	}
	if c, ok := edited.(*expansion.Case); ok {
		return t.tryExpansion(ctx, c, edits, min(max(round, 0), len(trialRounds)-1))
	}
	solved, err := tryOneYear(ctx, edited, oneYearLimit)
	if err != nil {
		return Trial{}, err
	}
	var base plan.Optional
	if len(edits) > 0 && solved.Run.Proven() {
		base = t.optimum(ctx, oneYearLimit)
	}
	return Trial{Document: reports.TrialDocument(edited.(*plan.Case), solved.Run, t.Version, base)}, nil
}

func tryOneYear(ctx context.Context, c schema.Case, limit time.Duration) (Solved, error) {
	options := plan.DefaultOptions()
	options.TimeLimit, options.LogLimit = limit, 0
	solved, err := solveVerified(ctx, c, plan.Version{Case: whatIfName}, options)
	return solved, cmp.Or(err, ctx.Err())
}

// optimum returns the cost of a one-year version as it stands, if that is quickly proven.
func (t *Trials) optimum(ctx context.Context, limit time.Duration) plan.Optional {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.base == nil {
		solved, err := tryOneYear(ctx, t.Content, limit)
		if err != nil {
			return plan.Optional{} // The answer stands without it.
		}
		t.base = &solved
	}
	if !t.base.Run.Proven() {
		return plan.Optional{}
	}
	return t.base.Run.ExpectedCost
}

func (t *Trials) tryExpansion(ctx context.Context, c *expansion.Case, edits []schema.Edit, round int) (Trial, error) {
	request := expansion.Request{Options: trialRounds[round], Brief: true}
	request.Threads = runtime.GOMAXPROCS(0)
	var known []*expansion.Result // for these very edits
	t.mu.Lock()
	if t.last.Expansion != nil {
		request.Starts = append(request.Starts, t.last.Expansion.Plan)
		if t.lastEdit == fmt.Sprint(edits) {
			known = append(known, t.last.Expansion)
		}
	}
	var base *expansion.Result
	if t.base != nil {
		base = t.base.Expansion
		request.Starts = append(request.Starts, base.Plan)
	}
	t.mu.Unlock()
	if len(edits) == 0 && base != nil {
		known, base = append(known, base), nil
	}

	result, err := t.session.Solve(ctx, c, request)
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return Trial{}, err
	}
	result = tightest(result, known)
	solved := Solved{Case: c, Run: &plan.Run{Result: result.Totals()}, Expansion: result}
	if result.Status.HasPlan() {
		t.remember(solved, edits)
	}
	next := nextRound(result, round)
	return Trial{manyYears{c}.report(solved).TrialDocument(t.Version, base, next > 0), next}, nil
}

func (t *Trials) remember(solved Solved, edits []schema.Edit) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.last, t.lastEdit = solved, fmt.Sprint(edits)
	if len(edits) == 0 {
		t.base = &solved
	}
}

// tightest joins the cheapest plan of some results for one case with their highest
// bound, so that no round shows less than an earlier one did.
func tightest(result *expansion.Result, others []*expansion.Result) *expansion.Result {
	best, bound := *result, result.LowerBound
	for _, other := range others {
		if !best.Status.HasPlan() || other.ExpectedCost.Value < best.ExpectedCost.Value {
			best = *other
		}
		if other.LowerBound.Value > bound.Value {
			bound = other.LowerBound
		}
	}
	if !best.Status.HasPlan() || !bound.Set {
		return &best
	}
	best.LowerBound = plan.Some(min(bound.Value, best.ExpectedCost.Value))
	best.Gap = plan.Gap(best.LowerBound, best.ExpectedCost)
	if best.Gap.Value <= trialRounds[0].Gap { // It is proven that far, even if this round aimed closer.
		best.Status, best.StopReason = plan.Optimal, ""
	}
	return &best
}

// nextRound returns the first later round that aims at a closer gap than a result has.
func nextRound(result *expansion.Result, round int) int {
	for next := round + 1; next < len(trialRounds) && result.Status != plan.Infeasible; next++ {
		if trialRounds[next].Gap < result.Gap.Or(1) {
			return next
		}
	}
	return 0
}
