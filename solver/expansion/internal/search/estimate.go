package search

import (
	"math"
	"slices"

	"github.com/capplan/capplan/solver/expansion/internal/dispatch"
	"github.com/capplan/capplan/solver/expansion/internal/simplex"
)

// estimate is what one relaxation knows of the cost of one period. Relaxations run
// side by side, so it only reads the operation, until publish is called between runs.
type estimate struct {
	*Period
	fresh  []*plane // those that the operation does not have yet
	unused []*plane // those of its own that have not been a row yet
	prices dispatch.Prices

	// The decisions last looked at, the highest plane there and its value.
	units     []float64
	extra     float64 // the pieces' own cost
	highest   *plane
	value     float64
	previous  []float64
	additions int // of the operation, when the highest plane was found
}

// moveTo reads the period's decisions from x, and reports whether they have changed.
func (e *estimate) moveTo(x []float64) bool {
	e.units, e.previous = e.previous, e.units
	e.units = append(e.units[:0], make([]float64, len(e.Operation.Flexible))...)
	e.extra = 0
	for _, input := range e.Inputs {
		left := x[input.Column]
		for _, piece := range input.Pieces {
			if left < 1e-11 {
				break
			}
			filled := min(left, piece.Width)
			e.units[piece.Plant] += filled * piece.Units
			e.extra += filled * piece.Cost
			left -= filled
		}
	}
	return !slices.Equal(e.units, e.previous)
}

// look finds the highest plane at x, and returns the work that took.
func (e *estimate) look(x []float64) (work int64) {
	if !e.moveTo(x) && e.highest != nil && e.additions == e.Operation.additions {
		return int64(len(e.units))
	}
	e.highest, e.value, e.additions = nil, math.Inf(-1), e.Operation.additions
	for _, planes := range [][]*plane{e.Operation.planes, e.fresh} {
		for _, p := range planes {
			if value := p.at(e.units); value > e.value {
				e.highest, e.value = p, value
			}
		}
		work += int64(len(planes) * (2 + len(e.units)/2))
	}
	return work
}

// price returns the plane that a dispatch at x gives. It dispatches only if those
// decisions have not been priced as closely before.
func (e *estimate) price(d *dispatch.Dispatcher, x []float64, tolerance float64) *plane {
	if e.moveTo(x) {
		e.highest = nil
	}
	key := keyOf(e.units)
	if known := e.Operation.priced[key]; known != nil && known.tolerance <= tolerance {
		return known
	}
	for _, known := range e.fresh {
		if known.key == key && known.tolerance <= tolerance {
			return known
		}
	}
	p := e.Operation.dispatch(d, e.units, &e.prices, tolerance)
	e.fresh = append(e.fresh, p)
	e.unused = append(e.unused[max(0, len(e.unused)-4):], p)
	e.highest = nil
	return p
}

// use reports whether a plane is one of its own that now becomes a row for the first time.
func (e *estimate) use(p *plane) bool {
	at := slices.Index(e.unused, p)
	if at >= 0 {
		e.unused = slices.Delete(e.unused, at, at+1)
	}
	return at >= 0
}

// publish hands the fresh planes to the operation. No relaxation may be running.
func (e *estimate) publish() {
	e.Operation.add(e.fresh)
	e.fresh = nil
}

// row turns a plane into a row that is as tight as the plane at x. A column of
// several pieces has the slope of the piece that x is in, and the row is lowered
// until it holds at the end of every piece.
func (e *estimate) row(p *plane, x []float64, money float64) Row {
	row := Row{Stage: e.Stage, Terms: make([]simplex.Term, 0, len(e.Inputs)+1), Lo: p.constant, Hi: math.Inf(1)}
	largest := money
	for _, input := range e.Inputs {
		saving := func(piece Piece) float64 { return p.savings[piece.Plant]*piece.Units - piece.Cost }
		var slope, end float64
		for _, piece := range input.Pieces {
			slope, end = saving(piece), end+piece.Width
			if x[input.Column] <= end {
				break
			}
		}
		var excess, most float64
		for _, piece := range input.Pieces {
			excess += (saving(piece) - slope) * piece.Width
			most = max(most, excess)
		}
		row.Lo -= most
		if slope != 0 {
			row.Terms = append(row.Terms, simplex.Term{Index: input.Column, Value: slope})
			largest = max(largest, math.Abs(slope))
		}
	}
	row.Terms = append(row.Terms, simplex.Term{Index: e.Column, Value: money})

	// A steep plane keeps some of its steepness, or the program's tolerance on the row
	// would hide a large cost.
	scale := max(money, largest/100)
	for i := range row.Terms {
		row.Terms[i].Value /= scale
	}
	row.Lo /= scale
	return row
}
