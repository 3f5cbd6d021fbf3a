package plan_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/capplan/capplan/solver/plan"
)

// validCase has gas plants with a heat rate for each band, and independent bands.
func validCase(plants, bands, levels int) *plan.Case {
	c := &plan.Case{Name: "test", Fuels: []plan.Fuel{{Name: "Gas", AnnualLimit: plan.Some(1e9)}}}
	for j := range bands {
		band := plan.Band{Name: fmt.Sprint("B", j), Hours: float64(8000 - 100*j)}
		for s := range levels {
			band.Levels = append(band.Levels, plan.Level{DemandMW: float64(100 + s), Probability: 1 / float64(levels)})
		}
		c.Bands = append(c.Bands, band)
		c.Candidates = append(c.Candidates, plan.Candidate{Name: fmt.Sprint("New ", j), Band: band.Name, FixedCost: 1e6, CostPerMWh: 60})
	}
	for i := range plants {
		c.Plants = append(c.Plants, plan.Plant{
			Name: fmt.Sprint("P", i), Fuel: "Gas", CapacityMW: plan.Some(100), HeatRate: plan.Some(8), FuelPrice: plan.Some(4),
			ByBand: slices.Repeat([]plan.BandRate{{HeatRate: plan.Some(9)}}, bands),
		})
	}
	return c
}

func makeJoint(c *plan.Case) {
	c.Bands[0].Levels, c.Bands[1].Levels = nil, nil
	c.Scenarios = []plan.Scenario{{Name: "Low", Probability: 0.5, DemandMW: []float64{1, 2}}, {Name: "High", Probability: 0.5, DemandMW: []float64{3, 4}}}
}

func faultPlaces(faults []plan.Fault) (places []string) {
	for _, f := range faults {
		places = append(places, fmt.Sprintf("%s %d %d %s", f.Sheet, f.Row, f.Band, f.Column))
	}
	return places
}

func TestValidateLocatesEachFault(t *testing.T) {
	blank := plan.Optional{}
	for _, test := range []struct {
		want   string // sheet, row, band and column; blank for a valid case
		change func(c *plan.Case)
	}{
		{"", func(*plan.Case) {}},
		{"", makeJoint},
		{"", func(c *plan.Case) { c.Plants[0].HeatRate = blank }},
		{"", func(c *plan.Case) { c.Plants[0].Name, c.Plants[1].Name = "U1_11", "U11_1" }},
		{"", func(c *plan.Case) { c.Plants[0].CapacityMW, c.Plants[0].HourlyFuelLimit = blank, plan.Some(5) }},
		{"", func(c *plan.Case) { c.Bands[0].Levels = []plan.Level{{}, {Probability: 1}} }},
		{"Case 0 -1 co2_price", func(c *plan.Case) { c.CO2Price = math.Inf(1) }},
		{"Plants 1 -1 plant", func(c *plan.Case) { c.Plants[1].Name = "ｐ_０" }},
		{"Plants 1 -1 plant", func(c *plan.Case) { c.Plants[1].Name = " " }},
		{"Plants 1 -1 fuel", func(c *plan.Case) { c.Plants[1].Fuel = "GAS" }},
		{"Plants 2 -1 availability", func(c *plan.Case) { c.Plants[2].Availability = plan.Some(1.01) }},
		{"Plants 0 -1 capacity_mw", func(c *plan.Case) { c.Plants[0].CapacityMW = blank }},
		{"Plants 0 -1 capacity_mw", func(c *plan.Case) { c.Plants[0] = plan.Plant{Name: "Weir", HourlyFuelLimit: plan.Some(5)} }},
		{"Plants 0 -1 capacity_mw", func(c *plan.Case) {
			c.Plants[0].CapacityMW, c.Plants[0].HourlyFuelLimit, c.Plants[0].ByBand[1].HeatRate = blank, plan.Some(5), plan.Some(0)
		}},
		{"Plants 0 -1 fuel_price", func(c *plan.Case) { c.Plants[0].FuelPrice = blank }},
		{"Plants 0 -1 heat_rate", func(c *plan.Case) { c.Plants[0].HeatRate, c.Plants[0].ByBand = blank, nil }},
		{"Heat rates 0 1 heat_rate", func(c *plan.Case) { c.Plants[0].HeatRate, c.Plants[0].ByBand[1].HeatRate = blank, blank }},
		{"Heat rates 2 1 heat_rate", func(c *plan.Case) { c.Plants[2].ByBand[1].HeatRate = plan.Some(math.NaN()) }},
		{"Heat rates 2 -1 ", func(c *plan.Case) { c.Plants[2].ByBand = c.Plants[2].ByBand[:1] }},
		{"Bands 1 -1 hours", func(c *plan.Case) { c.Bands[1].Hours = 8785 }},
		{"Bands 1 -1 band", func(c *plan.Case) { c.Bands[1].Levels = nil }},
		{"Bands 1 -1 band", func(c *plan.Case) { c.Candidates = c.Candidates[:1] }},
		{"Candidates 1 -1 band", func(c *plan.Case) { c.Candidates[0].Band, c.Candidates[1].Band = "", "b1" }},
		{"Candidates 0 -1 unit_mw", func(c *plan.Case) { c.Candidates[0].UnitMW = plan.Some(0) }},
		{"Fuels 0 -1 fuel", func(c *plan.Case) { c.Fuels[0].Name = "Coal" }},
		{"Scenarios 1 0 demand_mw", func(c *plan.Case) { c.Bands[0].Levels[1].DemandMW = -1 }},
		{"Scenarios -1 1 probability", func(c *plan.Case) { c.Bands[1].Levels[0].Probability = 0.499 }},
		{"Scenarios 0 1 probability", func(c *plan.Case) { c.Bands[1].Levels[0].Probability = math.NaN() }},
		{"Scenarios 1 -1 scenario", func(c *plan.Case) { makeJoint(c); c.Scenarios[1].Name = "LOW" }},
		{"Scenarios 1 -1 ", func(c *plan.Case) { makeJoint(c); c.Scenarios[1].DemandMW = nil }},
	} {
		c := validCase(3, 2, 2)
		test.change(c)
		got := []string{""}
		if invalid, ok := errors.AsType[*plan.InvalidError](c.Validate()); ok {
			got = faultPlaces(invalid.Faults)
		}
		if !slices.Equal(got, []string{test.want}) {
			t.Errorf("got faults %q (%v), want %q", got, c.Validate(), test.want)
		}
	}
}

