package risk_test

import (
	"context"
	"errors"
	"flag"
	"math"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/expansion/expansiontest"
	"github.com/capplan/capplan/solver/expansion/internal/oracle"
	"github.com/capplan/capplan/solver/expansion/risk"
	"github.com/capplan/capplan/solver/plan"
)

var seedFactor = flag.Uint64("more", 1, "try this many times as many seeded cases")

// seeds returns how many cases a test tries.
func seeds(usual uint64) uint64 {
	if testing.Short() {
		return usual / 4
	}
	return usual * *seedFactor
}

var exact = risk.Options{Gap: expansion.ExactGap}

func solve(t testing.TB, c *expansion.Case) *expansion.Result {
	t.Helper()
	r, err := expansion.Solve(t.Context(), c, plan.Options{Gap: expansion.ExactGap})
	if err != nil {
		t.Fatalf("%s: %v", c.Name, err)
	}
	return r
}

func assess(t testing.TB, c *expansion.Case, r *expansion.Result, options risk.Options) *expansion.Assessment {
	t.Helper()
	a, err := risk.Assess(t.Context(), c, r, options)
	if err != nil {
		t.Fatalf("%s: %v", c.Name, err)
	}
	return a
}

// examiner holds an assessment's figures against those of every plan.
type examiner struct {
	*testing.T
	*oracle.Oracle
	c       *expansion.Case
	plan    expansion.Plan
	optimum float64

	// Without isExact, an interval need only hold the true figure. With mayLack, a
	// figure may be missing.
	isExact, mayLack bool
}

func newExaminer(t *testing.T, c *expansion.Case, p expansion.Plan) *examiner {
	o := oracle.New(c)
	return &examiner{T: t, Oracle: o, c: c, plan: p, optimum: o.Optimum(nil)}
}

func (e *examiner) slack() float64 { return 3*expansion.ExactGap*e.optimum + 1e-3 }

func (e *examiner) check(what string, got expansion.Finding, want float64) {
	e.Helper()
	isRight := got.Status == expansion.Found && 0 <= got.Low && got.Low <= got.Value && got.Value <= got.High &&
		got.Low-e.slack() <= want && want <= got.High+e.slack() && (got.IsExact() || !e.isExact)
	if !isRight && (got.Status != expansion.Fails || !math.IsInf(want, 1)) && (got.Status != expansion.NotWorkedOut || !e.mayLack) {
		e.Errorf("%s, %s: got %+v, want %v", e.c.Name, what, got, want)
	}
}

// holding allows the paths whose decisions up to a year are just those given.
func (e *examiner) holding(decisions []expansion.Decision, until int) oracle.Rule {
	return func(_ int, path oracle.Path) bool {
		count := 0
		has := func(d expansion.Decision) bool {
			count++
			return slices.ContainsFunc(decisions, func(held expansion.Decision) bool { held.Units = 0; return held == d })
		}
		for y, orders := range path.OrderedMW {
			for k, mw := range orders {
				d := expansion.Decision{Year: e.c.FirstYear + y, Candidate: e.c.Candidates[k].Name, MW: mw}
				if mw > 0 && d.Year <= until && !has(d) {
					return false
				}
			}
		}
		for i, year := range path.ClosedIn {
			if year != 0 && year <= until && !has(expansion.Decision{Year: year, Plant: e.c.Plants[i].Name, MW: e.c.Plants[i].CapacityMW}) {
				return false
			}
		}
		return count == len(decisions)
	}
}

// forgoing allows the paths that go without a decision of the plan for so many years.
func (e *examiner) forgoing(d expansion.Decision, years int) oracle.Rule {
	var planned []oracle.Path
	for s := range e.c.AllFutures() {
		planned = append(planned, e.Path(e.plan, s))
	}
	if d.Plant != "" {
		subject := e.c.Plants[slices.IndexFunc(e.c.Plants, func(p expansion.Plant) bool { return p.Name == d.Plant })]
		return func(s int, path oracle.Path) bool {
			for i, p := range e.c.Plants {
				was, is, isTwin := planned[s].ClosedIn[i], path.ClosedIn[i], p.Name != d.Plant
				p.Name = d.Plant
				isTooSoon := !isTwin || was == 0 || was > d.Year && is < was
				if p == subject && is != 0 && is < d.Year+years && isTooSoon {
					return false
				}
			}
			return true
		}
	}
	k := slices.IndexFunc(e.c.Candidates, func(k expansion.Candidate) bool { return k.Name == d.Candidate })
	life, first := e.c.Candidates[k].LifeYears, d.Year-e.c.FirstYear
	return func(s int, path oracle.Path) bool {
		for y := first; y < min(first+min(years, life), e.c.Years()-e.c.Candidates[k].LeadYears); y++ {
			fewerMW := 0.0
			for ordered := max(0, y-life+1); ordered <= y; ordered++ {
				fewerMW += planned[s].OrderedMW[ordered][k] - path.OrderedMW[ordered][k]
			}
			if fewerMW < d.MW {
				return false
			}
		}
		return true
	}
}

