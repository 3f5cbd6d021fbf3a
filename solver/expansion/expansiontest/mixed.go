package expansiontest

import (
	"fmt"
	"math"
	"slices"

	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/internal/dice"
	"github.com/capplan/capplan/solver/plan"
)

// Small returns a case that may use every column of the workbook, and that any
// MILP solver proves in a moment. Half have hourly rows, profiles and storage. Its
// sizes are round, so ties, twins and capacity that lands exactly on a limit are
// common. About one in ten is infeasible.
func Small(seed uint64) *expansion.Case {
	m := newMixer(seed, "small", 6)
	m.addFutures(4)
	m.addHours(10)
	m.addPlants(6, 3)
	for k := range 1 + m.IntN(4) {
		m.addCandidate(k, m.Chance(0.7))
	}
	if m.Chance(0.8) {
		contract := expansion.Technology{FOMPerMW: m.Steps(4e4*m.money, 2, 6), VOMPerMWh: 150 * m.money}
		m.Candidates = append(m.Candidates, expansion.Candidate{
			Name: "Contract", LifeYears: 1, Technology: contract, MaxMW: m.Maybe(0.3, m.Steps(10*m.mw, 2, 8)),
		})
	}
	return m.finish()
}

// Tiny returns a case like Small's whose plans can all be listed. It has at most
// three years and three futures. Every candidate comes in whole units, and has a
// max_mw_a_year of one or two of them.
func Tiny(seed uint64) *expansion.Case {
	m := newMixer(seed, "tiny", 3)
	m.addFutures(3)
	m.addHours(4)
	m.addPlants(4, 1+m.IntN(2))
	for k := range 2 {
		candidate := m.addCandidate(k, true)
		candidate.MaxMWAYear = plan.Some(candidate.UnitMW.Value * float64(2-k))
	}
	return m.finish()
}

type mixer struct {
	expansion.Case
	dice.Dice
	mw, money float64 // the case's scales
	isHourly  bool
	peakMW    float64 // of the first year
}

func newMixer(seed uint64, kind string, mostYears int) *mixer {
	d := dice.New(seed)
	m := &mixer{Dice: d, mw: math.Pow10(d.IntN(3)), money: math.Pow10(d.IntN(3) - 1), isHourly: d.Chance(0.5)}
	m.Case = expansion.Case{
		Name: fmt.Sprintf("%s-%d", kind, seed), FirstYear: firstYear, LastYear: firstYear + max(d.IntN(mostYears), d.IntN(mostYears)),
		DiscountRate: float64(d.IntN(4)) / 25, UnservedCost: d.Steps(500*m.money, 1, 10),
		ReserveMargin: d.Maybe(0.6, float64(d.IntN(4))/20), CO2Price: d.Steps(20*m.money, 0, 2),
		LOLETargetHours: d.Maybe(0.3, d.Steps(8, 1, 3)),
	}
	if m.isHourly {
		m.StorageEfficiency = d.Maybe(0.6, d.Steps(0.25, 2, 4))
	}
	return m
}

// year returns a year from the first of the horizon plus from, to the last plus to.
func (m *mixer) year(from, to int) int {
	return m.FirstYear + from + m.IntN(max(1, m.Years()+to-from))
}

// maybeYear returns such a year with probability p, and otherwise a blank.
func (m *mixer) maybeYear(p float64, from, to int) int {
	if m.Chance(p) {
		return m.year(from, to)
	}
	return 0
}

func pick[T any](d dice.Dice, among ...T) T { return among[d.IntN(len(among))] }

func (m *mixer) addFutures(most int) {
	count := 1 + m.IntN(most)
	if count == 1 && m.Chance(0.5) {
		return
	}
	for s, p := range m.Probabilities(count, 0) {
		future := expansion.Future{Name: fmt.Sprintf("Future %d", s+1), Probability: p}
		if s > 0 {
			future.KnownIn = m.year(1, 1)
			if m.Chance(0.1) {
				future.KnownIn = m.FirstYear
			}
			if m.Chance(0.6) {
				future.SplitsFrom = m.Futures[m.IntN(s)].Name
			}
		}
		m.Futures = append(m.Futures, future)
	}
}

// addHours adds loads of 50 to 100 on the case's scale. Each weather reaches both ends.
func (m *mixer) addHours(mostRows int) {
	h := &m.Hours
	if m.isHourly {
		h.Profiles = []expansion.Profile{{Name: "wind"}, {Name: "sun"}}
	}
	weathers := 1 + m.IntN(2)
	for w := range weathers {
		rows := 2 + m.IntN(mostRows-1)
		for _, row := range m.Perm(rows) {
			load := m.Steps(5, 10, 20)
			if row < 2 {
				load = 50 * float64(row+1)
			}
			h.Load = append(h.Load, load*m.mw)
			if weathers > 1 {
				h.Weather = append(h.Weather, fmt.Sprintf("Weather %d", w+1))
			}
			if !m.isHourly {
				h.Duration = append(h.Duration, m.Steps(100, 1, 20))
			}
			for i := range h.Profiles {
				h.Profiles[i].Values = append(h.Profiles[i].Values, max(0, m.Steps(0.125, -2*i, 8)))
			}
		}
	}
}

