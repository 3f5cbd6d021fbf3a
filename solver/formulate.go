package solver

import (
	"github.com/capplan/capplan/solver/fixedcharge"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
)

// formulation is a case stated as the general problem. A column is the output
// of a plant in a band, a constraint is a limit, and a tender is a band.
type formulation struct {
	*plan.Case
	problem fixedcharge.Problem
	limits  []limit // parallel to the constraints
	offers  [][]int // for each band, the candidates behind its options

	columns     []column
	firstColumn []int // of each plant, and one past the last
}

type column struct{ plant, band int32 }

// Formulate states a valid case as the general problem. Tender j is band j. The
// columns run through the plants, and for each through the bands it may serve.
func Formulate(c *plan.Case) *fixedcharge.Problem { return &formulate(c).problem }

func formulate(c *plan.Case) *formulation {
	f := &formulation{Case: c, limits: outputLimits(c), offers: offers(c)}
	f.addColumns()
	f.addConstraints()
	f.addTenders()
	return f
}

// addColumns adds x_ij, at the yearly cost of one MW:
//
//	c_ij = t_j · (a_ij · (fuel_price_i + co2_price · co2_per_fuel_i) + vom_per_mwh_i)
func (f *formulation) addColumns() {
	most := len(f.Plants) * len(f.Bands)
	f.columns, f.problem.Cost = make([]column, 0, most), make([]float64, 0, most)
	f.firstColumn = make([]int, len(f.Plants)+1)
	for i := range f.Plants {
		p := &f.Plants[i]
		perFuel := p.FuelPrice.Or(0) + f.CO2Price*p.CO2PerFuel
		for j := range f.Bands {
			if p.Serves(j) {
				f.columns = append(f.columns, column{int32(i), int32(j)})
				f.problem.Cost = append(f.problem.Cost, f.Bands[j].Hours*(p.HeatRateIn(j)*perFuel+p.VOMPerMWh))
			}
		}
		f.firstColumn[i+1] = len(f.columns)
	}
}

func (f *formulation) addConstraints() {
	f.problem.Constraints = make([]fixedcharge.Constraint, len(f.limits))
	for r, l := range f.limits {
		weight := l.weight()
		terms := make([]fixedcharge.Term, 0, len(l.plants)*len(f.Bands))
		for _, i := range l.plants {
			p := &f.Plants[i]
			for k := f.firstColumn[i]; k < f.firstColumn[i+1]; k++ {
				j := int(f.columns[k].band)
				terms = append(terms, fixedcharge.Term{Column: k, Value: weight(p.HeatRateIn(j), p.CO2PerFuel, f.Bands[j].Hours)})
			}
		}
		f.problem.Constraints[r] = fixedcharge.Constraint{Terms: terms, RHS: l.Bound}
		if l.Kind == plan.FuelMinimum {
			f.problem.Constraints[r].Sense = fixedcharge.AtLeast
		}
	}
}

// addTenders adds χ_j = Σ_i x_ij, facing the band's demand.
func (f *formulation) addTenders() {
	tenders := make([]fixedcharge.Tender, len(f.Bands))
	for j, band := range f.Bands {
		t := &tenders[j]
		t.Terms = make([]fixedcharge.Term, 0, len(f.Plants))
		t.Demand = make([]fixedcharge.Outcome, levelCount(f.Case, j))
		for l := range t.Demand {
			demand := level(f.Case, j, l)
			t.Demand[l] = fixedcharge.Outcome{Demand: demand.DemandMW, Probability: demand.Probability}
		}
		for _, k := range f.offers[j] {
			c := &f.Candidates[k]
			t.Options = append(t.Options, fixedcharge.Option{Fixed: c.FixedCost, Variable: c.YearlyCostPerMW(band.Hours, f.CO2Price), Size: c.UnitMW.Or(0)})
		}
	}
	for j, l := range buildLimits(f.Case) {
		tenders[j].Floor = new(leastCover(f.Demand(j), l.Bound))
	}
	for k, c := range f.columns {
		tenders[c.band].Terms = append(tenders[c.band].Terms, fixedcharge.Term{Column: k, Value: 1})
	}
	f.problem.Tenders = tenders
}

// offers lists, for each band, the candidates that can be built for it.
func offers(c *plan.Case) [][]int {
	offers := make([][]int, len(c.Bands))
	bands := list.Positions(c.Bands, func(b plan.Band) string { return b.Name })
	for k, candidate := range c.Candidates {
		if candidate.Band != "" {
			j := bands[candidate.Band]
			offers[j] = append(offers[j], k)
			continue
		}
		for j := range offers {
			offers[j] = append(offers[j], k)
		}
	}
	return offers
}
