package expansion

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/capplan/capplan/solver/internal/fuels"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
	"github.com/capplan/capplan/solver/words"
)

// Warnings lists what is legal in a valid case but probably not meant.
func (c *Case) Warnings() []schema.Fault {
	timeline, err := c.Timeline()
	if err != nil {
		return nil
	}
	r := newReview(c)
	r.warnOfRates()
	r.warnOfRunningCosts(timeline)
	r.warnOfCapitalCosts(timeline)
	r.warnOfIdleRows()
	r.warnOfZeroLimits()
	r.warnOfFleetSize(timeline)
	r.warnOfFutures()
	r.warnOfJumps()
	r.warnOfHours(timeline)
	r.warnOfOrders()
	return r.Faults
}

func percent(share float64) string { return words.Typed(words.Round(100*share, 3)) + "%" }

func about(v float64) string { return words.Typed(words.Round(v, 4)) }

func (r *review) warnOfRates() {
	c := r.c
	if c.DiscountRate > 0.25 {
		r.Notef(caseSheet, 0, "discount_rate", "discount_rate is %s a year, which is very high for a real rate; check that it is not meant as %s", percent(c.DiscountRate), percent(c.DiscountRate/100))
	}
	if c.ReserveMargin.Or(0) >= 1 {
		r.Notef(caseSheet, 0, "reserve_margin", "reserve_margin is %s, which calls for firm capacity of %s times the peak; give only the part above the peak, such as 15%%", percent(c.ReserveMargin.Value), about(1+c.ReserveMargin.Value))
	}
	emits := slices.ContainsFunc(c.technologies(), func(t *Technology) bool { return t.CO2PerFuel*t.HeatRate.Or(0) > 0 })
	if !emits && (c.CO2Price > 0 || c.CO2Cap.Set || c.everGives(QuantityCO2Price, "") || c.everGives(QuantityCO2Cap, "")) {
		r.Notef(caseSheet, schema.Nowhere, "", "CO2 has a price or a cap, but nothing emits any; fill in co2_per_fuel")
	}
}

// usualRunningCost returns the median cost of a MWh, before CO2, among the plants
// and candidates that burn fuel at a price. It is zero if none does.
func (c *Case) usualRunningCost(n *Conditions) float64 {
	var costs []float64
	for _, t := range c.technologies() {
		if fuel := t.HeatRate.Or(0) * n.FuelPrice(t); fuel > 0 {
			costs = append(costs, fuel+t.VOMPerMWh)
		}
	}
	return schema.Median(costs)
}

// warnOfRunningCosts finds a heat rate or a price in the wrong unit, and a plant
// whose costs were left out.
func (r *review) warnOfRunningCosts(timeline *Timeline) {
	const farCheaper = 2_000 // than unserved load, which no fuel is
	first := &timeline.Conditions[0][0]
	usual := r.c.usualRunningCost(first)
	if usual > r.c.UnservedCost {
		r.Notef(caseSheet, 0, "unserved_cost", "unserved_cost is %s a MWh and a usual plant costs %s to run, so the plan will shed load; check the units of unserved_cost, heat_rate and fuel_price", about(r.c.UnservedCost), about(usual))
		return
	}
	r.eachTechnology(func(sheet *schema.Sheet, row int, t *Technology) {
		fuelCost := t.HeatRate.Or(0) * first.FuelPrice(t)
		isLimited := sheet == plantsSheet && r.c.Plants[row].AnnualEnergyLimit.Set
		doubtful, doubt := fuels.Plant{
			Name: sheet.Columns[0].Value(r.c, row).Text, Fuel: t.Fuel, HeatRate: t.HeatRate.Value, FuelPrice: first.FuelPrice(t), VOM: t.VOMPerMWh, CO2PerFuel: t.CO2PerFuel,
			IsSteady: t.Availability.Or(1) > fuels.SteadyShare && t.Profile == "" && !t.IsStorage() && !isLimited,
		}.Doubt(fuels.Yardsticks{UsualCost: usual, LeastFuelCost: r.c.UnservedCost / farCheaper})
		switch {
		case sheet == plantsSheet && r.c.Plants[row].CapacityMW == 0:
		case schema.FarApart(fuelCost, usual):
			r.Notef(sheet, row, "heat_rate", "its heat rate and fuel price make %s a MWh where %s is usual; check that heat_rate and fuel_price count fuel in the same unit", about(fuelCost), about(usual))
		case first.RunningCost(t) > r.c.UnservedCost:
			r.Notef(sheet, row, "", "it costs %s a MWh to run, which is more than unserved_cost, so it never will", about(first.RunningCost(t)))
		case !t.HeatRate.Set && !t.IsStorage() && r.c.everGives(QuantityFuelPrice, t.Fuel):
			r.Notef(sheet, row, "heat_rate", "the Outlook prices its fuel, but it has no heat_rate, so it burns none; enter the heat rate")
		case doubt != "":
			r.Notef(sheet, row, doubtful, "%s", doubt)
		case fuelCost == 0 && t.VOMPerMWh == 0 && t.Profile == "" && !t.IsStorage() && !isLimited:
			r.Notef(sheet, row, "", "it has no running cost, profile or energy limit, so it can run free at full output all year; give it one of them")
		}
	})
}

