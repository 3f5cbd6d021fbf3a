package expansion

import (
	"math"
	"slices"

	"github.com/capplan/capplan/solver/expansion/internal/simplex"
	"github.com/capplan/capplan/solver/plan"
)

// Restriction bounds what a plan decides in the years From to To, both included. It
// names a candidate or a plant.
type Restriction struct {
	Future    string // blank: it holds in every future
	Candidate string // bounds the MW of it that are ordered in those years
	Plant     string // bounds how often it is closed in those years: 0 or 1
	From, To  int
	Min, Max  plan.Optional
}

// restrict adds a row for each stage of the restriction's last year. What the case
// does not have, by name or by year, counts as never ordered or closed.
func (m *formulation) restrict(r Restriction) {
	from, to := max(r.From, m.FirstYear)-m.FirstYear, min(r.To, m.LastYear)-m.FirstYear
	lo, hi := r.Min.Or(0), r.Max.Or(math.Inf(1))
	if from > to {
		m.addRow(0, nil, lo*m.mw, hi)
		return
	}
	k := m.candidate(r.Candidate)
	if k >= 0 && !m.Candidates[k].UnitMW.Set {
		// An order that is held at what an earlier solve gave must not fail by that solve's rounding.
		lo, hi = lo*(1-tolerance/10), hi*(1+tolerance/10)
	}
	f := slices.IndexFunc(m.families, func(f family) bool { return m.Plants[f[0]].Name == r.Plant })
	for stage := range m.Stages {
		isNamed := func(s int) bool { return r.Future == "" || r.Future == m.AllFutures()[s].Name }
		if m.Stages[stage].Year != to || !slices.ContainsFunc(m.futures[stage], isNamed) {
			continue
		}
		var terms []simplex.Term
		constant := 0.0
		for y := from; y <= to; y++ {
			if at := m.before(stage, y); k >= 0 {
				terms = append(terms, m.order(at, k, 1)...)
			} else if f >= 0 && m.staying[at][f] != noColumn {
				// A plant closes when it stayed the year before, or had to, and does not now.
				terms = appendTerm(terms, m.staying[at][f], -m.mw)
				if y > 0 && m.staying[m.before(stage, y-1)][f] != noColumn {
					terms = appendTerm(terms, m.staying[m.before(stage, y-1)][f], m.mw)
				} else {
					constant++
				}
			}
		}
		if r.Plant != "" {
			m.addRow(stage, terms, (lo-constant)*m.mw, (hi-constant)*m.mw)
		} else {
			m.addRow(stage, terms, lo, hi)
		}
	}
}
