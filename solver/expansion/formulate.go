package expansion

import (
	"math"
	"slices"

	"github.com/capplan/capplan/solver/expansion/internal/search"
	"github.com/capplan/capplan/solver/expansion/internal/simplex"
)

// noColumn stands where a stage has no decision about a candidate or a family.
const noColumn = -1

// formulation is a case as the search sees it.
//
// Its decisions are amounts in service, not orders and closures: for each stage, how
// much of each candidate runs once that stage's order has arrived, and how many plants
// of each family stay. Splitting on those settles far more than splitting on one
// year's order, which the next year's can make up for.
type formulation struct {
	*fleet
	*decisionTree
	search.Model

	families  []family
	inService [][]int32 // by stage and candidate
	staying   [][]int32 // by stage and family
	subjects  []string  // by column: the candidate or plant

	operations map[fingerprint]*search.Operation

	// The scales of the model: the MW in a unit of a column of any size, and the
	// present value of a unit of the objective.
	mw, presentValue float64

	isInfeasible bool // some bounds contradict each other
}

// formulate builds the decisions and their limits. It has no reserve and no operation yet.
func formulate(f *fleet, restrictions []Restriction) *formulation {
	m := &formulation{fleet: f, decisionTree: f.decisionTree()}
	m.Stages = m.stages
	m.families = f.families(func(plant string) bool {
		return slices.ContainsFunc(restrictions, func(r Restriction) bool { return r.Plant == plant })
	})
	m.chooseScales()
	largest := m.largestUsefulOrders(restrictions)
	for stage := range m.Stages {
		m.addOrders(stage, largest)
		m.addClosures(stage)
		m.addCapitalLimits(stage)
	}
	for _, restriction := range restrictions {
		m.restrict(restriction)
	}
	return m
}

// chooseScales makes the model the same, to rounding, in any unit of power or money.
func (m *formulation) chooseScales() {
	peak, weight := 0.0, 0.0
	for _, years := range m.Conditions {
		for _, n := range years {
			peak = max(peak, n.PeakMW)
		}
	}
	for stage := range m.Stages {
		weight += m.weight(stage) / float64(len(m.Stages))
	}
	prices := []float64{m.UnservedCost}
	first := &m.Conditions[0][0]
	for _, plant := range m.Plants {
		prices = append(prices, first.RunningCost(&plant.Technology)+plant.FOMPerMW/HoursAYear)
	}
	for k, candidate := range m.Candidates {
		prices = append(prices, first.RunningCost(&candidate.Technology)+m.yearlyCost(k, first)/HoursAYear)
	}
	prices = slices.DeleteFunc(prices, func(price float64) bool { return price <= 0 })
	slices.Sort(prices)

	m.mw, m.Money = 1, 1
	if peak > 0 {
		m.mw = peak / 32
	}
	if len(prices) > 0 {
		m.Money = m.mw * HoursAYear * prices[(len(prices)-1)/2] / 4
	}
	m.presentValue = m.Money * weight
}

// weight returns the present value of a unit of money that is paid at a stage.
func (m *formulation) weight(stage int) float64 {
	probability := 0.0
	for _, s := range m.futures[stage] {
		probability += m.AllFutures()[s].Probability
	}
	return probability * m.Discount(m.FirstYear+m.Stages[stage].Year)
}

// yearlyCost returns what a MW of a candidate costs in each year of its life, when it
// enters service under the given conditions.
func (c *Case) yearlyCost(k int, n *Conditions) float64 {
	candidate := &c.Candidates[k]
	return c.Annuity(candidate.LifeYears)*n.CapitalCost[k] + candidate.FOMPerMW
}

// unitMW returns the MW in one unit of a candidate's columns.
func (m *formulation) unitMW(k int) float64 { return m.Candidates[k].UnitMW.Or(m.mw) }

func (m *formulation) addColumn(column search.Column, subject string) int32 {
	m.Columns = append(m.Columns, column)
	m.subjects = append(m.subjects, subject)
	return int32(len(m.Columns) - 1)
}

// addRow adds a constraint, scaled. It rounds the ends of one whose terms are all
// whole, and makes a bound of one that has a single term.
func (m *formulation) addRow(stage int, terms []simplex.Term, lo, hi float64) {
	const tolerance = 1e-9
	terms = collect(terms)
	largest := 0.0
	for _, t := range terms {
		largest = max(largest, math.Abs(t.Value))
	}
	if largest == 0 {
		m.isInfeasible = m.isInfeasible || lo > tolerance*m.mw || hi < -tolerance*m.mw
		return
	}
	isWhole := true
	for i, t := range terms {
		terms[i].Value /= largest
		isWhole = isWhole && m.Columns[t.Index].Integer && math.Abs(terms[i].Value) == 1
	}
	lo, hi = lo/largest, hi/largest
	if isWhole {
		lo, hi = math.Ceil(lo-tolerance), math.Floor(hi+tolerance)
	}
	if len(terms) > 1 {
		m.isInfeasible = m.isInfeasible || lo > hi+tolerance
		m.Rows = append(m.Rows, search.Row{Stage: stage, Terms: terms, Lo: min(lo, hi), Hi: hi})
		return
	}
	if terms[0].Value < 0 {
		lo, hi = -hi, -lo
	}
	column := &m.Columns[terms[0].Index]
	lo, hi = max(lo, column.Lo), min(hi, column.Hi)
	m.isInfeasible = m.isInfeasible || lo > hi+tolerance
	column.Lo, column.Hi = min(lo, hi), hi
}

// collect adds up the terms of each column, and drops those that cancel.
func collect(terms []simplex.Term) []simplex.Term {
	slices.SortStableFunc(terms, func(a, b simplex.Term) int { return int(a.Index - b.Index) })
	sums := terms[:0]
	for _, t := range terms {
		if last := len(sums) - 1; last >= 0 && sums[last].Index == t.Index {
			sums[last].Value += t.Value
		} else {
			sums = append(sums, t)
		}
	}
	return slices.DeleteFunc(sums, func(t simplex.Term) bool { return t.Value == 0 })
}

// appendTerm appends a multiple of a column, if there is one.
func appendTerm(terms []simplex.Term, column int32, value float64) []simplex.Term {
	if column == noColumn {
		return terms
	}
	return append(terms, simplex.Term{Index: column, Value: value})
}
