// Package search finds the cheapest decisions on a tree of stages, by branch-and-cut.
//
// The linear program holds the decisions, and one column for the cost of operation in
// each period, which cuts from the dispatch bound from below. It knows nothing of
// plants or workbooks beyond that.
package search

import (
	"math"
	"slices"

	"github.com/capplan/capplan/solver/expansion/internal/simplex"
)

// Model is a mixed-integer program whose columns and rows belong to stages. The
// caller scales it so that a typical cost and a typical entry are near 1.
type Model struct {
	Stages   []Stage
	Columns  []Column
	Rows     []Row
	Periods  []Period
	Constant float64 // the cost that no decision changes

	// Money is the cost of operation, in currency, that one unit of a period's
	// column stands for.
	Money float64
}

// NoStage is the parent of a stage in the first year.
const NoStage = -1

// Stage is a year in which some futures cannot yet be told apart. It comes after
// its parent.
type Stage struct {
	Parent      int
	Year        int     // counted from 0
	Probability float64 // above zero, and the sum of its children's; it only steers the search
}

// Column is a variable with finite bounds.
type Column struct {
	Stage        int
	Cost, Lo, Hi float64
	Integer      bool
}

// Row is a constraint on columns of its own stage and of the stages before it.
type Row struct {
	Stage  int
	Terms  []simplex.Term
	Lo, Hi float64
}

// Period is a year of operation.
type Period struct {
	Stage     int
	Column    int32 // its cost
	Operation *Operation
	Inputs    []Input
}

// Input says which plants a column puts into service. As the column rises from
// zero, it fills its pieces in order.
type Input struct {
	Column int32
	Pieces []Piece
}

// Piece is a range of a column in which it stands for one plant.
type Piece struct {
	Plant int     // among the flexible plants of the operation
	Width float64 // of the range
	Units float64 // of the plant, for each unit of the column
	Cost  float64 // a year, in currency, on top of what the column is charged
}

// integrality is how far from a whole number a small value may be and count as one.
const integrality = 1e-8

func isFractional(x float64) bool { return math.Abs(x-math.Round(x)) > integrality*(1+math.Abs(x)/50) }

// cost returns the objective at x.
func (m *Model) cost(x []float64) float64 {
	sum := m.Constant
	for j, column := range m.Columns {
		sum += column.Cost * x[j]
	}
	return sum
}

// isFeasible reports whether x keeps the rows and the bounds of the decisions.
func (m *Model) isFeasible(x []float64) bool {
	const tolerance = 10 * integrality
	isWithin := func(value, lo, hi float64) bool {
		slack := tolerance * (1 + math.Abs(value))
		return value >= lo-slack && value <= hi+slack
	}
	for j, column := range m.Columns {
		if !isWithin(x[j], column.Lo, column.Hi) || column.Integer && isFractional(x[j]) {
			return false
		}
	}
	return !slices.ContainsFunc(m.Rows, func(row Row) bool {
		return !isWithin(simplex.Dot(row.Terms, x), row.Lo, row.Hi)
	})
}
