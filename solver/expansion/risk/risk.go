// Package risk defends an expansion plan: why each near-term decision is taken, what
// else comes close, and what is lost by not knowing the future.
//
// Each answer takes several solves, and each solve is proven only to a gap. So every
// figure is an interval, and every plan that one solve finds is offered to all the
// others, which keeps a restricted plan from ever seeming to beat the optimum.
package risk

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/list"
)

// DefaultTimeLimit is how long an assessment may take unless it is told otherwise.
const DefaultTimeLimit = 8 * time.Minute

// ErrNoPlan reports a result that has no plan to assess.
var ErrNoPlan = errors.New("the run has no plan to assess")

// Options steer the solves. The zero value is the default.
type Options struct {
	// Gap is what each solve aims at first. Those that leave a sign open go on to
	// finer gaps, for about as long again as the rest took.
	Gap float64

	// TimeLimit is for all the solves together, and is shared out among them. One
	// that is cut short leaves a wider interval.
	TimeLimit time.Duration

	// Solve does each solve, and is called from several goroutines at once. If it is
	// nil, a new expansion.Session does them.
	Solve func(context.Context, *expansion.Case, expansion.Request) (*expansion.Result, error)

	// Progress, if set, hears of each solve done, never concurrently. The total is an
	// estimate, which changes as the answers raise further questions.
	Progress func(done, total int)
}

// Assess weighs a verified result for case c. If ctx ends, it returns the context's
// error together with an assessment of what was done by then.
func Assess(ctx context.Context, c *expansion.Case, r *expansion.Result, options Options) (*expansion.Assessment, error) {
	if !r.Status.HasPlan() {
		return nil, ErrNoPlan
	}
	a := &assessor{inquiry: newInquiry(c, options), result: r, nearTerm: c.NearTerm(r.Plan)}
	a.hint = &r.Plan
	a.optimum.bound, a.optimum.isSolved = r.LowerBound.Or(0), true
	a.offer(newOutcome(r), nil)
	if err := a.run(ctx); err != nil {
		return nil, err
	}
	return a.assessment(), ctx.Err()
}

type assessor struct {
	*inquiry
	result   *expansion.Result
	nearTerm []expansion.Decision

	later, without []*question // parallel to nearTerm
	alternatives   *alternatives
	regret         *regret // nil if there is one future
}

// run asks in rounds: the regret matrix needs the plans for single futures, and the
// last two rounds go by the intervals of those before.
func (a *assessor) run(ctx context.Context) error {
	timeline, err := a.c.Timeline()
	if err != nil {
		return err
	}
	for _, d := range a.nearTerm {
		a.askWhy(d)
	}
	a.alternatives = newAlternatives(a.inquiry, timeline, a.nearTerm)
	restricted := slices.Concat([]*question{a.optimum}, a.later, a.without, a.alternatives.questions)
	if len(a.c.Futures) > 1 {
		a.regret = newRegret(a.inquiry, timeline, a.nearTerm)
		a.expected = len(restricted) + a.regret.mostSolves()
		if err := a.solveAll(ctx, a.regret.firstQuestions(), a.shareOfTimeLeft(0.25)); err != nil {
			return err
		}
		a.expected = a.regret.mostSolves()
	}
	if err := a.solveAll(ctx, restricted, a.shareOfTimeLeft(0.6)); err != nil {
		return err
	}

	a.expected = 0
	if a.regret != nil {
		if err := a.regret.fillMatrix(ctx, a.shareOfTimeLeft(0.7)); err != nil {
			return err
		}
	}
	if err := a.solveAll(ctx, a.alternatives.promising(), a.shareOfTimeLeft(0.3)); err != nil {
		return err
	}
	return a.tighten(ctx, a.openSigns)
}

func (a *assessor) askWhy(d expansion.Decision) {
	putOff, forgone := forgo(a.c, a.result.Plan, d)
	later := a.ask(a.whole, putOff, a.optimum)
	without := later
	if !slices.Equal(putOff, forgone) {
		without = a.ask(a.whole, forgone, later)
	}
	a.later, a.without = append(a.later, later), append(a.without, without)
}

func (a *assessor) openSigns() (signs []sign) {
	for _, q := range slices.Concat(a.later, a.without) {
		signs = append(signs, sign{a.extra(q), []*question{q, a.optimum}})
	}
	if a.regret != nil {
		signs = append(signs, a.regret.signs()...)
	}
	return signs
}

func (a *assessor) assessment() *expansion.Assessment {
	assessment := &expansion.Assessment{NearTermEnd: a.c.NearTermEnd(), ExpectedCost: a.result.ExpectedCost.Value}
	contenders := slices.Concat(a.alternatives.questions, a.later)
	if a.regret != nil {
		a.regret.report(assessment, a.result)
	}
	assessment.Optimum = a.optimum.finding().Interval
	if assessment.Optimum.Value < assessment.ExpectedCost*(1-expansion.ExactGap) {
		best := a.alternative(a.optimum)
		assessment.BestNearTerm, assessment.Added, assessment.Dropped = best.NearTerm, best.Added, best.Dropped
	}
	for i, d := range a.nearTerm {
		value := expansion.DecisionValue{Decision: d, Later: a.alternative(a.later[i]), Without: a.alternative(a.without[i])}
		assessment.Decisions = append(assessment.Decisions, value)
	}
	assessment.Alternatives = list.Map(a.alternatives.choose(contenders), a.alternative)
	assessment.Solves, assessment.Seconds = a.solves, time.Since(a.start).Seconds()
	assessment.IsComplete = !a.isCutShort
	return assessment
}

func (a *assessor) alternative(q *question) expansion.Alternative {
	alternative := expansion.Alternative{Extra: a.extra(q)}
	if q.best != nil {
		alternative.NearTerm = a.c.NearTerm(q.best.plan)
		alternative.Added = missingFrom(a.nearTerm, alternative.NearTerm)
		alternative.Dropped = missingFrom(alternative.NearTerm, a.nearTerm)
	}
	return alternative
}
