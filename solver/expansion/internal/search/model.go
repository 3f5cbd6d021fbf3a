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
	Year        int // counted from 0
	Probability float64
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

// integrality is how far from a whole number a value may be and count as one.
const integrality = 1e-8

func isFractional(x float64) bool { return math.Abs(x-math.Round(x)) > integrality }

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

// part is the model of some stages alone.
type part struct {
	*Model
	origin []int32 // each column's index in the whole
	local  []int32 // the other way round; −1 for a column that is left out
}

// restrict returns the columns of the stages that hasColumns picks, with the rows
// and periods of those that hasRows picks. Both sets keep their indices in Stages.
// The first set must include the stages before each of its own.
func (m *Model) restrict(hasColumns, hasRows []bool) *part {
	p := &part{Model: &Model{Stages: m.Stages, Money: m.Money}, local: make([]int32, len(m.Columns))}
	for j, column := range m.Columns {
		p.local[j] = -1
		if hasColumns[column.Stage] {
			p.local[j] = int32(len(p.Columns))
			p.origin = append(p.origin, int32(j))
			p.Columns = append(p.Columns, column)
		}
	}
	for _, row := range m.Rows {
		if hasRows[row.Stage] {
			row.Terms = reindex(row.Terms, p.local)
			p.Rows = append(p.Rows, row)
		}
	}
	for _, period := range m.Periods {
		if hasRows[period.Stage] {
			period.Column, period.Inputs = p.local[period.Column], slices.Clone(period.Inputs)
			for i, input := range period.Inputs {
				period.Inputs[i].Column = p.local[input.Column]
			}
			p.Periods = append(p.Periods, period)
		}
	}
	return p
}

// reindex returns terms with their indices mapped, or nil if one has no image.
func reindex(terms []simplex.Term, to []int32) []simplex.Term {
	mapped := make([]simplex.Term, len(terms))
	for i, t := range terms {
		if to[t.Index] < 0 {
			return nil
		}
		mapped[i] = simplex.Term{Index: to[t.Index], Value: t.Value}
	}
	return mapped
}

// path picks a stage and those before it.
func (m *Model) path(stage int) []bool {
	picked := make([]bool, len(m.Stages))
	for ; stage != NoStage; stage = m.Stages[stage].Parent {
		picked[stage] = true
	}
	return picked
}

// leaves returns the stages of the last year.
func (m *Model) leaves() []int {
	var leaves []int
	for s, stage := range m.Stages {
		if stage.Year == m.Stages[len(m.Stages)-1].Year {
			leaves = append(leaves, s)
		}
	}
	return leaves
}
