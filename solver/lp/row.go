package lp

import (
	"math"

	"github.com/capplan/capplan/solver/piecewise"
)

// tight is the position of a row that is not in the basis.
const tight = -1

// row says where on its curve a row sits.
//
// A basic row whose price is no slope of its curve, as happens when the curve
// is replaced, is pinned: it sits on an edge of no length at the vertex that
// supports its price. That keeps the basis dual feasible, and the row leaves it
// as soon as its activity is elsewhere.
type row struct {
	curve    *piecewise.Convex
	position int32
	vertex   int32 // of a tight row; for a basic one, the left end of its edge, or −1
	pinned   bool

	// For a tight row: its activity and the range of its price, both scaled.
	activity, minPrice, maxPrice float64
}

// reseat finds the place on row r's curve that its price belongs to.
func (s *Solver) reseat(r int) {
	row, scale := &s.rows[r], s.matrix.rows[r].scale
	price, slack := s.price[r]*scale, s.dualTolerance*scale
	v := row.curve.Support(price)
	before, after := row.curve.SlopeBefore(v), row.curve.Vertices[v].Slope
	s.current = false
	if price < before-slack || price > after+slack {
		s.warm = false // the price would send the activity to infinity
	}
	if row.position == tight {
		s.tighten(r, int32(v))
		return
	}
	row.vertex, row.pinned = int32(v), before < price && price < after
	if price <= before && price < after {
		row.vertex--
	}
	s.setBounds(r)
}

// tighten puts row r at a vertex of its curve.
func (s *Solver) tighten(r int, v int32) {
	row, scale := &s.rows[r], s.matrix.rows[r].scale
	row.position, row.vertex, row.pinned = tight, v, false
	row.activity = row.curve.Vertices[v].X * scale
	row.minPrice, row.maxPrice = row.curve.SlopeBefore(int(v))/scale, row.curve.Vertices[v].Slope/scale
}

// setBounds gives a basic row the ends of its edge as bounds.
func (s *Solver) setBounds(r int) {
	row := &s.rows[r]
	b := &s.basis[row.position]
	if row.pinned {
		b.lo = row.curve.Vertices[row.vertex].X * s.matrix.rows[r].scale
		b.hi = b.lo
	} else {
		b.lo, b.hi = s.reach(r, row.vertex), s.reach(r, row.vertex+1)
	}
}

// reach returns the scaled activity at the end of an edge of row r, where the
// vertex v may lie just off the curve.
//
// A row without negative entries cannot fall below zero, so a curve that starts
// there needs no bound. Leaving it out keeps an unused row in the basis, where
// it costs no pivots.
func (s *Solver) reach(r int, v int32) float64 {
	vertices, row := s.rows[r].curve.Vertices, &s.matrix.rows[r]
	switch {
	case v < 0:
		return math.Inf(-1)
	case int(v) == len(vertices):
		return math.Inf(1)
	case v == 0 && vertices[0].X == 0 && !row.negative && math.IsInf(s.rows[r].curve.Left, 0):
		return math.Inf(-1)
	}
	return vertices[v].X * row.scale
}

// dualObjective returns Σ min (φ(s) − u·s), and the size of its terms, which
// says how many of its digits are good.
func (s *Solver) dualObjective() (sum, size float64) {
	for r := range s.rows {
		row := &s.rows[r]
		v := &row.curve.Vertices[max(row.vertex, 0)]
		charge := s.Price(r) * v.X
		sum += v.Y - charge
		size += math.Abs(v.Y) + math.Abs(charge)
	}
	return sum, size
}