func (m *mixer) technology() expansion.Technology {
	t := expansion.Technology{
		Availability: m.Maybe(0.5, m.Steps(1, 16, 20)/20), FirmShare: m.Maybe(0.15, m.Steps(0.25, 2, 4)), FOMPerMW: m.Steps(2e4*m.money, 0, 4),
	}
	switch kind := m.IntN(10); {
	case m.isHourly && kind < 2:
		t.StorageHours, t.FOMPerMW = plan.Some(m.Steps(0.5, 1, 6)), t.FOMPerMW/4
	case m.isHourly && kind < 4:
		t.Profile, t.FirmShare = pick(m.Dice, m.Hours.Profiles...).Name, plan.Some(m.Steps(0.125, 0, 4))
		t.VOMPerMWh = m.Steps(2*m.money, 0, 1)
	case kind == 9:
		t.VOMPerMWh = m.Steps(10*m.money, 0, 6)
	default:
		t.Fuel, t.HeatRate, t.FuelPrice = pick(m.Dice, "Coal", "Gas"), plan.Some(m.Between(6, 12, m.IntN(3))), plan.Some(m.Steps(m.money, 1, 8))
		t.VOMPerMWh, t.CO2PerFuel = m.Steps(2*m.money, 0, 2), m.Steps(0.05, 0, 2)
	}
	return t
}

func (m *mixer) addPlants(most, mostClosable int) {
	count, closable := 1+m.IntN(most), 0
	for i := range count {
		p := expansion.Plant{CapacityMW: m.Steps(5*m.mw, 12/count, 36/count), Technology: m.technology()}
		p.FirstYear, p.RetireFrom = m.maybeYear(0.1, -1, 0), m.maybeYear(0.5, 0, 0)
		if p.LastYear = m.maybeYear(0.25, 0, 1); p.LastYear != 0 {
			p.LastYear = max(p.LastYear, p.FirstYear, p.RetireFrom)
		}
		if !p.IsStorage() {
			p.AnnualEnergyLimit = m.Maybe(0.2, p.CapacityMW*m.Steps(1000, 1, 6))
		}
		if p.HeatRate.Set {
			p.AnnualFuelLimit = m.Maybe(0.15, p.CapacityMW*m.Steps(10_000, 1, 6))
		}
		if i > 0 && m.Chance(0.2) {
			p = m.Plants[i-1]
		}
		if closable == mostClosable {
			p.RetireFrom = 0
		}
		if p.RetireFrom != 0 {
			closable++
		}
		p.Name = fmt.Sprintf("Plant %d", i+1)
		m.Plants = append(m.Plants, p)
		if p.InService(m.FirstYear) {
			m.peakMW += p.CapacityMW * p.FirmPerMW()
		}
	}
	m.peakMW = 5 * m.mw * max(4, math.Floor(m.peakMW*m.Between(0.65, 0.95, 2)/(5*m.mw)))
}

func (m *mixer) addCandidate(k int, isWhole bool) *expansion.Candidate {
	candidate := expansion.Candidate{
		Name: fmt.Sprintf("Candidate %d", k+1), Technology: m.technology(),
		LifeYears: pick(m.Dice, 1, 2, 3, 20, 30), LeadYears: min(m.IntN(3), m.IntN(m.Years())), FirstYear: m.maybeYear(0.15, 0, 0),
		MaxMWAYear: m.Maybe(0.25, m.Steps(10*m.mw, 2, 8)), MaxMW: m.Maybe(0.25, m.Steps(10*m.mw, 3, 12)),
	}
	candidate.CapitalCostPerMW = m.Steps(1e4*m.money, 1, 12) * float64(min(candidate.LifeYears, 12))
	if isWhole {
		candidate.UnitMW = plan.Some(m.Steps(5*m.mw, 2, 8))
	}
	m.Candidates = append(m.Candidates, candidate)
	return &m.Candidates[k]
}

// finish adds the limits and the Outlook, which refer to all the rest.
func (m *mixer) finish() *expansion.Case {
	m.CO2Cap = m.Maybe(0.2, m.Steps(500*m.peakMW, 1, 10))
	for _, name := range m.fuelsBurnt() {
		fuel := plan.Fuel{Name: name, AnnualMinimum: m.Maybe(0.25, m.fuelMinimum()), AnnualLimit: m.Maybe(0.25, m.fuelLimit())}
		if fuel.AnnualMinimum.Set || fuel.AnnualLimit.Set {
			m.Fuels = append(m.Fuels, fuel)
		}
	}
	m.addTrends("")
	for _, future := range m.Futures {
		m.addTrends(future.Name)
	}
	for k, candidate := range m.Candidates {
		year, mw := m.year(0, 0), candidate.UnitMW.Or(10*m.mw)
		limit := expansion.OrderLimit{
			Candidate: candidate.Name, Year: year, MinMW: m.Maybe(0.4, m.Steps(mw/2, 1, 2)), MaxMW: m.Maybe(0.6, m.Steps(mw, 0, 1)),
		}
		isSound := (limit.MinMW.Set || limit.MaxMW.Set) && limit.MinMW.Or(0) <= limit.MaxMW.Or(mw)
		if m.Chance(0.2) && isSound && m.CanOrder(&m.Candidates[k], year) && mw <= min(candidate.MaxMW.Or(mw), candidate.MaxMWAYear.Or(mw)) {
			m.Orders = append(m.Orders, limit)
		}
	}
	return &m.Case
}

