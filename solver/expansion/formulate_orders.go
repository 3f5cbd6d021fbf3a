package expansion

import (
	"math"
	"slices"

	"github.com/capplan/capplan/solver/expansion/internal/search"
	"github.com/capplan/capplan/solver/expansion/internal/simplex"
)

// serviceColumn returns the column for the amount of a candidate that is in service
// once the orders of year y have arrived, on the way to a stage.
func (m *formulation) serviceColumn(stage, k, y int) int32 {
	if y < 0 {
		return noColumn
	}
	return m.inService[m.before(stage, y)][k]
}

// order returns a multiple of a stage's order of a candidate, in MW. That is the
// rise in the amount in service, plus the order whose life has just ended.
func (m *formulation) order(stage, k int, factor float64) []simplex.Term {
	if m.inService[stage][k] == noColumn {
		return nil
	}
	var terms []simplex.Term
	for y := m.Stages[stage].Year; y >= 0; y -= m.Candidates[k].LifeYears {
		terms = appendTerm(terms, m.serviceColumn(stage, k, y), factor*m.unitMW(k))
		terms = appendTerm(terms, m.serviceColumn(stage, k, y-1), -factor*m.unitMW(k))
	}
	return collect(terms)
}

// orderRange returns the MW of a candidate that may be ordered in a year. Orders has
// no say in a year in which it cannot be ordered at all.
func (c *Case) orderRange(k, year int) (lo, hi float64) {
	candidate := &c.Candidates[k]
	if !c.CanOrder(candidate, year) {
		return 0, 0
	}
	hi = candidate.MaxMWAYear.Or(math.Inf(1))
	for _, limit := range c.Orders {
		if limit.Candidate == candidate.Name && limit.Year == year {
			lo, hi = max(lo, limit.MinMW.Or(0)), min(hi, limit.MaxMW.Or(hi))
		}
	}
	return lo, hi
}

// addOrders adds a stage's column for each candidate, the cost of its order, and the
// limits on that order.
func (m *formulation) addOrders(stage int, largest []float64) {
	y := m.Stages[stage].Year
	m.inService = append(m.inService, slices.Repeat([]int32{noColumn}, len(m.Candidates)))
	for k := range m.Candidates {
		candidate := &m.Candidates[k]
		lo, hi := m.orderRange(k, m.FirstYear+y)
		if m.CanOrder(candidate, m.FirstYear+y) {
			column := search.Column{Stage: stage, Integer: candidate.UnitMW.Set}
			for earlier := max(0, y-candidate.LifeYears+1); earlier <= y; earlier++ {
				least, most := m.orderRange(k, m.FirstYear+earlier)
				column.Hi += max(least, min(most, largest[k]))
			}
			column.Hi = min(column.Hi, candidate.MaxMW.Or(column.Hi)) / m.unitMW(k)
			if column.Integer {
				column.Hi = math.Floor(column.Hi + 1e-9)
			}
			m.inService[stage][k] = m.addColumn(column, candidate.Name)
			for _, t := range m.order(stage, k, m.orderCost(stage, k)/m.presentValue) {
				m.Columns[t.Index].Cost += t.Value
			}
		}
		m.addRow(stage, m.order(stage, k, 1), lo, hi)
	}
}

// orderCost returns the expected present value of a MW that is ordered at a stage.
func (m *formulation) orderCost(stage, k int) (cost float64) {
	arrival := m.Stages[stage].Year + m.Candidates[k].LeadYears
	discount := 0.0
	for y := arrival; y < min(m.Years(), arrival+m.Candidates[k].LifeYears); y++ {
		discount += m.Discount(m.FirstYear + y)
	}
	for _, s := range m.futures[stage] {
		cost += m.AllFutures()[s].Probability * discount * m.yearlyCost(k, &m.Conditions[s][arrival])
	}
	return cost
}

// addCapitalLimits limits a stage's orders in each of its futures that has a limit.
func (m *formulation) addCapitalLimits(stage int) {
	y := m.Stages[stage].Year
	var added [][]float64
	for _, s := range m.futures[stage] {
		limit := m.Conditions[s][y].CapitalLimit
		if !limit.Set {
			continue
		}
		figures := []float64{limit.Value}
		var terms []simplex.Term
		for k, candidate := range m.Candidates {
			if m.inService[stage][k] != noColumn {
				cost := m.Conditions[s][y+candidate.LeadYears].CapitalCost[k]
				figures = append(figures, cost)
				terms = append(terms, m.order(stage, k, cost)...)
			}
		}
		if !slices.ContainsFunc(added, func(other []float64) bool { return slices.Equal(other, figures) }) {
			added = append(added, figures)
			m.addRow(stage, terms, math.Inf(-1), limit.Value)
		}
	}
}

// largestUsefulOrders returns for each candidate a size that some optimal plan keeps
// every order within, unless it is forced beyond. The search needs finite bounds.
//
// An order that meets the reserve by itself can only be larger to save on operation.
// It cannot save more than serving no load at all would cost, and it saves nothing
// once it could supply the year's energy in its weakest hour.
func (m *formulation) largestUsefulOrders(restrictions []Restriction) []float64 {
	var reserve, worst, demand float64
	cheapest := slices.Repeat([]float64{math.Inf(1)}, len(m.Candidates))
	for _, years := range m.Conditions {
		for y := range years {
			n := &years[y]
			reserve, worst = max(reserve, n.RequiredMW().Value), max(worst, m.worstOperation(n))
			for _, w := range n.Weathers {
				demand = max(demand, n.LoadScale*m.Weathers[w].Peak+n.LoadShift)
			}
			for k := range cheapest {
				cheapest[k] = min(cheapest[k], m.yearlyCost(k, n))
			}
		}
	}
	if slices.ContainsFunc(m.technologies(), (*Technology).IsStorage) {
		demand *= 1 + float64(len(m.Hours.Load))/m.StorageEfficiency.Or(DefaultStorageEfficiency)
	}

	largest := make([]float64, len(m.Candidates))
	for k := range largest {
		candidate := &m.Candidates[k]
		needed := 0.0
		if candidate.FirmPerMW() > 0 {
			needed = reserve / candidate.FirmPerMW()
		}
		for _, r := range restrictions {
			if r.Candidate == candidate.Name {
				needed = max(needed, r.Min.Value)
			}
		}
		useful := 0.0
		if share := m.weakestShare(&candidate.Technology); share > 0 && worst > 0 {
			useful = min(demand/share, needed+worst/cheapest[k])
		}
		largest[k] = max(needed, useful) + 2*m.unitMW(k)
	}
	return largest
}

// worstOperation returns the cost of a year in which nothing runs.
func (m *formulation) worstOperation(n *Conditions) float64 {
	cost := m.UnservedCost * n.EnergyMWh
	for _, fuel := range n.Fuels {
		cost += fuel.AnnualMinimum.Value * m.TakeOrPayPrice(n, fuel.Name)
	}
	return cost
}

// weakestShare returns the least that a MW gives in a row in which it gives anything.
func (m *formulation) weakestShare(t *Technology) float64 {
	weakest := min(1, t.StorageHours.Or(1))
	if t.Profile != "" {
		for _, share := range m.Hours.Profiles[m.profile(t)].Values {
			if share > 0 {
				weakest = min(weakest, share)
			}
		}
	}
	return weakest * t.Availability.Or(1)
}