// likeDollars are the currencies in which no whole plant costs under leastOvernight a MW.
var likeDollars = []string{"USD", "EUR", "GBP", "CHF", "CAD", "AUD", "NZD", "SGD", "$", "US$", "€", "£"}

// warnOfCapitalCosts finds a yearly cost, or a cost per kW, where the overnight
// cost of a MW is meant. A plant's price is about ten times its annuity, and at
// least twenty times its fixed O&M. A short life is passed over, as for a lease.
func (r *review) warnOfCapitalCosts(timeline *Timeline) {
	const (
		shortLife         = 10
		leastOvernight    = 200_000
		leastYearsOfFOM   = 10
		leastHoursRunning = 2_000 // the price of a MW, in hours of a usual plant's running cost
	)
	first := &timeline.Conditions[0][0]
	least := leastHoursRunning * r.c.usualRunningCost(first)
	if slices.Contains(likeDollars, strings.ToUpper(r.c.Currency)) {
		least = leastOvernight
	}
	for k, candidate := range r.c.Candidates {
		cost := first.CapitalCost[k]
		sheet, row, column := candidatesSheet, k, "capital_cost_per_mw"
		for _, at := range r.c.outlookRows(0) {
			if t := r.c.Outlook[at]; t.Quantity == QuantityCapitalCost && t.Of == candidate.Name {
				sheet, row, column = outlookSheet, at, strconv.Itoa(t.Figures[0].Year)
			}
		}
		switch {
		case cost == 0 || candidate.LifeYears < shortLife:
		case cost < least/10:
			r.Notef(sheet, row, column, "capital_cost_per_mw is %s, which looks like a cost per kW; give the overnight cost of a MW", about(cost))
		case cost < least || cost < leastYearsOfFOM*candidate.FOMPerMW:
			r.Notef(sheet, row, column, "capital_cost_per_mw is %s, which looks like a yearly cost; give the whole overnight cost, which the plan spreads over life_years itself. As a yearly cost it would stand for %s",
				about(cost), about(cost/r.c.Annuity(candidate.LifeYears)))
		}
	}
}

