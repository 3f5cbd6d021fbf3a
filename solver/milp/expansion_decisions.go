package milp

import (
	"fmt"
	"math"

	"github.com/capplan/capplan/solver/expansion"
)

// decisions are the master's columns for a year of a future.
type decisions struct {
	orders    []int // by candidate
	inService []int // by candidate
	open      []int // by fleet; absent while it cannot be closed or is not in service
}

// addDecisions adds a node's columns, and the rows that tie them to earlier years.
func (m *Expansion) addDecisions(n node) {
	d := new(decisions)
	m.decisions[n] = d
	for k := range m.c.Candidates {
		d.orders = append(d.orders, m.addOrder(n, k))
		d.inService = append(d.inService, m.addInService(n, k))
	}
	for g := range m.fleets {
		d.open = append(d.open, m.addOpen(n, g))
	}
}

func (m *Expansion) addOrder(n node, k int) int {
	candidate := &m.c.Candidates[k]
	if !m.c.CanOrder(candidate, n.year) {
		return absent
	}
	most := min(candidate.MaxMWAYear.Or(unbounded), candidate.MaxMW.Or(unbounded))
	if candidate.UnitMW.Set {
		const rounding = 1e-9
		most = math.Floor(most/candidate.UnitMW.Value + rounding)
	}
	return m.addColumn(column{name: fmt.Sprintf("order_%s_k%d", n.label(), k+1), upper: most, integer: candidate.UnitMW.Set})
}

// orderedMW returns the MW of a candidate that are ordered at n, times a factor.
// It has no term if there can be no such order.
func (m *Expansion) orderedMW(n node, k int, factor float64) []term {
	d := m.decisions[m.decider(n)]
	if d == nil || d.orders[k] == absent {
		return nil
	}
	return []term{{d.orders[k], factor * m.c.Candidates[k].UnitMW.Or(1)}}
}

// orderYears returns the first and the last year of the orders that serve in a year.
func (m *Expansion) orderYears(candidate *expansion.Candidate, year int) (first, last int) {
	last = year - candidate.LeadYears
	return max(m.c.FirstYear, last-candidate.LifeYears+1), last
}

func (m *Expansion) addInService(n node, k int) int {
	candidate := &m.c.Candidates[k]
	var terms []term
	first, last := m.orderYears(candidate, n.year)
	for year := first; year <= last; year++ {
		terms = append(terms, m.orderedMW(node{n.future, year}, k, -1)...)
	}
	if terms == nil {
		return absent
	}
	label := fmt.Sprintf("%s_k%d", n.label(), k+1)
	mw := m.addColumn(column{name: "mw_" + label, upper: candidate.MaxMW.Or(unbounded)})
	m.addRow("service_"+label, append(terms, term{mw, 1}), equal, 0)
	return mw
}

func (m *Expansion) addOpen(n node, g int) int {
	f := m.fleets[g]
	if f.RetireFrom == 0 || n.year < f.RetireFrom || !f.InService(n.year) {
		return absent
	}
	label := fmt.Sprintf("%s_p%d", n.label(), f.members[0]+1)
	open := m.addColumn(column{name: "open_" + label, upper: float64(len(f.members)), integer: true})
	before := m.decisions[m.decider(node{n.future, n.year - 1})]
	if before != nil && before.open[g] != absent {
		m.addRow("closed_"+label, []term{{open, 1}, {before.open[g], -1}}, atMost, 0)
	}
	return open
}

// addOrderLimits adds the rows of the Orders sheet. One for a year in which the
// candidate cannot be ordered has no order to bound, and so no effect.
func (m *Expansion) addOrderLimits() {
	for i, limit := range m.c.Orders {
		for k, candidate := range m.c.Candidates {
			for future := range m.c.AllFutures() {
				n := node{future, limit.Year}
				if candidate.Name != limit.Candidate || !m.c.CanOrder(&candidate, n.year) || m.decider(n) != n {
					continue
				}
				label := fmt.Sprintf("_%s_k%d_r%d", n.label(), k+1, i+1)
				if limit.MinMW.Set {
					m.addRow("min_mw"+label, m.orderedMW(n, k, 1), atLeast, limit.MinMW.Value)
				}
				if limit.MaxMW.Set {
					m.addRow("max_mw"+label, m.orderedMW(n, k, 1), atMost, limit.MaxMW.Value)
				}
			}
		}
	}
}

