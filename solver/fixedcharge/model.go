package fixedcharge

import (
	"fmt"
	"math"
	"slices"

	"github.com/capplan/capplan/solver/lp"
	"github.com/capplan/capplan/solver/piecewise"
)

var inf = math.Inf(1)

// model is a problem made ready for search. It never changes, so workers share
// it. Row j of the LP is tender j, and the constraints follow.
type model struct {
	*Problem
	matrix    *lp.Matrix
	limits    []piecewise.Convex // the domain of each constraint
	menus     []piecewise.Menu
	functions []piecewise.Function
	roots     []*piecewise.Envelope
}

func newModel(p *Problem) (*model, error) {
	n := len(p.Tenders)
	m := &model{
		Problem:   p,
		limits:    make([]piecewise.Convex, len(p.Constraints)),
		menus:     make([]piecewise.Menu, n),
		functions: make([]piecewise.Function, n),
		roots:     make([]*piecewise.Envelope, n),
	}
	rows := make([][]Term, 0, n+len(p.Constraints))
	for _, t := range p.Tenders {
		rows = append(rows, t.Terms)
	}
	for i, c := range p.Constraints {
		rows, m.limits[i] = append(rows, c.Terms), c.domain(0)
	}
	m.matrix = lp.NewMatrix(p.Cost, rows)

	allowance := MaxPieces
	for j := range p.Tenders {
		if err := m.addFunction(j, allowance); err != nil {
			return nil, err
		}
		allowance -= len(m.functions[j])
	}
	return m, nil
}

// domain returns the activities that the constraint allows once it is relaxed
// by an amount.
func (c *Constraint) domain(relaxed float64) piecewise.Convex {
	switch c.Sense {
	case AtMost:
		return piecewise.Interval(-inf, c.RHS+relaxed)
	case AtLeast:
		return piecewise.Interval(c.RHS-relaxed, inf)
	default:
		return piecewise.Interval(c.RHS+relaxed, c.RHS+relaxed)
	}
}

// addFunction builds Ψ_j and its envelope.
func (m *model) addFunction(j, allowance int) error {
	t, floor := &m.Tenders[j], m.leastSupply(j)
	if floor == -inf && (len(t.Options) > 1 || t.Options[0].Size > 0) {
		return fmt.Errorf("%w: the supply of tender %d can fall without end, so it needs a floor, or one option of any size", ErrUnsupported, j)
	}
	var err error
	if m.menus[j], err = t.menu(floor, allowance); err == nil {
		m.functions[j], err = piecewise.Expect(&m.menus[j], t.Demand, floor, allowance)
	}
	if err != nil {
		return &TooLargeError{Tender: j}
	}
	m.roots[j] = m.functions[j].Envelope(0, len(m.functions[j])-1, nil)
	return nil
}

// leastSupply returns a bound below which χ_j cannot or may not go, or −∞.
func (m *model) leastSupply(j int) float64 {
	t, floor := &m.Tenders[j], 0.0
	if slices.ContainsFunc(t.Terms, func(t Term) bool { return t.Value < 0 }) {
		floor = m.minimise(t.Terms)
	}
	if t.Floor != nil {
		return max(floor, *t.Floor)
	}
	return floor
}

// minimise returns a lower bound on a sum of terms under the constraints.
func (m *model) minimise(terms []Term) float64 {
	cost := make([]float64, len(m.Cost))
	for _, t := range terms {
		cost[t.Column] = t.Value
	}
	rows, curves := make([][]Term, len(m.limits)), make([]*piecewise.Convex, len(m.limits))
	for i := range rows {
		rows[i], curves[i] = m.Constraints[i].Terms, &m.limits[i]
	}
	solver := lp.New(lp.NewMatrix(cost, rows), curves)
	switch solver.Solve(inf) {
	case lp.Optimal:
		return solver.Bound()
	case lp.Infeasible:
		return 0 // any bound holds
	default:
		return -inf
	}
}

// newSolver returns the LP of the root node.
func (m *model) newSolver() *lp.Solver {
	curves := make([]*piecewise.Convex, 0, len(m.roots)+len(m.limits))
	for _, e := range m.roots {
		curves = append(curves, &e.Convex)
	}
	for i := range m.limits {
		curves = append(curves, &m.limits[i])
	}
	return lp.New(m.matrix, curves)
}
