package search

import (
	"math"

	"github.com/capplan/capplan/solver/expansion/internal/dispatch"
	"github.com/capplan/capplan/solver/expansion/internal/simplex"
)

// CutKind classifies a cut.
type CutKind int

// The kinds of cut.
const (
	Optimality CutKind = iota // a plane under the cost of a period
	Gomory                    // from a row of the tableau
	Rounding                  // from a row of the model
	modelRow                  // not a cut
)

// relaxation is the linear program of a model, with the cuts found so far.
type relaxation struct {
	*Model
	lp        *simplex.LP
	rows      []lpRow // those of the program, which follow its columns' bounds
	estimates []estimate
	integers  []int32

	pool []*pooledCut // the cuts from integrality, in the program or not

	// slack is the cost that the periods together may be underestimated by.
	slack float64

	dispatcher dispatch.Dispatcher
	work       int64
	solves     int
	journal    journal
}

type lpRow struct {
	Row
	kind       CutKind
	pooled     *pooledCut
	isIntegral bool // its activity is whole in every solution
	lastActive int  // the solve
}

type pooledCut struct {
	Row
	kind CutKind
	isIn bool
	uses int
}

func newRelaxation(m *Model) *relaxation {
	n := len(m.Columns)
	cost, lo, hi := make([]float64, n), make([]float64, n), make([]float64, n)
	r := &relaxation{Model: m, estimates: make([]estimate, len(m.Periods))}
	for j, column := range m.Columns {
		cost[j], lo[j], hi[j] = column.Cost, column.Lo, column.Hi
		if column.Integer {
			r.integers = append(r.integers, int32(j))
		}
	}
	r.lp = simplex.New(cost, lo, hi)
	for _, row := range m.Rows {
		r.addRow(lpRow{Row: row, kind: modelRow, isIntegral: m.isIntegral(row)})
	}
	for i := range m.Periods {
		r.estimates[i].Period = &m.Periods[i]
	}
	return r
}

func (m *Model) isIntegral(row Row) bool {
	for _, t := range row.Terms {
		if !m.Columns[t.Index].Integer || t.Value != math.Round(t.Value) {
			return false
		}
	}
	return true
}

func (r *relaxation) addRow(row lpRow) {
	row.lastActive = r.solves
	r.rows = append(r.rows, row)
	r.lp.AddRow(row.Terms, row.Lo, row.Hi)
}

// Work returns a count of the arithmetic so far, which is the same on every run.
func (r *relaxation) Work() int64 { return r.work + r.lp.Work() + r.dispatcher.Work() }

func (r *relaxation) objective() float64 { return r.Constant + r.lp.Objective() }

// bound returns a cost that no solution within the current bounds is below.
func (r *relaxation) bound() float64 {
	bound, _ := r.lp.Bound()
	return r.Constant + bound
}

// solve optimises over all the cuts that are known, taking them into the program
// as it needs them. CutOff means that the bound, not just the objective, has reached
// the cutoff.
func (r *relaxation) solve(cutoff float64) simplex.Status {
	r.dropIdleRows()
	for {
		status := r.lp.Solve(cutoff-r.Constant, 10_000+20*len(r.Columns))
		if status == simplex.CutOff && r.bound() < cutoff {
			cutoff = math.Inf(1)
			continue
		}
		if status != simplex.Optimal || r.recallPlanes()+r.recallCuts() == 0 {
			return status
		}
	}
}

// dropIdleRows takes cuts out of the program when they have been idle for a while.
func (r *relaxation) dropIdleRows() {
	const patience = 8
	r.solves++
	n, idle := len(r.Columns), 0
	for i := len(r.Rows); i < len(r.rows); i++ {
		if r.lp.IsActive(n + i) {
			r.rows[i].lastActive = r.solves
		} else if r.solves-r.rows[i].lastActive > patience {
			idle++
		}
	}
	if idle > 10+(len(r.rows)-len(r.Rows))/4 {
		r.dropRows(patience / 2)
	}
}

// dropRows takes out the cuts that were last active more than so many solves ago.
func (r *relaxation) dropRows(patience int) {
	n := len(r.Columns)
	kept := r.rows[:0]
	r.lp.RemoveRows(func(i int) bool {
		row := r.rows[i-n]
		if row.kind == modelRow || r.lp.IsActive(i) || r.solves-row.lastActive <= patience {
			kept = append(kept, row)
			return false
		}
		if row.pooled != nil {
			row.pooled.isIn = false
		}
		return true
	})
	r.rows = kept
	r.work += int64(10 * len(kept))
}

// recallPlanes adds, for each period that the solution underestimates, the highest
// plane that is known. It returns how many it added.
func (r *relaxation) recallPlanes() (added int) {
	x := r.lp.X()
	for i := range r.estimates {
		e := &r.estimates[i]
		r.work += e.look(x)
		if e.highest == nil {
			continue
		}
		shortfall := (e.value+e.extra)/r.Money - x[e.Column]
		if shortfall*r.Columns[e.Column].Cost <= r.slack/float64(len(r.estimates)) {
			continue
		}
		if row := e.row(e.highest, x, r.Money); isViolated(row, x) {
			r.addRow(lpRow{Row: row, kind: Optimality})
			if e.use(e.highest) {
				r.journal.cuts = append(r.journal.cuts, Cut{r.journal.node, Optimality, e.Stage, shortfall * r.Money})
			}
			x = r.lp.X()
			added++
		}
	}
	return added
}

func isViolated(row Row, x []float64) bool {
	return row.Lo-simplex.Dot(row.Terms, x) > 3e-10*(1+math.Abs(row.Lo))
}

// recallCuts adds the pooled cuts that the solution violates.
func (r *relaxation) recallCuts() (added int) {
	for _, cut := range r.pool {
		if cut.isIn {
			continue
		}
		r.work += int64(len(cut.Terms))
		if cut.Lo-simplex.Dot(cut.Terms, r.lp.X()) > 1e-3 {
			cut.isIn = true
			cut.uses++
			r.addRow(lpRow{Row: cut.Row, kind: cut.kind, pooled: cut})
			added++
		}
	}
	return added
}

// price dispatches every period at the decisions in x, writes the costs into x, and
// returns the objective there.
func (r *relaxation) price(x []float64, tolerance float64) float64 {
	for i := range r.estimates {
		e := &r.estimates[i]
		p := e.price(&r.dispatcher, x, tolerance)
		x[e.Column] = (p.cost + e.extra) / r.Money
	}
	return r.cost(x)
}

func (r *relaxation) publish() {
	for i := range r.estimates {
		r.estimates[i].publish()
	}
}

// fractional appends the integer columns whose values are not whole.
func (r *relaxation) fractional(columns []int32) []int32 {
	x := r.lp.X()
	for _, j := range r.integers {
		if isFractional(x[j]) {
			columns = append(columns, j)
		}
	}
	return columns
}
