package risk

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/plan"
)

// meanCase returns the case of a planner who takes the mean of the futures for certain.
func meanCase(c *expansion.Case, timeline *expansion.Timeline) *expansion.Case {
	mean := *c
	m := averager{c: c, timeline: timeline, mean: &mean}
	name := "Mean"
	for slices.ContainsFunc(c.Futures, func(f expansion.Future) bool { return f.Name == name }) {
		name += " future"
	}
	mean.Futures = []expansion.Future{{Name: name, Probability: 1}}
	mean.Outlook = nil

	m.addTrend(expansion.QuantityPeakMW, "")
	for _, row := range c.Outlook {
		if row.Quantity == expansion.QuantityWeather {
			m.addWeathers()
			m.addTrend(expansion.QuantityEnergyGWh, "")
		} else {
			m.addTrend(row.Quantity, row.Of)
		}
	}
	if _, err := mean.Timeline(); err != nil {
		// The mean energy does not fit the mean shape of the load, which then sets the energy.
		mean.Outlook = slices.DeleteFunc(mean.Outlook, func(t expansion.Trend) bool { return t.Quantity == expansion.QuantityEnergyGWh })
	}
	return &mean
}

type averager struct {
	c, mean  *expansion.Case
	timeline *expansion.Timeline
}

func (m averager) has(q expansion.Quantity, of string) bool {
	return slices.ContainsFunc(m.mean.Outlook, func(t expansion.Trend) bool { return t.Quantity == q && t.Of == of })
}

// addTrend adds a quantity's mean in each year. A limit that only some futures have
// is their mean if they have half of the probability, and is otherwise left out.
func (m averager) addTrend(q expansion.Quantity, of string) {
	if m.has(q, of) {
		return
	}
	trend := expansion.Trend{Quantity: q, Of: of}
	for y := range m.c.Years() {
		sum, probability := 0.0, 0.0
		for s, future := range m.c.Futures {
			if figure := m.figure(&m.timeline.Conditions[s][y], q, of); figure.Set {
				sum += future.Probability * figure.Value
				probability += future.Probability
			}
		}
		if probability < 0.5-rounding {
			return
		}
		trend.Figures = append(trend.Figures, expansion.Figure{Year: m.c.FirstYear + y, Value: sum / probability})
	}
	m.mean.Outlook = append(m.mean.Outlook, trend)
}

func (m averager) figure(now *expansion.Conditions, q expansion.Quantity, of string) plan.Optional {
	var fuel plan.Fuel
	if i := slices.IndexFunc(now.Fuels, func(f plan.Fuel) bool { return f.Name == of }); i >= 0 {
		fuel = now.Fuels[i]
	}
	switch q {
	case expansion.QuantityPeakMW:
		return plan.Some(now.PeakMW)
	case expansion.QuantityEnergyGWh:
		return plan.Some(now.EnergyMWh / 1000)
	case expansion.QuantityFuelPrice:
		return m.fuelPrice(now, of)
	case expansion.QuantityAnnualLimit:
		return fuel.AnnualLimit
	case expansion.QuantityAnnualMinimum:
		return plan.Some(fuel.AnnualMinimum.Or(0))
	case expansion.QuantityCO2Price:
		return plan.Some(now.CO2Price)
	case expansion.QuantityCO2Cap:
		return now.CO2Cap
	case expansion.QuantityReserveMargin:
		return now.ReserveMargin
	case expansion.QuantityCapitalCost:
		return plan.Some(now.CapitalCost[slices.IndexFunc(m.c.Candidates, func(k expansion.Candidate) bool { return k.Name == of })])
	case expansion.QuantityCapitalLimit:
		return now.CapitalLimit
	default:
		return plan.Optional{}
	}
}

// fuelPrice returns the mean of what the plants and candidates on a fuel pay for it.
func (m averager) fuelPrice(now *expansion.Conditions, fuel string) plan.Optional {
	var prices []float64
	add := func(t *expansion.Technology) {
		if t.Fuel == fuel {
			prices = append(prices, now.FuelPrice(t))
		}
	}
	for i := range m.c.Plants {
		add(&m.c.Plants[i].Technology)
	}
	for k := range m.c.Candidates {
		add(&m.c.Candidates[k].Technology)
	}
	if prices == nil {
		return plan.Optional{}
	}
	return plan.Some(floats.Sum(prices) / float64(len(prices)))
}

// addWeathers gives each year one weather, which is the mean of those of the futures.
func (m averager) addWeathers() {
	if m.has(expansion.QuantityWeather, "") {
		return
	}
	m.mean.Hours = expansion.Hours{}
	for _, profile := range m.c.Hours.Profiles {
		m.mean.Hours.Profiles = append(m.mean.Hours.Profiles, expansion.Profile{Name: profile.Name})
	}
	trend := expansion.Trend{Quantity: expansion.QuantityWeather}
	for y := range m.c.Years() {
		chances := make([]float64, len(m.timeline.Weathers))
		for s, future := range m.c.Futures {
			weathers := m.timeline.Conditions[s][y].Weathers
			for _, w := range weathers {
				chances[w] += future.Probability / float64(len(weathers))
			}
		}
		name := fmt.Sprintf("Mean of %.6g", chances)
		if !slices.Contains(m.mean.Hours.Weather, name) {
			m.addWeather(name, chances)
		}
		trend.Figures = append(trend.Figures, expansion.Figure{Year: m.c.FirstYear + y, Weather: name})
	}
	m.mean.Outlook = append(m.mean.Outlook, trend)
}

// addWeather averages the weathers row by row. It takes the likeliest, and those whose
// rows are as many and as long as its rows.
func (m averager) addWeather(name string, chances []float64) {
	likeliest := m.timeline.Weathers[floats.MaxIdx(chances)]
	for w, weather := range m.timeline.Weathers {
		if !floats.EqualApprox(weather.Weight, likeliest.Weight, rounding) {
			chances[w] = 0
		}
	}
	mean := func(column func(expansion.Weather) []float64) []float64 {
		values := make([]float64, len(likeliest.Load))
		for w, chance := range chances {
			if chance > 0 {
				floats.AddScaled(values, chance/floats.Sum(chances), column(m.timeline.Weathers[w]))
			}
		}
		return values
	}
	hours := &m.mean.Hours
	hours.Load = append(hours.Load, mean(func(w expansion.Weather) []float64 { return w.Load })...)
	hours.Weather = append(hours.Weather, slices.Repeat([]string{name}, len(likeliest.Load))...)
	for i := range hours.Profiles {
		for _, share := range mean(func(w expansion.Weather) []float64 { return w.Profiles[i] }) {
			hours.Profiles[i].Values = append(hours.Profiles[i].Values, min(share, 1))
		}
	}
	if m.c.Hours.Duration != nil {
		first := slices.Index(m.c.Hours.Weather, likeliest.Name)
		for _, weight := range likeliest.Weight {
			hours.Duration = append(hours.Duration, weight/likeliest.Weight[0]*m.c.Hours.Duration[max(first, 0)])
		}
	}
}
