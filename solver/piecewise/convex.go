// Package piecewise builds the functions of one variable that fixed-charge
// recourse gives rise to.
//
// A Menu is g(d), the least cost of covering a shortfall d with whole units of
// new capacity. A Function is Ψ(χ) = E[g(ξ − χ)], the expected cost of
// covering a random demand ξ when χ is already supplied. An Envelope is the
// greatest Convex function below Ψ on a range of its pieces.
package piecewise

import (
	"math"
	"sort"
)

// Tolerance is the largest shortfall that counts as none. It absorbs the
// rounding in a sum of outputs, which must not trigger a fixed charge.
const Tolerance = 1e-6

// Covers reports whether supply meets demand. Every decision on whether a
// fixed charge is due goes through it.
func Covers(supply, demand float64) bool { return demand-supply <= Tolerance }

// Convex is a convex piecewise-linear function with at least one vertex. An
// infinite slope marks an end of its domain.
type Convex struct {
	Left     float64 // the slope before the first vertex, or −∞
	Vertices []Vertex
}

// Vertex is a corner of a Convex function.
type Vertex struct {
	X, Y  float64
	Slope float64 // after this vertex, or +∞
}

// Interval returns the function that is zero from lo to hi and undefined
// elsewhere. Either end may be infinite.
func Interval(lo, hi float64) Convex {
	wall := math.Inf(1)
	switch {
	case lo == -wall && hi == wall:
		return Convex{0, []Vertex{{}}}
	case lo == -wall:
		return Convex{0, []Vertex{{X: hi, Slope: wall}}}
	case hi == wall:
		return Convex{-wall, []Vertex{{X: lo}}}
	case lo == hi:
		return Convex{-wall, []Vertex{{X: lo, Slope: wall}}}
	}
	return Convex{-wall, []Vertex{{X: lo}, {X: hi, Slope: wall}}}
}

// SlopeBefore returns the slope that leads up to vertex v.
func (c *Convex) SlopeBefore(v int) float64 {
	if v == 0 {
		return c.Left
	}
	return c.Vertices[v-1].Slope
}

// Support returns the first vertex at which a line of the given slope touches
// the function from below: the minimiser of c(x) − slope·x.
func (c *Convex) Support(slope float64) int {
	return sort.Search(len(c.Vertices)-1, func(v int) bool { return c.Vertices[v].Slope >= slope })
}

// Edge returns the last vertex at or before x, or −1 if there is none.
func (c *Convex) Edge(x float64) int {
	return sort.Search(len(c.Vertices), func(v int) bool { return c.Vertices[v].X > x }) - 1
}

// At returns the value at x, or at the nearest end of the domain.
func (c *Convex) At(x float64) float64 {
	edge := c.Edge(x)
	v, slope := c.Vertices[max(edge, 0)], c.SlopeBefore(edge+1)
	if math.IsInf(slope, 0) {
		return v.Y
	}
	return v.Y + slope*(x-v.X)
}