func (m *mixer) fuelsBurnt() (fuels []string) {
	for _, p := range m.Plants {
		fuels = append(fuels, p.Fuel)
	}
	for _, k := range m.Candidates {
		fuels = append(fuels, k.Fuel)
	}
	slices.Sort(fuels)
	return slices.DeleteFunc(slices.Compact(fuels), func(fuel string) bool { return fuel == "" })
}

// No minimum is above any limit. The whole load burns about 60,000 for each MW of peak.
func (m *mixer) fuelMinimum() float64 { return m.Steps(5000*m.peakMW, 1, 5) }
func (m *mixer) fuelLimit() float64   { return m.Steps(5000*m.peakMW, 5, 12) }

// addTrends adds a future's rows of the Outlook, or with a blank the common ones.
func (m *mixer) addTrends(future string) {
	add := func(chance float64, q expansion.Quantity, of string, draw func() float64) {
		if m.Chance(chance) {
			m.addTrend(future, q, of, func() expansion.Figure { return expansion.Figure{Value: draw()} })
		}
	}
	if future == "" || m.Chance(0.7) {
		m.addForecast(future)
	}
	add(0.2, expansion.QuantityCO2Price, "", func() float64 { return m.Steps(20*m.money, 0, 6) })
	add(0.1, expansion.QuantityCO2Cap, "", func() float64 { return m.Steps(500*m.peakMW, 0, 10) })
	add(0.1, expansion.QuantityReserveMargin, "", func() float64 { return m.Steps(1, 0, 4) / 20 })
	add(0.1, expansion.QuantityCapitalLimit, "", func() float64 { return m.Steps(5e6*m.mw*m.money, 1, 10) })
	for _, fuel := range m.fuelsBurnt() {
		add(0.25, expansion.QuantityFuelPrice, fuel, func() float64 { return m.Steps(m.money, 1, 12) })
		add(0.08, expansion.QuantityAnnualLimit, fuel, m.fuelLimit)
		add(0.08, expansion.QuantityAnnualMinimum, fuel, m.fuelMinimum)
	}
	for _, k := range m.Candidates {
		if k.CapitalCostPerMW > 0 {
			add(0.12, expansion.QuantityCapitalCost, k.Name, func() float64 { return k.CapitalCostPerMW * m.Steps(0.25, 2, 6) })
		}
	}
	if m.Hours.Weather != nil && m.Chance(0.2) {
		m.addTrend(future, expansion.QuantityWeather, "", func() expansion.Figure {
			return expansion.Figure{Weather: pick(m.Dice, m.Hours.Weather...)}
		})
	}
}

// addTrend adds a row with one to three figures, whose years may lie outside the horizon.
func (m *mixer) addTrend(future string, q expansion.Quantity, of string, draw func() expansion.Figure) {
	trend := expansion.Trend{Future: future, Quantity: q, Of: of}
	year := m.year(-2, 0)
	for range 1 + m.IntN(3) {
		figure := draw()
		figure.Year = year
		trend.Figures = append(trend.Figures, figure)
		year += 1 + m.IntN(3)
	}
	m.Outlook = append(m.Outlook, trend)
}

// addForecast adds a peak and, to all of a case's forecasts or to none, an energy
// at a load factor that any of its weathers can be fitted to.
func (m *mixer) addForecast(future string) {
	hasEnergy := slices.ContainsFunc(m.Outlook, func(t expansion.Trend) bool { return t.Quantity == expansion.QuantityEnergyGWh })
	last := expansion.Figure{Year: m.year(1, 2), Value: m.peakMW * m.Steps(0.125, 6, 14)}
	peak := expansion.Trend{Future: future, Quantity: expansion.QuantityPeakMW, Figures: []expansion.Figure{{Year: m.FirstYear, Value: m.peakMW}, last}}
	m.Outlook = append(m.Outlook, peak)
	if hasEnergy || future == "" && m.Chance(0.25) {
		energy := expansion.Trend{Future: future, Quantity: expansion.QuantityEnergyGWh, Figures: slices.Clone(peak.Figures)}
		for i := range energy.Figures {
			energy.Figures[i].Value *= 0.001 * expansion.HoursAYear * m.leastLoadFactor()
		}
		m.Outlook = append(m.Outlook, energy)
	}
}

// leastLoadFactor returns a mean load, as a share of the peak, at which no hour of
// any weather is negative.
func (m *mixer) leastLoadFactor() float64 {
	factor := 0.6
	for _, w := range m.Hours.Weathers() {
		factor = max(factor, math.Ceil(20*(w.Mean-w.Least)/(w.Peak-w.Least))/20)
	}
	return factor
}