// warnOfIdleRows finds rows that can have no effect.
func (r *review) warnOfIdleRows() {
	c := r.c
	for i, plant := range c.Plants {
		if plant.LastYear != 0 && plant.LastYear < c.FirstYear-MaxYears/2 {
			r.Notef(plantsSheet, i, "last_year", "last_year is %d, so it never runs; give a calendar year, such as %d", plant.LastYear, c.LastYear)
		}
	}
	for k := range c.Candidates {
		candidate := &c.Candidates[k]
		switch most := min(candidate.MaxMW.Or(math.Inf(1)), candidate.MaxMWAYear.Or(math.Inf(1))); {
		case !c.CanOrder(candidate, c.LastYear-candidate.LeadYears):
			r.Notef(candidatesSheet, k, "", "its lead_years or first_year put it after last_year, so it can never be ordered")
		case most > 0 && most < candidate.UnitMW.Or(0):
			r.Notef(candidatesSheet, k, "unit_mw", "one unit is more than the %s MW that max_mw or max_mw_a_year allows, so it can never be ordered", about(most))
		}
	}
	for row, trend := range c.Outlook {
		if len(trend.Figures) == 0 {
			r.Notef(outlookSheet, row, "", "the row has no figures, so it has no effect")
		}
	}
	for _, name := range profileNames(c) {
		if !slices.ContainsFunc(c.technologies(), func(t *Technology) bool { return t.Profile == name }) {
			r.Notef(hoursSheet, schema.Nowhere, name, "no plant or candidate has the profile %q, so it has no effect; name it in their profile column", name)
		}
	}
}

// warnOfZeroLimits finds a 0 that may stand for "no limit", as it does in other
// planning programs, and as a formula that reads a blank cell gives.
func (r *review) warnOfZeroLimits() {
	for _, column := range []*schema.Column{
		plantsSheet.Column("annual_fuel_limit"), plantsSheet.Column("annual_energy_limit_mwh"),
		candidatesSheet.Column("max_mw"), candidatesSheet.Column("max_mw_a_year"),
	} {
		for row := range column.Sheet.Len(r.c) {
			if column.Number(r.c, row) == plan.Some(0) {
				r.Notef(column.Sheet, row, column.Name, "%s is 0, which rules it out; for no limit, leave the cell blank", column.Name)
			}
		}
	}
}

func (r *review) warnOfFleetSize(timeline *Timeline) {
	fleet := 0.0
	for _, plant := range r.c.Plants {
		fleet += plant.CapacityMW
	}
	if peak := timeline.Conditions[0][0].PeakMW; schema.FarApart(fleet, peak) {
		r.Notef(plantsSheet, schema.Nowhere, "capacity_mw", "the fleet has %s MW and the first year's peak is %s MW; check that both are in MW", about(fleet), about(peak))
	}
	if len(r.c.Plants)+len(r.c.Candidates) == 0 {
		r.Notef(candidatesSheet, schema.Nowhere, "", "there are no plants and no candidates, so no load can be served")
	}
}

func (r *review) warnOfFutures() {
	c := r.c
	for s, future := range c.Futures {
		if future.Probability == 0 {
			r.Notef(futuresSheet, s, "probability", "its probability is 0, so its costs do not count, though the plan must still meet its reserve")
		}
		switch {
		case s == 0 || future.KnownIn > c.LastYear:
		case future.KnownIn < c.FirstYear-MaxYears/2:
			r.Notef(futuresSheet, s, "known_in", "known_in is %d, so it is known from the start; give a calendar year, such as %d", future.KnownIn, c.FirstYear+c.Years()/2)
		default:
			r.warnOfEarlyDifference(s)
		}
	}
}

// warnOfEarlyDifference finds a future that anyone could tell from its parent
// years before the plan is allowed to. Load is forecast far more closely than
// prices, so less of a difference gives it away.
func (r *review) warnOfEarlyDifference(s int) {
	const longBefore, wideForLoad, wideOtherwise = 3, 0.15, 0.5
	c, parent := r.c, r.c.Futures[r.c.Parent(s)].Name
	for _, own := range c.Outlook {
		if own.Future != c.Futures[s].Name || len(own.Figures) == 0 || own.Quantity == QuantityWeather {
			continue
		}
		wide := wideOtherwise
		if own.Quantity.Column().Cause == plan.GroupDemand {
			wide = wideForLoad
		}
		course := c.Course(parent, own.Quantity, own.Of)
		for year := c.FirstYear; year <= c.Futures[s].KnownIn-longBefore; year++ {
			mine, theirs := own.At(year).Value, course(year).Number
			if theirs.Set && max(mine, theirs.Value) > (1+wide)*min(mine, theirs.Value) {
				r.Notef(futuresSheet, s, "known_in", "its %s is %s in %d and that of %q is %s, yet the plan cannot tell them apart until %d; check known_in",
					strings.TrimSpace(own.Of+" "+string(own.Quantity)), about(mine), year, parent, about(theirs.Value), c.Futures[s].KnownIn)
				return
			}
		}
	}
}

