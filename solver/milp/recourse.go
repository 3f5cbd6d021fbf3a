package milp

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/piecewise"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
)

// band is what the second stage needs to know of a band.
type band struct {
	*plan.Band
	index  int
	label  string
	steps  []step
	offers []offer
}

// step is one of a band's distinct demands, which are listed from the lowest up.
// A demand that is zero, or cannot come about, has no step.
type step struct {
	mw          float64
	probability float64 // P(ξ = mw)
	reached     float64 // P(ξ ≥ mw)
}

// offer is a candidate that can be built for a band.
type offer struct {
	*plan.Candidate
	label string
	perMW float64 // q
}

func (m *Model) secondStage() []band {
	bands := make([]band, len(m.c.Bands))
	for j := range bands {
		b := band{Band: &m.c.Bands[j], index: j, label: fmt.Sprintf("b%d", j+1), steps: steps(m.c.Demand(j))}
		for k := range m.c.Candidates {
			if c := &m.c.Candidates[k]; c.OfferedIn(b.Name) {
				b.offers = append(b.offers, offer{c, fmt.Sprintf("k%d", k+1), c.YearlyCostPerMW(b.Hours, m.c.CO2Price)})
			}
		}
		bands[j] = b
	}
	return bands
}

func steps(levels []plan.Level) []step {
	chance := map[float64]float64{}
	for _, l := range levels {
		if l.Probability > 0 && !piecewise.Covers(0, l.DemandMW) {
			chance[l.DemandMW] += l.Probability
		}
	}
	steps, reached := make([]step, len(chance)), 0.0
	for s, mw := range slices.Backward(slices.Sorted(maps.Keys(chance))) {
		reached += chance[mw]
		steps[s] = step{mw, chance[mw], reached}
	}
	return steps
}

func (b *band) meanMW() float64 {
	return list.Sum(b.steps, func(s step) float64 { return s.probability * s.mw })
}

// floorMW returns the least v with P(ξ > v) ≤ max_build_probability.
func (b *band) floorMW() (floor float64) {
	for _, s := range b.steps {
		if s.reached > b.MaxBuildProbability.Value+schema.ProbabilityTolerance {
			floor = s.mw
		}
	}
	return floor
}

// obstacle says what keeps a band out of the strong form, if anything does.
func (b *band) obstacle() string {
	switch {
	case len(b.offers) > 1:
		return fmt.Sprintf("has %d candidates", len(b.offers))
	case b.offers[0].UnitMW.Set:
		return fmt.Sprintf("has %q, which has a unit_mw", b.offers[0].Name)
	}
	return ""
}

// addPlain adds, for each demand s, whole units n_sk that give y_sk MW:
//
//	χ + Σ_k y_sk ≥ ξ_s,   y_sk ≤ min(unit_mw_k, ξ_s) · n_sk,   at p_s · (f_k n_sk + q_k y_sk)
func (m *Model) addPlain(b band) {
	for s, step := range b.steps {
		level := fmt.Sprintf("%s_s%d", b.label, s+1)
		supply := []term{{m.covers[b.index], 1}}
		for _, o := range b.offers {
			label, size := level+"_"+o.label, min(o.UnitMW.Or(step.mw), step.mw)
			y := m.addColumn(column{name: "y_" + label, cost: step.probability * o.perMW, upper: unbounded})
			n := m.addColumn(column{name: "n_" + label, cost: step.probability * o.FixedCost, upper: math.Ceil(step.mw / size), integer: true})
			m.addRow("size_"+label, []term{{y, 1}, {n, -size}}, atMost, 0)
			supply = append(supply, term{y, 1})
		}
		m.addRow("demand_"+level, supply, atLeast, step.mw)
	}
}

// addStrong starts from Ψ(0), the cost of building for every demand, and takes
// off what the fleet saves. d_s is the share of the step up to ξ_s that the fleet
// fills, and the binary w_s says that it is full:
//
//	w_s ≤ d_s,   d_(s+1) ≤ w_s,   χ ≥ Σ width_s · d_s,   saving q · P(ξ ≥ ξ_s) · width_s · d_s + p_s · f · w_s
func (m *Model) addStrong(b band) {
	f, q := b.offers[0].FixedCost, b.offers[0].perMW
	filled := []term{{m.covers[b.index], 1}}
	below, full := 0.0, 0
	for s, step := range b.steps {
		label, width := fmt.Sprintf("%s_s%d", b.label, s+1), step.mw-below
		m.columns[one].cost += step.probability * (f + q*step.mw)
		d := m.addColumn(column{name: "d_" + label, cost: -q * step.reached * width, upper: 1})
		w := m.addColumn(column{name: "w_" + label, cost: -f * step.probability, upper: 1, integer: true})
		m.addRow("full_"+label, []term{{w, 1}, {d, -1}}, atMost, 0)
		if s > 0 {
			m.addRow("order_"+label, []term{{d, 1}, {full, -1}}, atMost, 0)
		}
		filled, below, full = append(filled, term{d, -width}), step.mw, w
	}
	m.addRow("demand_"+b.label, filled, atLeast, 0)
}