func (e *examiner) checkAll(a *expansion.Assessment) {
	e.Helper()
	e.check("the optimum", expansion.Finding{Status: expansion.Found, Interval: a.Optimum}, e.optimum)
	for _, d := range a.Decisions {
		e.check("later "+d.Candidate+d.Plant, d.Later.Extra, e.Optimum(e.forgoing(d.Decision, 1))-e.optimum)
		e.check("without "+d.Candidate+d.Plant, d.Without.Extra, e.Optimum(e.forgoing(d.Decision, 99))-e.optimum)
	}
	for _, alternative := range a.Alternatives {
		e.check("an alternative", alternative.Extra, e.Optimum(e.holding(alternative.NearTerm, a.NearTermEnd))-e.optimum)
		if alternative.Extra.Value > expansion.AlternativeMargin*a.Optimum.Value || len(alternative.Added)+len(alternative.Dropped) == 0 {
			e.Errorf("%s: %+v is no alternative", e.c.Name, alternative)
		}
	}
	if len(e.c.Futures) < 2 {
		return
	}
	var best []float64
	waitAndSee := 0.0
	for s, future := range a.Futures {
		best = append(best, e.Least(map[int]float64{s: 1}, nil))
		e.check("the best for "+future.Future, future.Best, best[s])
		waitAndSee += future.Probability * best[s]
	}
	e.check("wait and see", a.WaitAndSee, waitAndSee)
	e.check("EVPI", a.EVPI, e.optimum-waitAndSee)
	for _, row := range a.Regret {
		rule := e.holding(row.NearTerm, a.NearTermEnd)
		expected := e.Optimum(rule)
		e.check("a row's cost", row.ExpectedCost, expected)
		e.check("a row's regret", row.ExpectedRegret, expected-waitAndSee)
		if row.IsForMean {
			e.check("VSS", a.VSS, expected-e.optimum)
		}
		e.checkCells(row, rule, best)
	}
}

// checkCells asks of a future that is known right after the near term that its cell be
// its own optimum. Any other can do no better than that.
func (e *examiner) checkCells(row expansion.Strategy, rule oracle.Rule, best []float64) {
	e.Helper()
	worst, after := 0.0, e.c.NearTermEnd()+1
	for s, future := range e.c.Futures {
		alone, sharing := e.Least(map[int]float64{s: 1}, rule), map[int]float64{}
		for other := range e.c.Futures {
			if e.c.Decider(other, after) == e.c.Decider(s, after) && !math.IsInf(e.Least(map[int]float64{other: 0}, rule), 1) {
				sharing[other] = 0
			}
		}
		switch cell := row.Regrets[s]; {
		case len(sharing) <= 1 || math.IsInf(alone, 1):
			e.check("the regret in "+future.Name, cell, alone-best[s])
		case cell.Status == expansion.Fails && !math.IsInf(e.Least(sharing, rule), 1),
			cell.Status == expansion.Found && cell.High < alone-best[s]-e.slack():
			e.Errorf("%s: the regret in %s is %+v, but with foresight it is %v", e.c.Name, future.Name, cell, alone-best[s])
		}
		if e.isExact && slices.Contains(row.ForFutures, future.Name) && alone > best[s]+e.slack() {
			e.Errorf("%s: the plan for %s costs %v there, not %v", e.c.Name, future.Name, alone, best[s])
		}
		if future.Probability > 0 {
			worst = max(worst, row.Regrets[s].Value)
		}
	}
	if row.WorstRegret.Status != row.ExpectedRegret.Status || row.WorstRegret.Status == expansion.Found && row.WorstRegret.Value != worst {
		e.Errorf("%s: the worst of %+v is not %+v", e.c.Name, row.Regrets, row.WorstRegret)
	}
}

func TestEveryFigureMatchesEnumeration(t *testing.T) {
	t.Parallel()
	seen := map[string]int{}
	for seed := range max(80, seeds(80)) { // fewer would hold no row that fails
		c := expansiontest.Tiny(seed)
		r := solve(t, c)
		if !r.Status.HasPlan() {
			continue
		}
		a, e := assess(t, c, r, exact), newExaminer(t, c, r.Plan)
		e.isExact = true
		e.checkAll(a)
		if !a.IsComplete || a.BestNearTerm != nil || len(a.Regret) > 0 && !a.Regret[0].IsAssessed {
			t.Errorf("%s: got %+v", c.Name, a)
		}
		seen["decisions"] += len(a.Decisions)
		seen["alternatives"] += len(a.Alternatives)
		for _, row := range a.Regret {
			seen["rows that are "+string(row.ExpectedCost.Status)]++
		}
	}
	if len(seen) != 4 || min(seen["decisions"], seen["alternatives"]) == 0 {
		t.Errorf("the cases had too little to check: %v", seen)
	}
}

