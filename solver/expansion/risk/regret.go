package risk

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/list"
)

// regret works out the matrix of near-term plans by futures.
//
// After the near term a plan adapts as the futures become known, with no more
// foresight than the case allows. So no row's expected regret is below the value of
// perfect information, which is that of the best near term.
type regret struct {
	*inquiry
	nearTerm []expansion.Decision
	branches [][]int
	parts    map[string]*scope // by their futures

	alone []*question // by future

	// The mean case is solved freely and with the plan's own near term, which is
	// preferred if it does as well.
	mean, meanHeld *question

	rows []*row
}

// row is one near-term plan.
type row struct {
	expansion.Strategy
	restrictions []expansion.Restriction
	cells        []*question // by future: the question whose scope it is in
	offeredCost  float64     // of the last whole plan that was made of the cells
}

func newRegret(in *inquiry, timeline *expansion.Timeline, nearTerm []expansion.Decision) *regret {
	r := &regret{inquiry: in, nearTerm: nearTerm, parts: map[string]*scope{}}
	var all []int
	for s := range in.c.Futures {
		all = append(all, s)
		r.alone = append(r.alone, in.ask(r.part([]int{s}), nil, nil))
	}
	r.branches = branches(in.c, all)
	for _, branch := range r.branches {
		r.part(branch)
	}
	mean := in.addScope(meanCase(in.c, timeline))
	r.meanHeld = in.ask(mean, in.c.Hold(nearTerm, in.c.NearTermEnd()), nil)
	r.mean = in.ask(mean, nil, nil)
	return r
}

func (r *regret) part(futures []int) *scope {
	key := fmt.Sprint(futures)
	if r.parts[key] == nil {
		r.parts[key] = r.addScope(branchCase(r.c, futures))
	}
	return r.parts[key]
}

func (r *regret) firstQuestions() []*question {
	return append(slices.Clone(r.alone), r.meanHeld, r.mean)
}

func (r *regret) mostSolves() int { return (len(r.alone) + 2) * len(r.branches) }

// rowFor returns the row of some near-term decisions, which it adds if need be.
func (r *regret) rowFor(decisions []expansion.Decision) *row {
	for _, row := range r.rows {
		if slices.EqualFunc(row.NearTerm, decisions, isSame) {
			return row
		}
	}
	added := &row{restrictions: r.c.Hold(decisions, r.c.NearTermEnd()), cells: make([]*question, len(r.alone))}
	added.NearTerm = decisions
	r.rows = append(r.rows, added)
	return added
}

// isNearlySolved reports whether a question's plan can be called the best for it. If
// its solve was stopped too early for that, the assessment is incomplete.
func (r *regret) isNearlySolved(q *question) bool {
	isNear := q.gap() <= max(r.Gap, screeningGap)
	r.isCutShort = r.isCutShort || !isNear
	return isNear && q.best != nil
}

func (r *regret) addRows() {
	r.rowFor(r.nearTerm).IsAssessed = true
	switch {
	case !r.isNearlySolved(r.mean):
	case r.meanHeld.bestCost <= r.mean.bestCost*(1+expansion.ExactGap):
		r.rows[0].IsForMean = true
	default:
		r.rowFor(r.c.NearTerm(r.mean.best.plan)).IsForMean = true
	}
	for s, q := range r.alone {
		if r.isNearlySolved(q) {
			row := r.rowFor(r.c.NearTerm(q.best.plan))
			row.ForFutures = append(row.ForFutures, r.c.Futures[s].Name)
		}
	}
}

// askCells asks what a row costs in each of some groups of futures.
func (r *regret) askCells(row *row, groups [][]int) (questions []*question) {
	for _, futures := range groups {
		var wider *question
		if len(futures) == 1 {
			wider = r.alone[futures[0]]
		}
		q := r.ask(r.part(futures), row.restrictions, wider)
		questions = append(questions, q)
		for _, s := range futures {
			row.cells[s] = q
		}
	}
	return questions
}

