package oracle

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/capplan/capplan/solver/plan"
)

// program is: maximise gains·x subject to columns·x ≤ limits and x ≥ 0. No limit is
// negative, so zero is a solution.
type program struct {
	gains   []float64
	columns []map[int]float64
	limits  []float64
}

// noRow stands for a limit that is blank. Entries in it are ignored.
const noRow = -1

func (p *program) addRow(limit plan.Optional) int {
	if !limit.Set {
		return noRow
	}
	p.limits = append(p.limits, limit.Value)
	return len(p.limits) - 1
}

// addColumn adds a variable from zero to most, which it rescales to end at 1.
func (p *program) addColumn(gain, most float64, entries map[int]float64) {
	if most == 0 {
		return
	}
	delete(entries, noRow)
	for row := range entries {
		entries[row] *= most
	}
	entries[p.addRow(plan.Some(1))] = 1
	p.gains, p.columns = append(p.gains, gain*most), append(p.columns, entries)
}

// tableau returns the rows, each scaled to entries of at most 1, with their slacks
// and their limits after the columns. The last row is the objective.
func (p *program) tableau() (rows [][]float64, basis []int) {
	n, m := len(p.columns), len(p.limits)
	for r, limit := range p.limits {
		row := make([]float64, n+m+1)
		for j, column := range p.columns {
			row[j] = column[r]
		}
		row[n+m] = limit
		if largest := floats.Norm(row[:n], math.Inf(1)); largest > 0 {
			floats.Scale(1/largest, row)
		}
		row[n+r] = 1
		rows, basis = append(rows, row), append(basis, n+r)
	}
	objective := make([]float64, n+m+1)
	copy(objective, p.gains)
	return append(rows, objective), basis
}

// maximum runs the textbook simplex method with Bland's rule, which cannot cycle.
func (p *program) maximum() float64 {
	const tiny = 1e-12
	rows, basis := p.tableau()
	objective := rows[len(basis)]
	last, worthwhile := len(objective)-1, tiny*floats.Norm(objective, math.Inf(1))
	for {
		entering := 0
		for entering < last && objective[entering] <= worthwhile {
			entering++
		}
		if entering == last {
			return -objective[last]
		}
		leaving, step := noRow, math.Inf(1)
		for r, row := range rows[:len(basis)] {
			if row[entering] <= rounding {
				continue
			}
			ratio := max(0, row[last]) / row[entering]
			if ratio < step-tiny || ratio <= step+tiny && basis[r] < basis[leaving] {
				leaving, step = r, ratio
			}
		}
		pivot := rows[leaving]
		floats.Scale(1/pivot[entering], pivot)
		for r, row := range rows {
			if r != leaving && row[entering] != 0 {
				floats.AddScaled(row, -row[entering], pivot)
			}
		}
		basis[leaving] = entering
	}
}
