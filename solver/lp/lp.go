// Package lp solves linear programs whose rows have convex piecewise-linear costs:
//
//	minimise   c'x + Σ_r φ_r(s_r)
//	subject to s = Ax,  x ≥ 0
//
// An ordinary constraint is the φ that is zero on an interval. A set of cuts on
// one row's activity is one φ too, so cuts never enter the matrix.
//
// The method is the dual simplex. Each row has a price u_r, a slope of φ_r, and
// the prices always satisfy c + A'u ≥ 0. That condition does not involve φ, so
// a Solver carries on from its last basis when the curves change, and
//
//	Σ_r min_s (φ_r(s) − u_r·s)
//
// is a lower bound at every step. A row is either tight, with its activity at a
// vertex of φ_r and its price between the slopes there, or basic, with its
// activity on an edge and its price that edge's slope.
package lp

import (
	"math"

	"github.com/capplan/capplan/solver/piecewise"
)

// Status is the outcome of Solve.
type Status int

// The outcomes.
const (
	Optimal    Status = iota
	Infeasible        // no x keeps every row inside its curve's domain
	Unbounded         // the cost falls without end
	CutOff            // the bound reached the cutoff
	Stopped           // Interrupt asked to stop; the bound still holds
	Failed            // rounding errors defeated the method, even from a fresh start
)

// Tolerances apply to the scaled matrix, whose largest entries are near 1.
const (
	// noise is the size below which a computed entry is taken for zero.
	noise = 1e-13
	// minPivot is the smallest entry to pivot on.
	minPivot = 1e-9
	// primalShare and dualShare give the feasibility tolerances as shares of a
	// typical activity and a typical cost, so that units do not matter.
	primalShare = 1e-12
	dualShare   = 1e-11
	// maxPrimalTolerance keeps a violation well inside what piecewise.Covers forgives.
	maxPrimalTolerance = piecewise.Tolerance / 10
	// agreement is the relative difference allowed between two ways of
	// computing one number before the basis is factorised afresh.
	agreement = 1e-9
)

// Solver holds the state of the simplex method. It is not safe for concurrent use.
type Solver struct {
	// Interrupt, if set, is polled between pivots. It stops a solve by returning true.
	Interrupt func() bool

	matrix  *Matrix
	columns int32 // variables below this are columns, the others rows' activities
	rows    []row
	price   []float64
	basis   []basic
	value   []float64 // of the basic variables
	bound   float64   // the dual objective
	pivots  int
	stalled int  // pivots in a row that left the prices as they were
	warm    bool // the prices are dual feasible
	current bool // value matches the curves

	primalTolerance, dualTolerance float64

	file            etaFile
	factorizer      factorizer
	factored        int      // etas that the last factorisation made
	factoredEntries int      // and their entries
	history         []uint64 // a stamp for that factorisation and each update since
	stamps          uint64

	workspace
}

// basic is a position of the basis.
type basic struct {
	variable int32
	weight   float32 // dual steepest edge: the squared norm of this row of B⁻¹
	lo, hi   float64
}

// workspace is the memory that pivots reuse.
type workspace struct {
	direction, column, scratch      []float64
	directionSupport, columnSupport []int32
	weightOf                        []float32 // by variable, while the basis is reordered
	kinks                           []kink
	moves                           []entry
}

// New returns a solver with one curve for each row. It keeps the curves, which
// must not change while they are in use.
func New(a *Matrix, curves []*piecewise.Convex) *Solver {
	m, n := len(a.rows), len(a.cost)
	s := &Solver{
		matrix: a, columns: int32(n),
		rows: make([]row, m), basis: make([]basic, m),
		price: make([]float64, m), value: make([]float64, m),
		file:       etaFile{make([]eta, 0, m+maxUpdates), make([]entry, 0, 4*m)},
		history:    make([]uint64, 0, maxUpdates+1),
		factorizer: factorizer{count: make([]int32, m), sum: make([]int32, m)},
		workspace: workspace{
			direction: make([]float64, m), column: make([]float64, m), scratch: make([]float64, m),
			directionSupport: make([]int32, m), columnSupport: make([]int32, m),
			weightOf: make([]float32, n+m), kinks: make([]kink, 0, m), moves: make([]entry, 0, m),
		},
	}
	for r, curve := range curves {
		s.rows[r].curve = curve
	}
	s.chooseTolerances()
	return s
}

func (s *Solver) chooseTolerances() {
	var logSum, count int
	gentlest := math.Inf(1)
	for r := range s.rows {
		curve, scale := s.rows[r].curve, s.matrix.rows[r].scale
		last := len(curve.Vertices) - 1
		if x := curve.Vertices[last].X; x != 0 {
			logSum, count = logSum+exponent(x*scale), count+1
		}
		if slope := math.Abs(curve.SlopeBefore(last)); slope > 0 {
			gentlest = min(gentlest, slope/scale)
		}
	}
	s.primalTolerance = min(math.Ldexp(primalShare, logSum/max(count, 1)), maxPrimalTolerance)
	if s.matrix.typicalCost > 0 {
		gentlest = min(gentlest, s.matrix.typicalCost)
	}
	if math.IsInf(gentlest, 1) {
		gentlest = 1
	}
	s.dualTolerance = dualShare * gentlest
}

// SetCurve replaces the cost of a row.
func (s *Solver) SetCurve(r int, curve *piecewise.Convex) {
	if s.rows[r].curve == curve {
		return
	}
	s.rows[r].curve = curve
	if s.warm {
		s.reseat(r)
	}
}

// Bound returns a lower bound on the cost, which is the optimum after an
// Optimal solve.
func (s *Solver) Bound() float64 { return s.bound }

// Pivots returns the number of iterations since the solver was made.
func (s *Solver) Pivots() int { return s.pivots }

// Price returns the rate at which row r's curve charges for its activity. For a
// plain constraint, that is the saving from raising its bounds by one.
func (s *Solver) Price(r int) float64 { return s.price[r] * s.matrix.rows[r].scale }

// Activity returns the value of row r after an Optimal solve.
func (s *Solver) Activity(r int) float64 {
	row := &s.rows[r]
	if row.position == tight {
		return row.curve.Vertices[row.vertex].X
	}
	return s.value[row.position] / s.matrix.rows[r].scale
}

// ColumnCost returns c'x after an Optimal solve.
func (s *Solver) ColumnCost() float64 {
	sum := 0.0
	for p := range s.basis {
		if j := s.basis[p].variable; j < s.columns {
			sum += s.matrix.cost[j] * s.value[p]
		}
	}
	return sum
}

// AppendSolution appends the non-zero elements of x after an Optimal solve.
func (s *Solver) AppendSolution(x []Term) []Term {
	for p := range s.basis {
		if j := s.basis[p].variable; j < s.columns && s.value[p] > s.primalTolerance {
			x = append(x, Term{int(j), s.value[p] * s.matrix.colScale[j]})
		}
	}
	return x
}

// Degenerate reports whether a basic variable sits at one of its bounds, in
// which case the prices may not be the only optimal ones.
func (s *Solver) Degenerate() bool {
	for p, b := range s.basis {
		if s.value[p]-b.lo < piecewise.Tolerance || b.hi-s.value[p] < piecewise.Tolerance {
			return true
		}
	}
	return false
}

// Rounding returns how much rounding error Bound may hold.
func (s *Solver) Rounding() float64 {
	_, size := s.dualObjective()
	return noise * size
}