// warnOfJumps finds a figure of the Outlook in another unit than its neighbour, or
// than the figure that it replaces.
func (r *review) warnOfJumps() {
	for row, t := range r.c.Outlook {
		if t.Quantity == QuantityWeather || t.Quantity.Column().Cause == plan.GroupLimits {
			continue // a limit may be set far above any use, for years without one
		}
		previous, where := r.c.ownFigure(t.Quantity, t.Of).Value, "on the other sheets"
		if t.Quantity == QuantityPeakMW || t.Quantity == QuantityEnergyGWh {
			previous = 0 // the load may be only a shape
		}
		for _, figure := range t.Figures {
			if schema.FarApart(figure.Value, previous) {
				r.Notef(outlookSheet, row, strconv.Itoa(figure.Year), "%s is %s in %d and %s %s; check the unit", t.Quantity, about(figure.Value), figure.Year, about(previous), where)
				break
			}
			previous, where = figure.Value, "in "+strconv.Itoa(figure.Year)
		}
	}
}

// warnOfHours finds a weather that is not about a year long. 8,736 hours are 52
// weeks, and 8,784 a leap year.
func (r *review) warnOfHours(timeline *Timeline) {
	const slack, mostSampleDays = 72, 28
	h, duration := &r.c.Hours, hoursSheet.Column("hours")
	lengths := map[string]float64{}
	for row := range h.Load {
		lengths[h.weatherOf(row)] += duration.Number(r.c, row).Value
	}
	odd := slices.DeleteFunc(slices.Clone(timeline.Weathers), func(w Weather) bool { return math.Abs(lengths[w.Name]-HoursAYear) <= slack })
	if len(odd) == 0 {
		return
	}
	subject, length := "the rows", lengths[odd[0].Name]
	if odd[0].Name != "" {
		subject += " of weather " + strconv.Quote(odd[0].Name)
	}
	advice := "that is right for sample days, but a part of a year leaves seasons out"
	if length > HoursAYear {
		advice = "if they are several years, name each in the weather column, and if they are shorter than an hour, say so in the hours column"
	}
	if len(odd) > 1 {
		advice += "; the same goes for " + words.Count(len(odd)-1, "other weather")
	}
	isNoSample := func(w Weather) bool { return math.Mod(lengths[w.Name], 24) != 0 || lengths[w.Name] > mostSampleDays*24 }
	r.Add(schema.Fault{
		Sheet: hoursSheet.Name, Row: schema.Nowhere, Band: schema.Nowhere, IsRemark: !slices.ContainsFunc(odd, isNoSample),
		Message: fmt.Sprintf("%s add up to %s hours and stand for a whole year of 8,760; %s", subject, words.Typed(words.Round(length, 6)), advice),
	})
}

func (r *review) warnOfOrders() {
	c := r.c
	for row, order := range c.Orders {
		switch {
		case !order.MinMW.Set && !order.MaxMW.Set:
			r.Notef(ordersSheet, row, "", "it has neither min_mw nor max_mw, so it has no effect")
		case order.Year < c.FirstYear && order.MinMW.Or(0) > 0:
			r.Notef(ordersSheet, row, "year", "the order is before first_year, %d, so the plan leaves it out; list plant that is already ordered on Plants, with its first_year", c.FirstYear)
		case order.Year < c.FirstYear || order.Year > c.LastYear:
			r.Notef(ordersSheet, row, "year", "the year is outside the horizon, %d to %d, so the row has no effect", c.FirstYear, c.LastYear)
		case order.MinMW.Or(0) > 0 && !c.CanOrder(&c.Candidates[c.candidate(order.Candidate)], order.Year):
			r.Notef(ordersSheet, row, "year", "an order in this year would arrive before the candidate's first_year or after last_year, so the row has no effect and min_mw is not ordered")
		}
	}
}
