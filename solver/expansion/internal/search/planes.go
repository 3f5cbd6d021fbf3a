package search

import (
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/capplan/capplan/solver/expansion/internal/dispatch"
	"github.com/capplan/capplan/solver/expansion/internal/parallel"
	"github.com/capplan/capplan/solver/expansion/internal/simplex"
)

var dispatchers = sync.Pool{New: func() any { return new(dispatch.Dispatcher) }}

// roughly is the tolerance of a dispatch far from the optimum.
const roughly = 1e-3

// recallPlanes adds, for each period that the solution underestimates, the highest
// plane that is known. It returns how many it added.
func (r *relaxation) recallPlanes() (added int) {
	for i := range r.estimates {
		e, x := &r.estimates[i], r.lp.X()
		r.work += e.look(x)
		if e.highest == nil {
			continue
		}
		shortfall := (e.value+e.extra)/r.Money - x[e.Column]
		if shortfall*r.Columns[e.Column].Cost <= r.slack/float64(len(r.estimates)) {
			continue
		}
		row := e.row(e.highest, x, r.Money)
		if row.Lo-simplex.Dot(row.Terms, x) <= 2*simplex.Tolerance(row.Lo) { // the program would not notice
			continue
		}
		r.addCut(&cut{Row: row, kind: Optimality})
		if e.use(e.highest) {
			r.journal.cuts = append(r.journal.cuts, Cut{r.journal.node, Optimality, e.Stage, shortfall * r.Money})
		}
		added++
	}
	return added
}

// price dispatches every period at the decisions in x, writes the costs into x, and
// returns the objective there. If the context ends first, that is +Inf.
func (r *relaxation) price(x []float64, tolerance float64) float64 {
	var work atomic.Int64
	var isCutShort atomic.Bool
	parallel.For(r.threads, len(r.estimates), func(_, i int) {
		if r.ctx.Err() != nil {
			isCutShort.Store(true)
			return
		}
		d := dispatchers.Get().(*dispatch.Dispatcher)
		defer dispatchers.Put(d)
		e, before := &r.estimates[i], d.Work()
		x[e.Column] = (e.price(d, x, tolerance).cost + e.extra) / r.Money
		work.Add(d.Work() - before)
	})
	r.dispatchWork += work.Load()
	if isCutShort.Load() {
		return math.Inf(1)
	}
	return r.cost(x)
}

// converge adds planes until the program is within a relative gap of its true optimum,
// or it has used its rounds. It returns the cheapest point that it priced.
//
// Each round prices a point halfway between the program's solution and that cheapest
// one, which damps the swings of plain cutting planes (in-out separation). When the bound
// stalls, it prices the solution itself.
func (r *relaxation) converge(gap float64, rounds int, cutoff float64, afterRound func()) (best []float64, cost float64) {
	cost = math.Inf(1)
	last := math.Inf(-1)
	for range rounds {
		if r.solve(cutoff) != simplex.Optimal || cost-r.objective() <= max(gap*cost, 2*r.slack) && best != nil {
			break
		}
		x, tolerance := slices.Clone(r.lp.X()), roughly
		if best != nil {
			tolerance = min(tolerance, 0.1*(cost-r.objective())/cost)
		}
		if isRising := r.objective()-last > 0.02*(cost-last); best != nil && isRising {
			for j := range x {
				x[j] = (x[j] + best[j]) / 2
			}
		}
		last = r.objective()
		if priced := r.price(x, max(tolerance, r.tolerance)); priced < cost {
			best, cost = x, priced
		}
		if r.ctx.Err() != nil {
			break
		}
		if afterRound != nil {
			afterRound()
		}
	}
	return best, cost
}

// publish hands the planes that are new to their operations. No relaxation may be running.
func (r *relaxation) publish() {
	for i := range r.estimates {
		r.estimates[i].publish()
	}
}