func TestWarningsOfLikelySlips(t *testing.T) {
	eachPlant := func(change func(*plan.Plant)) func(*plan.Case) {
		return func(c *plan.Case) {
			for i := range c.Plants {
				change(&c.Plants[i])
			}
		}
	}
	if got := validCase(3, 2, 2).Warnings(); len(got) > 0 {
		t.Errorf("got %v, want no warnings", got)
	}
	for want, change := range map[string]func(c *plan.Case){
		"Bands -1 -1 hours":         func(c *plan.Case) { c.Bands[1].Hours = c.Bands[0].Hours },
		"Plants 1 -1 heat_rate":     func(c *plan.Case) { c.Plants[1].HeatRate, c.Plants[1].ByBand = plan.Some(8000), nil },
		"Plants 1 -1 fuel_price":    func(c *plan.Case) { c.Plants[1].FuelPrice = plan.Some(0.004) },
		"Heat rates 1 0 heat_rate":  func(c *plan.Case) { c.Plants[1].ByBand[0].HeatRate = plan.Some(9000) },
		"Plants -1 -1 heat_rate":    eachPlant(func(p *plan.Plant) { p.HeatRate, p.ByBand = plan.Some(8000), nil }),
		"Plants -1 -1 capacity_mw":  eachPlant(func(p *plan.Plant) { p.CapacityMW = plan.Some(100_000) }),
		"Bands 1 -1 band":           eachPlant(func(p *plan.Plant) { p.ByBand[1].Barred = true }),
		"Plants 0 -1 co2_per_fuel":  func(c *plan.Case) { c.Plants[0] = plan.Plant{Name: "Weir", CapacityMW: plan.Some(5), CO2PerFuel: 1} },
		"Fuels 0 -1 annual_minimum": func(c *plan.Case) { c.Fuels[0].AnnualMinimum = plan.Some(9*101*(8000+7900) + 1) },
		"Scenarios 1 0 scenario":    func(c *plan.Case) { c.Bands[0].Levels[0].Scenario, c.Bands[0].Levels[1].Scenario = "Low", "low" },
		"Plants 2 -1 fuel":          func(c *plan.Case) { c.Plants[2].Fuel = "Gass" },
	} {
		c := validCase(3, 2, 2)
		change(c)
		if got := faultPlaces(c.Warnings()); !slices.Equal(got, []string{want}) {
			t.Errorf("got warnings %q, want %q", got, want)
		}
	}
}

func BenchmarkValidate(b *testing.B) {
	c := validCase(10, 20, 20)
	b.ReportAllocs()
	for b.Loop() {
		if err := c.Validate(); err != nil {
			b.Fatal(err)
		}
	}
}