// addFutures adds what each future's own figures ask of the decisions that it
// shares: their capital and fixed costs, the reserve and the limit on capital.
func (m *Expansion) addFutures() {
	stated := map[string]bool{}
	addOnce := func(name string, terms []term, s sense, rhs float64) {
		if key := fmt.Sprint(terms, s, rhs); !stated[key] {
			stated[key] = true
			m.addRow(name, terms, s, rhs)
		}
	}
	for future := range m.c.AllFutures() {
		for year := m.c.FirstYear; year <= m.c.LastYear; year++ {
			n := node{future, year}
			m.addCapitalCosts(n)
			fixed := m.sumOverMW(n, func(t *expansion.Technology) float64 { return t.FOMPerMW })
			m.addCost(append(fixed.terms, term{one, fixed.constant}), m.weight(n))
			if required := m.conditions(n).RequiredMW(); required.Set {
				firm := m.sumOverMW(n, (*expansion.Technology).FirmPerMW)
				addOnce("reserve_margin_"+n.label(), firm.terms, atLeast, required.Value-firm.constant)
			}
			if limit := m.conditions(n).CapitalLimit; limit.Set {
				addOnce("capital_limit_"+n.label(), m.overnightCost(n), atMost, limit.Value)
			}
		}
	}
}

func (m *Expansion) addCost(terms []term, weight float64) {
	for _, t := range terms {
		m.columns[t.column].cost += weight * t.value
	}
}

// addCapitalCosts charges the annuity that is due at n for each order in service.
func (m *Expansion) addCapitalCosts(n node) {
	for k := range m.c.Candidates {
		candidate := &m.c.Candidates[k]
		first, last := m.orderYears(candidate, n.year)
		for year := first; year <= last; year++ {
			m.addCost(m.overnightCostOf(node{n.future, year}, k), m.weight(n)*m.c.Annuity(candidate.LifeYears))
		}
	}
}

// overnightCostOf returns the cost of the order of a candidate at n, at the price
// of the year in which it enters service.
func (m *Expansion) overnightCostOf(n node, k int) []term {
	candidate := &m.c.Candidates[k]
	if !m.c.CanOrder(candidate, n.year) {
		return nil
	}
	arrival := node{n.future, n.year + candidate.LeadYears}
	return m.orderedMW(n, k, m.conditions(arrival).CapitalCost[k])
}

func (m *Expansion) overnightCost(n node) (terms []term) {
	for k := range m.c.Candidates {
		terms = append(terms, m.overnightCostOf(n, k)...)
	}
	return terms
}

// affine is a constant plus multiples of the master's columns.
type affine struct {
	constant float64
	terms    []term
}

func (a *affine) add(b affine, factor float64) {
	a.constant += factor * b.constant
	for _, t := range b.terms {
		a.terms = append(a.terms, term{t.column, factor * t.value})
	}
}

// asset is a fleet or a candidate that may be in service at some node.
type asset struct {
	*expansion.Technology
	label string
	mw    affine
	plant *expansion.Plant // nil for a candidate
}

func (m *Expansion) assets(n node) []asset {
	var assets []asset
	d := m.decisions[m.decider(n)]
	for g, f := range m.fleets {
		mw := affine{constant: float64(len(f.members)) * f.CapacityMW}
		if d.open[g] != absent {
			mw = affine{terms: []term{{d.open[g], f.CapacityMW}}}
		}
		if f.InService(n.year) && f.CapacityMW > 0 {
			assets = append(assets, asset{&f.Technology, fmt.Sprintf("p%d", f.members[0]+1), mw, f.Plant})
		}
	}
	for k, mw := range d.inService {
		if mw != absent {
			assets = append(assets, asset{&m.c.Candidates[k].Technology, fmt.Sprintf("k%d", k+1), affine{terms: []term{{mw, 1}}}, nil})
		}
	}
	return assets
}

// sumOverMW adds up a figure for each MW that is in service at n.
func (m *Expansion) sumOverMW(n node, perMW func(*expansion.Technology) float64) (sum affine) {
	for _, a := range m.assets(n) {
		sum.add(a.mw, perMW(a.Technology))
	}
	return sum
}
