package plantest

import (
	"slices"

	"github.com/capplan/capplan/solver/internal/dice"
	"github.com/capplan/capplan/solver/plan"
)

// Shuffled returns a copy of c with the rows of every sheet in another order.
func Shuffled(c *plan.Case, seed uint64) *plan.Case {
	d, s := dice.New(seed), c.Clone()
	s.Plants, s.Candidates = reorder(s.Plants, d.Perm(len(s.Plants))), reorder(s.Candidates, d.Perm(len(s.Candidates)))
	s.Fuels, s.Scenarios = reorder(s.Fuels, d.Perm(len(s.Fuels))), reorder(s.Scenarios, d.Perm(len(s.Scenarios)))
	bands := d.Perm(len(s.Bands))
	s.Bands = reorder(s.Bands, bands)
	for j, band := range s.Bands {
		s.Bands[j].Levels = reorder(band.Levels, d.Perm(len(band.Levels)))
	}
	for i, plant := range s.Plants {
		s.Plants[i].ByBand = reorder(plant.ByBand, bands)
	}
	for k, scenario := range s.Scenarios {
		s.Scenarios[k].DemandMW = reorder(scenario.DemandMW, bands)
	}
	return s
}

func reorder[T any](rows []T, order []int) []T {
	reordered := slices.Clone(rows)
	for i := range rows {
		reordered[i] = rows[order[i]]
	}
	return reordered
}
