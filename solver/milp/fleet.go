package milp

import (
	"fmt"
	"math"

	"github.com/capplan/capplan/solver/piecewise"
	"github.com/capplan/capplan/solver/plan"
)

// addFleet adds the first stage, which both forms share.
func (m *Model) addFleet(bands []band) {
	m.addOutputs()
	for _, b := range bands {
		m.addCover(b)
	}
	m.addLimits()
	m.limits = len(m.rows)
}

// addOutputs adds x_ij at c_ij = t_j · (a_ij · (fuel_price_i + co2_price · co2_per_fuel_i) + vom_per_mwh_i).
func (m *Model) addOutputs() {
	m.outputs = make([][]int, len(m.c.Plants))
	for i, p := range m.c.Plants {
		for j, b := range m.c.Bands {
			x := absent
			if p.Serves(j) {
				perMWh := p.HeatRateIn(j)*(p.FuelPrice.Or(0)+m.c.CO2Price*p.CO2PerFuel) + p.VOMPerMWh
				x = m.addColumn(column{name: fmt.Sprintf("x_p%d_b%d", i+1, j+1), cost: b.Hours * perMWh, upper: unbounded})
			}
			m.outputs[i] = append(m.outputs[i], x)
		}
	}
}

// addCover adds χ_j = Σ_i x_ij, and the floor that max_build_probability puts under it.
func (m *Model) addCover(b band) {
	cover := m.addColumn(column{name: "cover_" + b.label, upper: unbounded})
	m.covers = append(m.covers, cover)
	terms := []term{{cover, -1}}
	for _, outputs := range m.outputs {
		if x := outputs[b.index]; x != absent {
			terms = append(terms, term{x, 1})
		}
	}
	m.addRow("supply_"+b.label, terms, equal, 0)
	if b.MaxBuildProbability.Set {
		m.addRow(fmt.Sprintf("%s_%s", plan.BuildProbabilityLimit, b.label), []term{{cover, 1}}, atLeast, b.floorMW())
	}
}

// usage is how much of a limit one MW of a plant takes up in a band.
type usage func(p *plan.Plant, band int) float64

func (m *Model) addLimits() {
	power := func(*plan.Plant, int) float64 { return 1 }
	energy := func(_ *plan.Plant, j int) float64 { return m.c.Bands[j].Hours }
	fuel := func(p *plan.Plant, j int) float64 { return energy(p, j) * p.HeatRateIn(j) }
	co2 := func(p *plan.Plant, j int) float64 { return fuel(p, j) * p.CO2PerFuel }

	var fleet []int
	burning := map[string][]int{}
	for i, p := range m.c.Plants {
		fleet, burning[p.Fuel] = append(fleet, i), append(burning[p.Fuel], i)
		label := fmt.Sprintf("_p%d", i+1)
		m.addLimit(plan.CapacityLimit, label, p.FirmMW(), power, i)
		m.addLimit(plan.HourlyFuelLimit, label, p.HourlyFuelLimit, (*plan.Plant).HeatRateIn, i)
		m.addLimit(plan.AnnualFuelLimit, label, p.AnnualFuelLimit, fuel, i)
		m.addLimit(plan.AnnualEnergyLimit, label, p.AnnualEnergyLimit, energy, i)
	}
	for k, f := range m.c.Fuels {
		label := fmt.Sprintf("_f%d", k+1)
		m.addLimit(plan.FuelLimit, label, f.AnnualLimit, fuel, burning[f.Name]...)
		m.addLimit(plan.FuelMinimum, label, f.AnnualMinimum, fuel, burning[f.Name]...)
	}
	m.addLimit(plan.FleetCO2Limit, "", m.c.FleetCO2Cap, co2, fleet...)
}

func (m *Model) addLimit(kind plan.LimitKind, label string, bound plan.Optional, use usage, plants ...int) {
	if !bound.Set {
		return
	}
	var terms []term
	for _, i := range plants {
		for j, x := range m.outputs[i] {
			if x != absent {
				terms = append(terms, term{x, use(&m.c.Plants[i], j)})
			}
		}
	}
	s := atMost
	if kind == plan.FuelMinimum {
		s = atLeast
	}
	m.addRow(string(kind)+label, terms, s, bound.Value)
}

// Fleet reads the first stage out of another solver's solution, given as the
// value of each column by name; a missing column is zero. It returns the MW that
// the fleet covers in each band and the fleet's yearly cost, unscaled, or an
// error that names a limit which the solution breaks.
func (m *Model) Fleet(solution map[string]float64) (coveredMW []float64, cost float64, err error) {
	values, coveredMW := make([]float64, len(m.columns)), make([]float64, len(m.covers))
	for _, outputs := range m.outputs {
		for j, x := range outputs {
			if x != absent {
				values[x] = max(0, solution[m.columns[x].name])
				coveredMW[j] += values[x]
				values[m.covers[j]] = coveredMW[j]
				cost += m.columns[x].cost * values[x]
			}
		}
	}
	for _, r := range m.rows[:m.limits] {
		if err := r.check(values); err != nil {
			return nil, 0, err
		}
	}
	return coveredMW, cost, nil
}

// check lets a row be missed by as much output as counts as no shortfall.
func (r *row) check(values []float64) error {
	const rounding = 1e-9
	activity, perMW := 0.0, 0.0
	for _, t := range r.terms {
		activity, perMW = activity+t.value*values[t.column], max(perMW, math.Abs(t.value))
	}
	slack := perMW*piecewise.Tolerance + rounding*r.rhs
	if r.sense != atLeast && activity > r.rhs+slack || r.sense != atMost && activity < r.rhs-slack {
		return fmt.Errorf("row %s comes to %v, but must be %s %v", r.name, activity, r.sense, r.rhs)
	}
	return nil
}
