package piecewise

import (
	"cmp"
	"math"
	"slices"
	"sort"
)

// Outcome is one possible demand.
type Outcome struct {
	Demand      float64 `json:"xi"`
	Probability float64 `json:"p"`
}

// Piece is a stretch on which a Function is linear. It is closed on the left
// and open on the right, where the next piece begins.
type Piece struct {
	From  float64 // −∞ for a first piece without a floor
	Start float64 // the value at From
	End   float64 // the limit at the right end
	Slope float64
}

// Function is the expected cost Ψ of covering what a given supply leaves open.
// It is piecewise linear and non-increasing, drops wherever a fixed charge is
// saved, and is zero on its last piece.
type Function []Piece

// Expect returns Ψ for supplies from floor upwards, which may be −∞. The menu
// must reach the largest demand less floor.
func Expect(menu *Menu, outcomes []Outcome, floor float64, maxPieces int) (Function, error) {
	count := 1
	for _, o := range outcomes {
		count += menu.segmentsBelow(o, floor)
	}
	if count > maxPieces {
		return nil, ErrTooManyPieces
	}

	// Each piece begins life as a breakpoint, with End holding the drop there
	// and Slope the change of slope on crossing it leftwards.
	f := append(make(Function, 0, count), Piece{From: floor})
	for _, o := range outcomes {
		for i, s := range menu.segments[:menu.segmentsBelow(o, floor)] {
			drop, steeper := menu.cost(s, s.from), menu.options[s.option].Variable
			if i > 0 {
				before := menu.segments[i-1]
				drop -= menu.cost(before, s.from)
				steeper -= menu.options[before.option].Variable
			}
			f = append(f, Piece{From: o.Demand - s.from, End: o.Probability * max(drop, 0), Slope: -o.Probability * steeper})
		}
	}
	slices.SortFunc(f, func(a, b Piece) int { return cmp.Compare(a.From, b.From) })
	f = f.mergeBreakpoints()
	f.accumulate()
	return f, nil
}

// segmentsBelow counts the segments that an outcome can reach from floor.
func (m *Menu) segmentsBelow(o Outcome, floor float64) int {
	if o.Probability == 0 || o.Demand <= floor+samePoint {
		return 0
	}
	later := m.segments[1:]
	return 1 + sort.Search(len(later), func(i int) bool { return o.Demand-later[i].from <= floor+samePoint })
}

// mergeBreakpoints joins breakpoints that coincide.
func (f Function) mergeBreakpoints() Function {
	merged := f[:1]
	for _, next := range f[1:] {
		if last := &merged[len(merged)-1]; next.From-last.From < samePoint {
			last.End += next.End
			last.Slope += next.Slope
		} else {
			merged = append(merged, next)
		}
	}
	return merged
}

// accumulate turns breakpoints into pieces. It works leftwards from zero, so
// that values are sums of positive terms and lose no digits.
func (f Function) accumulate() {
	value, slope := 0.0, 0.0
	for k := len(f) - 1; k >= 0; k-- {
		drop, change := f[k].End, f[k].Slope
		f[k].End, f[k].Slope = value, slope
		if slope < 0 {
			value -= slope * (f[k+1].From - f[k].From)
		}
		f[k].Start = value
		value, slope = value+drop, min(slope+change, 0)
	}
}

// To returns the right end of piece k.
func (f Function) To(k int) float64 {
	if k == len(f)-1 {
		return math.Inf(1)
	}
	return f[k+1].From
}

// Find returns the piece that prices a supply.
func (f Function) Find(supply float64) int { return f.FindFrom(0, len(f)-1, supply) }

// FindFrom is Find among the pieces from first to last.
func (f Function) FindFrom(first, last int, supply float64) int {
	return first + sort.Search(last-first, func(k int) bool { return !Covers(supply, f[first+k+1].From) })
}

// At returns Ψ(supply).
func (f Function) At(supply float64) float64 { return f.On(f.Find(supply), supply) }

// On returns the value of piece k's line at a supply.
func (f Function) On(k int, supply float64) float64 {
	if k == len(f)-1 {
		return 0
	}
	return f[k].End + f[k].Slope*(supply-f[k+1].From)
}

// Lowest returns the least value of Ψ(χ) − slope·χ on piece k.
func (f Function) Lowest(k int, slope float64) float64 {
	p := &f[k]
	switch {
	case slope < p.Slope && p.From > -math.MaxFloat64:
		return p.Start - slope*p.From
	case k < len(f)-1 && slope >= p.Slope:
		return p.End - slope*f[k+1].From
	case slope == 0 && p.Slope == 0:
		return p.End
	}
	return math.Inf(-1)
}

// Around returns the convex stretch of Ψ about a supply, within which no fixed
// charge is incurred or saved, with both of its ends. A supply that reaches its
// piece only by Tolerance is taken in. The vertices are appended to buffer.
func (f Function) Around(supply float64, buffer []Vertex) Convex {
	smooth := func(k int) bool { // into piece k from the left
		return f[k-1].End-f[k].Start <= sameCost*f[k].Start && f[k-1].Slope <= f[k].Slope
	}
	first := f.Find(supply)
	last := first
	for first > 0 && smooth(first) {
		first--
	}
	for last+1 < len(f) && smooth(last+1) {
		last++
	}

	c := Convex{Left: math.Inf(-1), Vertices: buffer}
	for k := first; k <= last; k++ {
		from := f[k].From
		if k == first && from-supply > samePoint {
			from = supply
		}
		if math.IsInf(from, -1) {
			c.Left, from = f[k].Slope, min(supply, f.To(k))-1
		}
		c.Vertices = append(c.Vertices, Vertex{from, f.On(k, from), f[k].Slope})
	}
	if last+1 < len(f) {
		c.Vertices = append(c.Vertices, Vertex{f.To(last), f[last].End, math.Inf(1)})
	}
	return c
}
