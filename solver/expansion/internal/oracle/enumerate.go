package oracle

import (
	"maps"
	"math"
	"slices"
)

// Rule says whether a future may take a path. Nil allows all.
type Rule func(future int, path Path) bool

// Optimum returns the least expected cost of the plans that keep a rule, or infinity
// if there is none. Every candidate must have a unit_mw and a max_mw_a_year.
func (o *Oracle) Optimum(rule Rule) float64 {
	weights := map[int]float64{}
	for s, future := range o.c.AllFutures() {
		weights[s] = future.Probability
	}
	return o.Least(weights, rule)
}

// Least is like Optimum for only some of the futures, with the given weights.
func (o *Oracle) Least(weights map[int]float64, rule Rule) float64 {
	e := enumeration{o, weights, rule, o.newPath()}
	return e.from(0, slices.Sorted(maps.Keys(weights)))
}

type enumeration struct {
	*Oracle
	weights map[int]float64
	rule    Rule
	path    Path
}

// from returns the least cost from year y on, of futures that have shared the path so far.
func (e *enumeration) from(y int, futures []int) (cost float64) {
	if y == e.c.Years() {
		if e.rule != nil && slices.ContainsFunc(futures, func(s int) bool { return !e.rule(s, e.path) }) {
			return math.Inf(1)
		}
		return 0
	}
	groups := make([][]int, len(e.c.AllFutures()))
	for _, s := range futures {
		decider := e.c.Decider(s, e.c.FirstYear+y)
		groups[decider] = append(groups[decider], s)
	}
	for _, group := range groups {
		if group != nil {
			cost += e.order(y, 0, group)
		}
	}
	return cost
}

// order tries every order in year y of the candidates from k on.
func (e *enumeration) order(y, k int, futures []int) float64 {
	if k == len(e.c.Candidates) {
		return e.retire(y, 0, futures)
	}
	least, candidate := math.Inf(1), e.c.Candidates[k]
	for units := int(candidate.MaxMWAYear.Value / candidate.UnitMW.Value); units >= 0; units-- {
		e.path.OrderedMW[y][k] = float64(units) * candidate.UnitMW.Value
		least = min(least, e.order(y, k+1, futures))
	}
	return least
}

// retire tries every closure in year y of the plants from i on.
func (e *enumeration) retire(y, i int, futures []int) float64 {
	if i == len(e.c.Plants) {
		return e.operate(y, futures)
	}
	least, year, p := e.retire(y, i+1, futures), e.c.FirstYear+y, &e.c.Plants[i]
	if p.RetireFrom != 0 && year >= p.RetireFrom && p.InService(year) && e.path.ClosedIn[i] == 0 {
		e.path.ClosedIn[i] = year
		least = min(least, e.retire(y, i+1, futures))
		e.path.ClosedIn[i] = 0
	}
	return least
}

func (e *enumeration) operate(y int, futures []int) (cost float64) {
	for _, s := range futures {
		yearly := e.YearCost(e.path, s, y)
		if math.IsInf(yearly, 1) {
			return yearly
		}
		cost += e.weights[s] * yearly / math.Pow(1+e.c.DiscountRate, float64(y))
	}
	return cost + e.from(y+1, futures)
}
