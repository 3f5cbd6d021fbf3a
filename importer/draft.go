package importer

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/capplan/capplan/importer/internal/form"
	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/words"
)

// draft is the start of an expansion case, and what its author has left to do.
type draft struct {
	*expansion.Case
	gaps []form.Gap
}

func (d *draft) ask(sheet, column string, row int, format string, args ...any) {
	d.gaps = append(d.gaps, form.Gap{Sheet: sheet, Column: column, Row: row, Note: fmt.Sprintf(format, args...)})
}

// rounded writes a number for a note, with no more digits than a person would quote.
func rounded(v float64) string { return words.Typed(words.Round(v, 4)) }

func (d *draft) askForSettings() {
	d.ask(caseSheet, "first_year", 0, "Fill in the first year of the plan, in which the first orders are placed.")
	d.ask(caseSheet, "last_year", 0, "Fill in the last year of the plan. Twenty years is usual.")
	d.ask(caseSheet, "discount_rate", 0, "Fill in the real discount rate, such as 6%%.")
	d.ask(caseSheet, "unserved_cost", 0, "Fill in the cost of each MWh of load that is not served. It should be far above the running cost of any plant.")
	d.ask(caseSheet, "reserve_margin", 0, "Fill in the planning reserve margin, such as 15%%. If it is blank, the plan keeps no reserve for outages or a hotter year.")
}

// carryOver takes from a one-year case all that means the same in an expansion
// case. It guesses at nothing: what it must change or cannot know becomes a gap.
func (d *draft) carryOver(from *plan.Case) {
	d.Description, d.Currency, d.CO2Price, d.CO2Cap = from.Description, from.Currency, from.CO2Price, from.FleetCO2Cap
	if from.Name != "" {
		d.Name = from.Name + "-expansion" // or it would be stored as the next version of that case
	}
	if d.CO2Cap.Set {
		d.ask(caseSheet, "co2_cap_t", 0, "Check this cap. It covered only the existing plants, and now covers new plant too.")
	}
	for _, plant := range from.Plants {
		d.carryPlant(plant, from.Bands)
	}
	d.ask(plantsSheet, "fom_per_mw", form.Header, "Fill in each plant's fixed cost. A one-year case has none, and without it no closure saves anything.")
	d.ask(plantsSheet, "last_year", form.Header, "Fill in the last year of each plant that closes within the plan, or under retire_from the year from which the plan may close it.")
	for _, candidate := range from.Candidates {
		d.carryCandidate(candidate)
	}
	d.ask(candidatesSheet, "lead_years", form.Header, "Fill in the years from order to service. If it is blank, a unit runs in the year in which it is ordered.")
	d.ask(candidatesSheet, "availability", form.Header, "Fill in each candidate's availability. If it is blank, a new unit never fails.")
	d.ask(candidatesSheet, "vom_per_mwh", form.Header, "This is the whole running cost, fuel included, and a heat rate of 1 only carries the CO2 for each MWh. "+
		"For a candidate to follow a fuel's price and limits, give its fuel, heat_rate, fuel_price and co2_per_fuel, and leave only its O&M here.")
	d.Fuels = slices.Clone(from.Fuels)
	for row, fuel := range d.Fuels {
		if fuel.AnnualMinimum.Set {
			d.ask(fuelsSheet, "annual_minimum", row, "Check this minimum. It had to be burnt, and is now take-or-pay: what is left unburnt is paid for.")
		}
	}
	d.carryLoad(from)
}

func (d *draft) carryPlant(from plan.Plant, bands []plan.Band) {
	row := len(d.Plants)
	plant := expansion.Plant{
		Name: from.Name, CapacityMW: from.CapacityMW.Value, AnnualFuelLimit: from.AnnualFuelLimit, AnnualEnergyLimit: from.AnnualEnergyLimit,
		Technology: expansion.Technology{
			Fuel: from.Fuel, Availability: from.Availability, HeatRate: from.HeatRate, FuelPrice: from.FuelPrice,
			VOMPerMWh: from.VOMPerMWh, CO2PerFuel: from.CO2PerFuel,
		},
	}
	if from.ByBand != nil {
		if !plant.HeatRate.Set && plant.FuelPrice.Set {
			plant.HeatRate = plan.Some(meanHeatRate(from, bands))
		}
		d.ask(plantsSheet, "heat_rate", row, "Check the heat rate of %s. Its row on Heat rates is not carried over: a plant now has one rate, and may run in any hour.", from.Name)
	}
	if rate := plant.HeatRate.Value; from.HourlyFuelLimit.Set && rate > 0 {
		if most := from.HourlyFuelLimit.Value / rate; !from.CapacityMW.Set || most < from.FirmMW().Value {
			plant.CapacityMW, plant.Availability = most, plan.Optional{}
			d.ask(plantsSheet, "capacity_mw", row, "Check the capacity of %s, and give its availability. This is the output that its hourly_fuel_limit of %s allowed.",
				from.Name, words.Typed(from.HourlyFuelLimit.Value))
		}
	}
	d.Plants = append(d.Plants, plant)
}