// sloppy solves as badly as its gap allows: it gives away half of it on the bound, and
// settles for a start that is within the other half.
func sloppy(ctx context.Context, c *expansion.Case, request expansion.Request) (*expansion.Result, error) {
	gap := request.Gap
	request.Gap = expansion.ExactGap
	r, err := expansion.NewSession().Solve(ctx, c, request)
	if err != nil || !r.Status.HasPlan() || gap <= expansion.ExactGap {
		return r, err
	}
	bound := r.LowerBound.Value * (1 - gap/2)
	for _, start := range request.Starts {
		if worse, err := expansion.Price(c, start); err == nil && request.Restrictions == nil && worse.ExpectedCost.Value*(1-gap) <= bound {
			r = worse
		}
	}
	r.Status, r.LowerBound = plan.Optimal, plan.Some(bound)
	return r, nil
}

func TestIntervalsHoldTheTruthAndSignsGetSettled(t *testing.T) {
	t.Parallel()
	wide := 0
	for seed := range seeds(40) {
		c := expansiontest.Tiny(seed)
		r := solve(t, c)
		if !r.Status.HasPlan() {
			continue
		}
		r.LowerBound.Value *= 0.9
		a := assess(t, c, r, risk.Options{Gap: 0.2, Solve: sloppy})
		a.Alternatives = nil // Whether they are within the margin is all that is asked of those.
		newExaminer(t, c, r.Plan).checkAll(a)
		for _, d := range a.Decisions {
			if d.Later.Extra.IsTooClose() || d.Without.Extra.IsTooClose() {
				t.Errorf("%s: %+v was left too close to call", c.Name, d)
			}
			if !d.Later.Extra.IsExact() {
				wide++
			}
		}
	}
	if wide == 0 {
		t.Error("every figure was solved exactly, though most signs need no such thing")
	}
}

func TestAnInterruptionKeepsWhatIsDone(t *testing.T) {
	t.Parallel()
	for seed := range seeds(40) {
		c := expansiontest.Tiny(seed)
		r := solve(t, c)
		if !r.Status.HasPlan() {
			continue
		}
		ctx, cancel := context.WithCancel(t.Context())
		options, heard := exact, 0
		var solves atomic.Int64
		options.Solve = func(ctx context.Context, c *expansion.Case, request expansion.Request) (*expansion.Result, error) {
			if solves.Add(1) > int64(seed%8) {
				cancel()
				return nil, ctx.Err()
			}
			return expansion.NewSession().Solve(ctx, c, request)
		}
		options.Progress = func(done, total int) {
			if heard++; done != heard || total < done {
				t.Errorf("%s: heard of %d of %d after %d solves", c.Name, done, total, heard)
			}
		}
		a, err := risk.Assess(ctx, c, r, options)
		if isCut := ctx.Err() != nil; a == nil || errors.Is(err, context.Canceled) != isCut || a.IsComplete == isCut || a.Solves != heard {
			t.Fatalf("%s: got %+v and %v after %d solves", c.Name, a, err, heard)
		}
		cancel()
		e := newExaminer(t, c, r.Plan)
		e.mayLack = true
		a.Alternatives = nil
		e.checkAll(a)
	}
}

func TestHindsightMatchesEnumeration(t *testing.T) {
	t.Parallel()
	regretted := 0
	for seed := range seeds(60) {
		old, now := expansiontest.Tiny(seed), expansiontest.Tiny(seed)
		now.Candidates[0].FOMPerMW *= 3
		now.UnservedCost /= 10
		now.Plants[0].CapacityMW *= []float64{1, 0.5, 2}[seed%3]
		r := solve(t, old)
		e := newExaminer(t, now, expansion.Plan{})
		if !r.Status.HasPlan() || math.IsInf(e.optimum, 1) {
			continue
		}
		h, err := risk.Hindsight(t.Context(), old, r.Plan, now, exact)
		if err != nil {
			t.Fatal(err)
		}
		e.isExact = true
		want := e.Optimum(e.holding(now.NearTerm(r.Plan), old.NearTermEnd()))
		e.check("the old plan", h.PlanCost, want)
		e.check("the best plan", h.BestCost, e.optimum)
		e.check("the regret", h.Regret, want-e.optimum)
		if math.IsInf(want, 1) != (len(h.Obstacles) > 0) {
			t.Errorf("%s: the plan costs %v, with the obstacles %q", now.Name, want, h.Obstacles)
		}
		if h.Regret.Value > 0 {
			regretted++
		}
	}
	if regretted == 0 {
		t.Error("no plan was regretted")
	}
}