// fillMatrix solves each row in each branch. Where a branch fails, it tries each of its
// futures alone to find those that are to blame, and then plans for the rest together.
func (r *regret) fillMatrix(ctx context.Context, deadline time.Time) error {
	r.addRows()
	var questions []*question
	for _, row := range r.rows {
		questions = append(questions, r.askCells(row, r.branches)...)
	}
	if err := r.solveAll(ctx, questions, deadline); err != nil {
		return err
	}

	failed := map[*row][]int{}
	questions = nil
	for _, row := range r.rows {
		for s, q := range row.cells {
			if q.fails() && len(q.c.Futures) > 1 {
				failed[row] = append(failed[row], s)
				questions = append(questions, r.askCells(row, [][]int{{s}})...)
			}
		}
	}
	if err := r.solveAll(ctx, questions, r.shareOfTimeLeft(0.3)); err != nil {
		return err
	}

	questions = nil
	for _, row := range r.rows {
		rest := slices.DeleteFunc(failed[row], func(s int) bool { return row.cells[s].fails() })
		groups := slices.DeleteFunc(branches(r.c, rest), func(futures []int) bool { return len(futures) == 1 })
		questions = append(questions, r.askCells(row, groups)...)
	}
	err := r.solveAll(ctx, questions, r.shareOfTimeLeft(0.3))
	r.offerRows()
	return err
}

// offerRows joins each row's cells into a plan for the whole case, and offers that.
func (r *regret) offerRows() {
	for _, row := range r.rows {
		cost := r.expectedCost(row)
		if cost.Status != expansion.Found || cost.Value == row.offeredCost {
			continue
		}
		row.offeredCost = cost.Value
		whole := &outcome{costs: map[string]float64{}}
		for s, q := range row.cells {
			part := r.alone[s].cut(q.best.plan)
			whole.plan.Orders = append(whole.plan.Orders, part.Orders...)
			whole.plan.Retirements = append(whole.plan.Retirements, part.Retirements...)
			whole.costs[r.c.Futures[s].Name] = q.best.costs[r.c.Futures[s].Name]
		}
		r.offer(whole, nil)
	}
}

// costs returns what a row's best plans cost in each future. A branch's gap is known
// only for the mean of its futures, so each of them is given all of it.
func (r *regret) costs(row *row) (costs []expansion.Finding) {
	for s, q := range row.cells {
		cost := q.finding()
		if cost.Status == expansion.Found {
			inFuture := q.best.costs[r.c.Futures[s].Name]
			cost = found(inFuture-(cost.High-cost.Low), inFuture)
		}
		costs = append(costs, cost)
	}
	return costs
}

func (r *regret) expectedCost(row *row) expansion.Finding {
	cost := expectation(r.c.Futures, r.costs(row))
	cost.Low = min(cost.High, max(cost.Low, r.optimum.lowerBound()))
	return cost
}

func (r *regret) bestCosts() []expansion.Finding { return list.Map(r.alone, (*question).finding) }

func (r *regret) waitAndSee() expansion.Finding { return expectation(r.c.Futures, r.bestCosts()) }

// signs are those of the values of perfect information and of planning for the spread.
func (r *regret) signs() []sign {
	r.offerRows()
	optimum := r.optimum.finding()
	signs := []sign{{excess(optimum, r.waitAndSee()), append(slices.Clone(r.alone), r.optimum)}}
	for _, row := range r.rows {
		if row.IsForMean {
			signs = append(signs, sign{excess(r.expectedCost(row), optimum), append(slices.Clone(row.cells), r.optimum)})
		}
	}
	return signs
}

func (r *regret) report(a *expansion.Assessment, result *expansion.Result) {
	r.offerRows()
	best, optimum := r.bestCosts(), r.optimum.finding()
	for s, future := range result.Futures {
		a.Futures = append(a.Futures, expansion.Foresight{FutureCost: future, Best: best[s]})
	}
	a.WaitAndSee = r.waitAndSee()
	a.EVPI = excess(optimum, a.WaitAndSee)
	for _, row := range r.rows {
		row.Costs, row.ExpectedCost = r.costs(row), r.expectedCost(row)
		for s, cost := range row.Costs {
			row.Regrets = append(row.Regrets, excess(cost, best[s]))
		}
		row.ExpectedRegret = excess(row.ExpectedCost, a.WaitAndSee)
		row.WorstRegret = worst(r.c.Futures, row.Regrets)
		a.Regret = append(a.Regret, row.Strategy)
		if row.IsForMean {
			a.MeanPlan, a.VSS = row.ExpectedCost, excess(row.ExpectedCost, optimum)
		}
	}
}