// meanHeatRate weights a plant's rates in the bands that it serves by their hours.
func meanHeatRate(plant plan.Plant, bands []plan.Band) float64 {
	fuel, hours := 0.0, 0.0
	for j, band := range bands {
		if plant.Serves(j) {
			fuel += band.Hours * plant.HeatRateIn(j)
			hours += band.Hours
		}
	}
	return words.Round(fuel/cmp.Or(hours, 1), 6)
}

func (d *draft) carryCandidate(from plan.Candidate) {
	row := len(d.Candidates)
	candidate := expansion.Candidate{Name: from.Name, UnitMW: from.UnitMW, Technology: expansion.Technology{VOMPerMWh: from.CostPerMWh}}
	if from.CO2PerMWh > 0 {
		candidate.HeatRate, candidate.FuelPrice, candidate.CO2PerFuel = plan.Some(1), plan.Some(0), from.CO2PerMWh
	}
	d.Candidates = append(d.Candidates, candidate)

	if from.Band != "" {
		d.ask(candidatesSheet, "candidate", row, "Check %s. It was only for the band %s, and now serves any load.", from.Name, from.Band)
	}
	yearly := fmt.Sprintf("%s a year, and %s for each MW,", rounded(from.FixedCost), rounded(from.CostPerMW))
	if from.UnitMW.Set {
		yearly = rounded(from.FixedCost/from.UnitMW.Value+from.CostPerMW) + " a year for each MW,"
	}
	d.ask(candidatesSheet, "capital_cost_per_mw", row, "Fill in the overnight cost of %s, and its fom_per_mw. In the one-year case it cost %s which stood for both.", from.Name, yearly)
	d.ask(candidatesSheet, "life_years", row, "Fill in the life of %s.", from.Name)
}

// carryLoad turns the stacked bands into slices of a load-duration curve. Weathers
// are equally likely, so only scenarios that are so too can each become one.
func (d *draft) carryLoad(from *plan.Case) {
	isOtherChance := func(s plan.Scenario) bool {
		return words.Round(s.Probability, 9) != words.Round(from.Scenarios[0].Probability, 9)
	}
	weathers, origin := from.Scenarios, "Each scenario has become a weather."
	if len(weathers) < 2 || slices.ContainsFunc(weathers, isOtherChance) {
		weathers, origin = []plan.Scenario{expectedDemand(from)}, "It is the expected demand of each band."+scenarioPeaks(from)
	}
	peak := 0.0
	for _, weather := range weathers {
		d.addSlices(from.Bands, weather)
		peak += floats.Sum(weather.DemandMW) / float64(len(weathers))
	}
	if len(weathers) == 1 {
		d.Hours.Weather = nil
	}
	d.ask(hoursSheet, "load", form.Header, "Check the load, which is the bands as a load-duration curve. %s Wind, solar and storage need hourly load: see step 3 of the guide.", origin)
	d.Outlook = []expansion.Trend{{Quantity: expansion.QuantityPeakMW}}
	d.ask(outlookSheet, "quantity", 0, "Fill in the forecast peak under some years, or delete this row to keep the load as it is. The peak on Hours is %s MW.", rounded(peak))
}

func expectedDemand(c *plan.Case) plan.Scenario {
	expected := plan.Scenario{DemandMW: make([]float64, len(c.Bands))}
	for j := range c.Bands {
		for _, level := range c.Demand(j) {
			expected.DemandMW[j] += level.Probability * level.DemandMW
		}
	}
	return expected
}

// scenarioPeaks says what an expected demand leaves out.
func scenarioPeaks(c *plan.Case) string {
	const mostListed = 9
	if len(c.Scenarios) < 2 || len(c.Scenarios) > mostListed {
		return ""
	}
	peaks := list.Map(c.Scenarios, func(s plan.Scenario) string {
		return fmt.Sprintf("%s %s MW at %s%%", s.Name, rounded(floats.Sum(s.DemandMW)), rounded(100*s.Probability))
	})
	return " The scenarios may belong on Futures and Outlook. Their peaks were: " + strings.Join(peaks, ", ") + "."
}

// addSlices adds a weather to Hours, from the peak down. A slice lasts from the
// hours of one band to those of the next, and has the demand of all that last longer.
func (d *draft) addSlices(bands []plan.Band, weather plan.Scenario) {
	edges := list.Map(bands, func(band plan.Band) float64 { return band.Hours })
	edges = append(edges, max(table.HoursInYear, slices.Max(append(edges, 0))))
	slices.Sort(edges)
	start := 0.0
	for _, end := range slices.Compact(edges) {
		load := 0.0
		for j, band := range bands {
			if band.Hours >= end {
				load += weather.DemandMW[j]
			}
		}
		d.Hours.Load = append(d.Hours.Load, words.Round(load, 12))
		d.Hours.Duration = append(d.Hours.Duration, words.Round(end-start, 12))
		d.Hours.Weather = append(d.Hours.Weather, weather.Name)
		start = end
	}
}
