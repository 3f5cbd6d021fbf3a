// Package simplex solves linear programs that keep gaining and losing rows:
//
//	minimise   c'x
//	subject to lo_i ≤ a_i'x ≤ hi_i
//
// The first n constraints are the bounds of the n columns, which must be finite.
// The others are rows.
//
// The method is the dual simplex on a basis of n active constraints, rather than
// on one with a slack for each row. So a row that is not active comes and goes
// without touching the factorisation, which suits cutting planes. Finite bounds
// make any basis dual feasible once each constraint is on the side that its
// multiplier asks for, so there is no first phase.
//
// Tolerances are absolute. The caller scales rows so that their largest entries
// are near 1, and costs likewise.
package simplex

import "math"

// Status is the outcome of Solve.
type Status int

// The outcomes. Bound is valid after every one of them.
const (
	Optimal    Status = iota
	Infeasible        // proven, rounding included
	CutOff            // the objective reached the cutoff
	Unfinished        // the pivots allowed ran out
)

// Term is one entry of a sparse vector.
type Term struct {
	Index int32
	Value float64
}

// Dot returns the product of a sparse and a dense vector.
func Dot(terms []Term, x []float64) float64 {
	sum := 0.0
	for _, t := range terms {
		sum += t.Value * x[t.Index]
	}
	return sum
}

// inactive is the position of a constraint that is not in the basis.
const inactive = -1

// LP is a linear program and the state of its solution. It is not safe for
// concurrent use.
type LP struct {
	cost    []float64
	terms   [][]Term // by constraint
	columns [][]Term // the same entries by column, indexed by constraint
	state
	factors factors

	pivots int
	work   int64
	random uint64

	// Memory that pivots reuse. The first three are by position in the basis.
	tableau, direction, overlap vector
	change                      vector // by constraint
	support                     []int32
	basisRows                   [][]Term
	spareBasis                  []active
	blockers                    []blocker
	overlapByColumn, reduced    []float64
}

// state is all that a pivot changes, besides the factors.
type state struct {
	lo, hi, activity []float64 // by constraint; the first n activities are x
	weight           []float64 // dual steepest edge: 1 + the squared norm of the tableau row
	position         []int32
	suspects         bitset // a superset of the violated constraints

	basis     []active
	objective float64
	travel    float64 // how far the solution has moved since its activities were computed
}

// active is a constraint that is held at one of its ends.
type active struct {
	constraint int32
	side       float64 // +1 at the lower end and −1 at the upper
	multiplier float64 // of the same sign as side
}

// New returns a program without rows.
func New(cost, lo, hi []float64) *LP {
	n := len(cost)
	lp := &LP{
		cost: cost, columns: make([][]Term, n), random: 1,
		tableau: newVector(n), direction: newVector(n), overlap: newVector(n),
		overlapByColumn: make([]float64, n), reduced: make([]float64, n),
	}
	lp.activity = make([]float64, 0, 2*n)
	units := make([]Term, n)
	for j := range units {
		units[j] = Term{int32(j), 1}
		lp.addConstraint(units[j:j+1], lo[j], hi[j], lo[j], 2)
	}
	lp.Crash(nil)
	return lp
}

// AddRow adds a constraint and returns its index. It keeps terms.
func (lp *LP) AddRow(terms []Term, lo, hi float64) int {
	lp.addConstraint(terms, lo, hi, Dot(terms, lp.activity), lp.exactWeight(terms))
	return len(lp.terms) - 1
}

func (lp *LP) addConstraint(terms []Term, lo, hi, activity, weight float64) {
	i := int32(len(lp.terms))
	lp.terms = append(lp.terms, terms)
	lp.lo = append(lp.lo, lo)
	lp.hi = append(lp.hi, hi)
	lp.activity = append(lp.activity, activity)
	lp.weight = append(lp.weight, weight)
	lp.position = append(lp.position, inactive)
	lp.suspects.grow(i + 1)
	lp.suspects.add(i)
	lp.change.grow(i + 1)
	for _, t := range terms {
		lp.columns[t.Index] = append(lp.columns[t.Index], Term{i, t.Value})
	}
}

// RemoveRows removes the rows from first on that drop picks, none of which may be
// active. The others keep their order and close up.
func (lp *LP) RemoveRows(first int, drop func(constraint int) bool) {
	lp.truncateColumns(first)
	kept := first
	for i := kept; i < len(lp.terms); i++ {
		if drop(i) {
			continue
		}
		lp.terms[kept], lp.position[kept] = lp.terms[i], lp.position[i]
		lp.lo[kept], lp.hi[kept] = lp.lo[i], lp.hi[i]
		lp.activity[kept], lp.weight[kept] = lp.activity[i], lp.weight[i]
		if p := lp.position[i]; p != inactive {
			lp.basis[p].constraint = int32(kept)
		}
		for _, t := range lp.terms[kept] {
			lp.columns[t.Index] = append(lp.columns[t.Index], Term{int32(kept), t.Value})
		}
		kept++
	}
	lp.truncate(kept)
}

// SetBounds changes the ends of a constraint.
func (lp *LP) SetBounds(constraint int, lo, hi float64) {
	lp.lo[constraint], lp.hi[constraint] = lo, hi
	lp.suspects.add(int32(constraint))
}

// Bounds returns the ends of a constraint.
func (lp *LP) Bounds(constraint int) (lo, hi float64) { return lp.lo[constraint], lp.hi[constraint] }

// Terms returns the entries of a constraint.
func (lp *LP) Terms(constraint int) []Term { return lp.terms[constraint] }

// X returns the current solution, in memory that the next change overwrites.
func (lp *LP) X() []float64 { return lp.activity[:len(lp.cost)] }

// Activity returns the value of a constraint at X.
func (lp *LP) Activity(constraint int) float64 { return lp.activity[constraint] }

// IsActive reports whether a constraint is in the basis.
func (lp *LP) IsActive(constraint int) bool { return lp.position[constraint] != inactive }

// Multiplier returns the rate at which the objective rises with the active end of
// a constraint. For a column, that is its reduced cost.
func (lp *LP) Multiplier(constraint int) float64 {
	if p := lp.position[constraint]; p != inactive {
		return lp.basis[p].multiplier
	}
	return 0
}

// Objective returns c'x. It guides a search, but only Bound proves anything.
func (lp *LP) Objective() float64 { return lp.objective }

// Pivots returns the number of iterations so far.
func (lp *LP) Pivots() int { return lp.pivots }

// Work returns a count of the arithmetic so far, which is the same on every run.
func (lp *LP) Work() int64 { return lp.work + lp.factors.work }

// end returns the value at which an active constraint is held. A row that lacks
// the end on its side is held at the one that the columns' bounds imply.
func (lp *LP) end(a active) float64 {
	end := lp.lo[a.constraint]
	if a.side < 0 {
		end = lp.hi[a.constraint]
	}
	if !math.IsInf(end, 0) {
		return end
	}
	end = 0
	for _, t := range lp.terms[a.constraint] {
		if t.Value*a.side > 0 {
			end += t.Value * lp.lo[t.Index]
		} else {
			end += t.Value * lp.hi[t.Index]
		}
	}
	return end
}
