package plantest

import (
	"fmt"
	"math"
	"slices"

	"github.com/capplan/capplan/solver/internal/dice"
	"github.com/capplan/capplan/solver/plan"
)

// Mixed returns a case of at most the shape's size that may use every column of
// the workbook. Its sizes are round, so ties, zeros, twins and capacity that
// lands exactly on a demand are common. About one in ten is infeasible.
func (s Shape) Mixed(seed uint64) *plan.Case {
	d := dice.New(seed)
	m := mixer{Dice: d, mw: math.Pow10(d.IntN(3)), money: math.Pow10(d.IntN(4) - 1)}
	m.Name, m.CO2Price = fmt.Sprintf("mixed-%d", seed), d.Steps(20*m.money, 0, 2)
	m.addBands(1+d.IntN(s.Bands), 1+d.IntN(s.Levels))
	m.addCandidates()
	for i := range 1 + d.IntN(s.Plants) {
		m.addPlant(fmt.Sprintf("Plant %d", i+1))
	}
	m.addFleetLimits()
	return &m.Case
}

type mixer struct {
	plan.Case
	dice.Dice
	mw, money float64 // the case's scales
}

func (m *mixer) addBands(bands, levels int) {
	if m.Chance(0.5) {
		for s, p := range m.Probabilities(levels, 0) {
			m.Scenarios = append(m.Scenarios, plan.Scenario{Name: fmt.Sprintf("Future %d", s+1), Probability: p})
		}
	}
	hours := 8760.0
	for j := range bands {
		band := plan.Band{Name: fmt.Sprintf("Band %d", j+1), Hours: hours, MaxBuildProbability: m.Maybe(0.1, m.Steps(0.25, 0, 4))}
		for s := range m.Scenarios {
			m.Scenarios[s].DemandMW = append(m.Scenarios[s].DemandMW, m.Steps(5*m.mw, 0, 16))
		}
		if !m.Joint() {
			for _, p := range m.Probabilities(levels, 0) {
				band.Levels = append(band.Levels, plan.Level{DemandMW: m.Steps(5*m.mw, 0, 16), Probability: p})
			}
		}
		m.Bands, hours = append(m.Bands, band), math.Ceil(hours*m.Between(0.2, 0.9, 2))
	}
}

func (m *mixer) addCandidates() {
	for k := range 1 + m.IntN(3) {
		c := plan.Candidate{
			Name:      fmt.Sprintf("Candidate %d", k+1),
			FixedCost: m.Steps(1e6*m.mw*m.money, 0, 8), CostPerMW: m.Steps(2e4*m.money, 0, 2),
			CostPerMWh: m.Steps(10*m.money, 0, 12), UnitMW: m.Maybe(0.6, m.Steps(5*m.mw, 3, 10)), CO2PerMWh: m.Steps(0.25, 0, 2),
		}
		if k > 0 && m.Chance(0.3) {
			c.Band = m.Bands[m.IntN(len(m.Bands))].Name
		}
		m.Candidates = append(m.Candidates, c)
	}
}

func (m *mixer) addPlant(name string) {
	if n := len(m.Plants); n > 0 && m.Chance(0.15) {
		twin := m.Plants[n-1]
		twin.Name, twin.ByBand = name, slices.Clone(twin.ByBand)
		m.Plants = append(m.Plants, twin)
		return
	}
	size := m.Steps(5*m.mw, 1, 10)
	p := plan.Plant{
		Name: name, Fuel: "Hydro", CapacityMW: plan.Some(size), Availability: m.Maybe(0.3, m.Steps(0.1, 8, 10)),
		VOMPerMWh: m.Steps(2*m.money, 0, 2), AnnualEnergyLimit: m.Maybe(0.25, size*m.Steps(1000, 1, 6)),
	}
	burns := m.Chance(0.8)
	if burns {
		heatRate := m.Between(7, 11, m.IntN(3))
		p.Fuel, p.HeatRate, p.FuelPrice = []string{"Coal", "Gas"}[m.IntN(2)], plan.Some(heatRate), plan.Some(m.Steps(m.money, 0, 8))
		p.CO2PerFuel, p.AnnualFuelLimit = m.Steps(0.05, 0, 2), m.Maybe(0.25, size*heatRate*m.Steps(1000, 1, 6))
		if p.HourlyFuelLimit = m.Maybe(0.3, m.Steps(5*m.mw, 1, 10)*heatRate); p.HourlyFuelLimit.Set && m.Chance(0.5) {
			p.CapacityMW, p.Availability = plan.Optional{}, plan.Optional{}
		}
	}
	if m.Chance(0.4) {
		p.ByBand = make([]plan.BandRate, len(m.Bands))
		for j := range p.ByBand {
			if p.ByBand[j].Barred = m.Chance(0.3); burns && !p.ByBand[j].Barred {
				p.ByBand[j].HeatRate = m.Maybe(0.6, m.Between(7, 12, 1))
			}
		}
		if !slices.ContainsFunc(p.ByBand, func(r plan.BandRate) bool { return r != plan.BandRate{} }) {
			p.ByBand = nil
		}
	}
	m.Plants = append(m.Plants, p)
}

func (m *mixer) addFleetLimits() {
	yearly := 1e5 * m.mw // about what 1.3 times that many MW burn in a year
	for _, name := range []string{"Coal", "Gas"} {
		least := m.Steps(yearly, 0, 10)
		fuel := plan.Fuel{Name: name, AnnualMinimum: m.Maybe(0.2, least), AnnualLimit: m.Maybe(0.3, least+m.Steps(yearly, 0, 20))}
		burnt := slices.ContainsFunc(m.Plants, func(p plan.Plant) bool { return p.Fuel == name })
		if burnt && (fuel.AnnualMinimum.Set || fuel.AnnualLimit.Set) {
			m.Fuels = append(m.Fuels, fuel)
		}
	}
	m.FleetCO2Cap = m.Maybe(0.2, m.Steps(yearly/10, 0, 20))
}
