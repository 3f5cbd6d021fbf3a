package risk

import (
	"cmp"
	"math"
	"slices"
	"sync"
	"time"

	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/plan"
)

// rounding is the share of a cost or a size within which two of them are the same.
const rounding = 1e-9

// inquiry is a set of questions about one case, which share the plans that they find.
type inquiry struct {
	Options
	c     *expansion.Case
	start time.Time
	hint  *expansion.Plan // a good plan for every solve to start from, if there is one

	whole   *scope
	optimum *question // of the whole case, without restrictions

	mutex      sync.Mutex // guards the rest, and all questions, while solves run
	scopes     []*scope
	solves     int
	queued     int  // questions of this round that are not yet done
	expected   int  // solves that later rounds are likely to need
	isCutShort bool // a question was left without an answer
}

func newInquiry(c *expansion.Case, options Options) *inquiry {
	in := &inquiry{Options: options, c: c, start: time.Now()}
	in.Gap = max(cmp.Or(in.Gap, expansion.DefaultGap), expansion.ExactGap)
	in.TimeLimit = cmp.Or(in.TimeLimit, DefaultTimeLimit)
	if in.Solve == nil {
		in.Solve = expansion.NewSession().Solve
	}
	in.whole = in.addScope(c)
	in.optimum = in.ask(in.whole, nil, nil)
	return in
}

// scope is the case, or some of its futures as a case of their own.
type scope struct {
	c         *expansion.Case
	questions []*question
	outcomes  []*outcome // those that cover its futures
}

// addScope adds a case whose futures mean the same as those of their names elsewhere.
func (in *inquiry) addScope(c *expansion.Case) *scope {
	s := &scope{c: c}
	for _, other := range in.scopes {
		for _, o := range other.outcomes {
			if _, isCovered := s.cost(o); isCovered && !slices.Contains(s.outcomes, o) {
				s.outcomes = append(s.outcomes, o)
			}
		}
	}
	in.scopes = append(in.scopes, s)
	return s
}

// outcome is a plan for some futures, and its cost in each of them by name.
type outcome struct {
	plan  expansion.Plan
	costs map[string]float64
}

func newOutcome(r *expansion.Result) *outcome {
	o := &outcome{plan: r.Plan, costs: map[string]float64{}}
	for _, future := range r.Futures {
		o.costs[future.Future] = future.Cost
	}
	return o
}

// cost returns an outcome's expected cost, if it covers all the scope's futures.
func (s *scope) cost(o *outcome) (cost float64, isCovered bool) {
	for _, future := range s.c.AllFutures() {
		inFuture, isCovered := o.costs[future.Name]
		if !isCovered {
			return 0, false
		}
		cost += future.Probability * inFuture
	}
	return cost, true
}

// cut returns the part of a plan that is about the scope's futures.
func (s *scope) cut(p expansion.Plan) expansion.Plan {
	isOutside := func(name string) bool {
		return !slices.ContainsFunc(s.c.AllFutures(), func(f expansion.Future) bool { return f.Name == name })
	}
	return expansion.Plan{
		Orders:      slices.DeleteFunc(slices.Clone(p.Orders), func(o expansion.Order) bool { return isOutside(o.Future) }),
		Retirements: slices.DeleteFunc(slices.Clone(p.Retirements), func(r expansion.Retirement) bool { return isOutside(r.Future) }),
	}
}

// question asks for the least expected cost in a scope, under some restrictions.
type question struct {
	*scope
	restrictions []expansion.Restriction
	wider        *question // one that allows all that this does, or nil
	goal         float64   // the gap that its next solve aims at

	best      *outcome // nil until there is a plan
	bestCost  float64
	bound     float64 // infinite if there can be no plan
	conflicts []expansion.Conflict
	isSolved  bool
	ranOutIn  time.Duration // the time that its last solve had, if that was not enough
}

// ask adds a question, and answers it as well as the plans found so far can.
func (in *inquiry) ask(s *scope, restrictions []expansion.Restriction, wider *question) *question {
	q := &question{scope: s, restrictions: restrictions, wider: wider, goal: in.Gap, bestCost: math.Inf(1)}
	s.questions = append(s.questions, q)
	for _, o := range s.outcomes {
		cost, _ := s.cost(o)
		q.consider(o, cost, false)
	}
	return q
}

// offer lets every question try an outcome, which is known to answer its source.
func (in *inquiry) offer(o *outcome, source *question) {
	for _, s := range in.scopes {
		cost, isCovered := s.cost(o)
		if !isCovered {
			continue
		}
		s.outcomes = append(s.outcomes, o)
		for _, q := range s.questions {
			q.consider(o, cost, q == source)
		}
	}
}

// consider takes an outcome that is allowed and cheaper. The earlier one wins a tie,
// so a tie never shows as a change of plan.
func (q *question) consider(o *outcome, cost float64, isAllowed bool) {
	if cost < q.bestCost*(1-rounding) && (isAllowed || keeps(q.c, o.plan, q.restrictions)) {
		q.best, q.bestCost = o, cost
	}
}

// record takes in the result of solving a question.
func (in *inquiry) record(q *question, r *expansion.Result, limit time.Duration) {
	in.solves++
	q.bound = max(q.bound, r.LowerBound.Or(0))
	q.isSolved, q.ranOutIn = true, 0
	if r.StopReason != "" {
		q.ranOutIn = limit
	}
	switch {
	case r.Status.HasPlan():
		in.offer(newOutcome(r), q)
	case r.Status == plan.Infeasible && q.best == nil:
		q.bound, q.conflicts = math.Inf(1), r.Conflicts
	}
}

func (q *question) lowerBound() float64 {
	bound := q.bound
	if q.wider != nil {
		bound = max(bound, q.wider.lowerBound())
	}
	return min(bound, q.bestCost)
}

// gap is zero for a question that has no plan and can have none.
func (q *question) gap() float64 {
	switch bound := q.lowerBound(); {
	case bound == q.bestCost:
		return 0
	case q.best == nil:
		return 1
	default:
		return (q.bestCost - bound) / q.bestCost
	}
}

func (q *question) fails() bool { return math.IsInf(q.lowerBound(), 1) }

func (q *question) finding() expansion.Finding {
	switch {
	case q.fails():
		return expansion.Finding{Status: expansion.Fails}
	case q.gap() == 1 && (q.best == nil || !q.isSolved): // The plan of another question is all there is.
		return expansion.Finding{}
	case q.gap() <= expansion.ExactGap:
		return found(q.bestCost, q.bestCost)
	}
	return found(q.lowerBound(), q.bestCost)
}

// extra returns how much more than the optimum a question of the whole case costs.
func (in *inquiry) extra(q *question) expansion.Finding {
	return excess(q.finding(), in.optimum.finding())
}
