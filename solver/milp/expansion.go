package milp

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/capplan/capplan/solver/expansion"
)

// ErrTooLarge reports an expansion case whose program no solver could read.
var ErrTooLarge = errors.New("the case is too large to export")

// The most columns of output in one dispatch, which has to fit in memory, and in all.
const (
	mostInDispatch = 4e6
	mostInProgram  = 2e8
)

// Expansion is an expansion case as a program, with every row of Hours in it.
//
// It is as small as an expert would make it, so that a solver which is timed on it
// is not handicapped. Equal plants are one, and so are futures for as long as they
// share their figures and their decisions.
type Expansion struct {
	Program
	c        *expansion.Case
	timeline *expansion.Timeline

	fleets     []fleet
	fuels      []string            // those that have a limit or a minimum in some year
	decisions  map[node]*decisions // only of the futures that decide for themselves
	dispatches []dispatch
}

// fleet is a set of plants that differ only in name.
type fleet struct {
	*expansion.Plant
	members []int
}

// node is a year of a future.
type node struct{ future, year int }

func (n node) label() string { return fmt.Sprintf("f%d_y%d", n.future+1, n.year) }

// NewExpansion states an expansion case. The case must not change while the
// program is in use.
func NewExpansion(c *expansion.Case) (*Expansion, error) {
	if err := c.Validate(); err != nil {
		return nil, err
	}
	timeline, err := c.Timeline()
	if err != nil {
		return nil, err
	}
	m := &Expansion{c: c, timeline: timeline, fleets: equalPlants(c), decisions: map[node]*decisions{}}
	m.Program = Program{block: newMaster(), legend: m.describe, makeOther: m.dispatchBlock}
	for year := c.FirstYear; year <= c.LastYear; year++ {
		for future := range c.AllFutures() {
			if c.Decider(future, year) == future {
				m.addDecisions(node{future, year})
			}
		}
	}
	m.addOrderLimits()
	m.addFutures()
	m.listDispatches()
	if err := m.checkSize(); err != nil {
		return nil, err
	}
	m.others = len(m.dispatches)
	m.scale = m.chooseScale()
	return m, nil
}

func equalPlants(c *expansion.Case) []fleet {
	var fleets []fleet
	index := map[expansion.Plant]int{}
	for i, plant := range c.Plants {
		plant.Name = ""
		if _, isKnown := index[plant]; !isKnown {
			index[plant] = len(fleets)
			fleets = append(fleets, fleet{Plant: &c.Plants[i]})
		}
		f := &fleets[index[plant]]
		f.members = append(f.members, i)
	}
	return fleets
}

func (m *Expansion) conditions(n node) *expansion.Conditions {
	return &m.timeline.Conditions[n.future][n.year-m.c.FirstYear]
}

// decider returns the node whose decisions hold at n.
func (m *Expansion) decider(n node) node { return node{m.c.Decider(n.future, n.year), n.year} }

// weight returns what one unit of money that is paid at n adds to the objective.
func (m *Expansion) weight(n node) float64 {
	return m.c.AllFutures()[n.future].Probability * m.c.Discount(n.year)
}

func (m *Expansion) checkSize() error {
	total, largest := 0.0, 0.0
	for _, d := range m.dispatches {
		generators, _, _ := m.resources(d.node)
		columns := float64(len(generators) * len(m.timeline.Weathers[d.weather].Load))
		total += columns
		largest = max(largest, columns)
	}
	if total > mostInProgram || largest > mostInDispatch {
		return fmt.Errorf("%w: it would have about %.0f million variables, one for each plant in each hour of each year. "+
			"Export a copy with fewer rows of Hours, such as sample days", ErrTooLarge, total/1e6)
	}
	return nil
}

// chooseScale brings the typical cost of a column of dispatch to between 1 and
// 1,000 if it can, well clear of solvers' absolute tolerances.
func (m *Expansion) chooseScale() float64 {
	var costs []float64
	for _, c := range m.dispatchBlock(len(m.dispatches) - 1).columns {
		if c.cost > 0 {
			costs = append(costs, c.cost)
		}
	}
	slices.Sort(costs)
	scale := 1.0
	for len(costs) > 0 && scale < 1e6 && costs[len(costs)/2] >= 1000*scale {
		scale *= 1000
	}
	return scale
}

// Plan reads the decisions out of another solver's solution, given as the value
// of each column by name; a missing column is zero. It rounds them to whole units
// and checks nothing: that is for [expansion.Price].
func (m *Expansion) Plan(solution map[string]float64) expansion.Plan {
	const sliverMW = 1e-9
	var p expansion.Plan
	for s, future := range m.c.AllFutures() {
		closed := make([]int, len(m.fleets))
		for year := m.c.FirstYear; year <= m.c.LastYear; year++ {
			d := m.decisions[m.decider(node{s, year})]
			for k, candidate := range m.c.Candidates {
				if d.orders[k] == absent {
					continue
				}
				order := expansion.Order{Future: future.Name, Year: year, Candidate: candidate.Name, InService: year + candidate.LeadYears}
				order.MW = solution[m.columnName(d.orders[k])]
				if candidate.UnitMW.Set {
					order.Units = int(math.Round(order.MW))
					order.MW = float64(order.Units) * candidate.UnitMW.Value
				}
				if order.MW > sliverMW {
					p.Orders = append(p.Orders, order)
				}
			}
			for g, f := range m.fleets {
				if d.open[g] == absent {
					continue
				}
				open := int(math.Round(solution[m.columnName(d.open[g])]))
				for ; closed[g] < len(f.members)-open; closed[g]++ {
					plant := m.c.Plants[f.members[closed[g]]].Name
					p.Retirements = append(p.Retirements, expansion.Retirement{Future: future.Name, Year: year, Plant: plant})
				}
			}
		}
	}
	return p
}
