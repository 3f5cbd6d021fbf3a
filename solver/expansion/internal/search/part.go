package search

import (
	"slices"

	"github.com/capplan/capplan/solver/expansion/internal/simplex"
)

// part is the search of one branch of the tree of stages, by itself: a stage, all that
// follows it, and the path that leads to it.
type part struct {
	*tree
	stage  int
	origin []int32 // each column's index in the whole model

	// share is, by stage, how much of its probability belongs to the branch: all of it
	// from the branch's stage on, less on the path, and none elsewhere.
	share []float64

	offset float64 // what the rest of the whole model adds to the part's bounds, in the log
}

// newPart extracts a branch, as one of so many parts, from the current node of a tree, with its bounds, its cuts
// and its basis. It only reads the tree.
//
// adapt gives each column its cost and may narrow it. With firstStage above zero, the
// rows and periods of the stages before that are left out.
func (t *tree) newPart(branch, firstStage, parts int, adapt func(j int, column *Column)) *part {
	p := &part{stage: branch, share: t.shares(branch)}
	m := &Model{Stages: t.Stages, Money: t.Money}
	local := slices.Repeat([]int32{-1}, len(t.Columns))
	var active []int32
	for j, column := range t.Columns {
		if p.share[column.Stage] == 0 {
			continue
		}
		column.Lo, column.Hi = t.lp.Bounds(j)
		adapt(j, &column)
		local[j] = int32(len(m.Columns))
		if t.lp.IsActive(j) || column.Lo == column.Hi {
			active = append(active, local[j])
		}
		p.origin, m.Columns = append(p.origin, int32(j)), append(m.Columns, column)
	}
	has := func(stage int) bool { return p.share[stage] > 0 && stage >= firstStage }
	for i, row := range t.Rows {
		if has(row.Stage) {
			if t.lp.IsActive(len(t.Columns) + i) {
				active = append(active, int32(len(m.Columns)+len(m.Rows)))
			}
			m.Rows = append(m.Rows, row.reindex(local))
		}
	}
	var prices []int
	for i, period := range t.Periods {
		if has(period.Stage) {
			m.Periods, prices = append(m.Periods, period.reindex(local)), append(prices, i)
		}
	}

	r := newRelaxation(t.ctx, m)
	r.precision = precision{t.slack * t.Stages[branch].Probability, t.tolerance}
	r.threads = max(1, t.threads/parts)
	for i, at := range prices {
		r.estimates[i].prices = t.estimates[at].prices.Clone()
	}
	for i, c := range t.cuts {
		if has(c.Stage) && t.lp.IsActive(t.firstCut()+i) {
			active = append(active, int32(r.firstCut()+len(r.cuts)))
			r.addCut(&cut{Row: c.reindex(local), kind: c.kind})
		}
	}
	r.lp.Crash(active)

	p.tree = newTree(r, t.open.room/mostDecompositions/parts)
	for j, origin := range p.origin {
		p.pseudocosts[j].adopt(&t.pseudocosts[origin], p.share[m.Columns[j].Stage])
	}
	return p
}

// teach passes a part's pseudocosts on to the tree that it came from.
func (p *part) teach(t *tree) {
	for j, origin := range p.origin {
		t.pseudocosts[origin].adopt(&p.pseudocosts[j], 1/p.share[p.Columns[j].Stage])
	}
}

func (row Row) reindex(to []int32) Row {
	terms := make([]simplex.Term, len(row.Terms))
	for i, t := range row.Terms {
		terms[i] = simplex.Term{Index: to[t.Index], Value: t.Value}
	}
	row.Terms = terms
	return row
}

func (p Period) reindex(to []int32) Period {
	p.Column, p.Inputs = to[p.Column], slices.Clone(p.Inputs)
	for i, input := range p.Inputs {
		p.Inputs[i].Column = to[input.Column]
	}
	return p
}
