package expansion

import (
	"errors"
	"slices"
	"strconv"

	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/schema"
	"github.com/capplan/capplan/solver/words"
)

// Validate checks every rule of the workbook, and the limits on its size. Its
// error is a *schema.InvalidError that lists all the faults.
//
// In a valid case, each reference has the exact spelling of the name it refers
// to, the probabilities add up to 1, and Timeline does not fail.
func (c *Case) Validate() error {
	r := newReview(c)
	r.checkCounts()
	r.checkHoursShape()
	// Each of these relies on the checks before it.
	for _, check := range []func(){r.checkSheets, r.checkSize, r.checkForecasts} {
		if len(r.Faults) == 0 {
			check()
		}
	}
	if len(r.Faults) > 0 {
		return &schema.InvalidError{Faults: r.Faults}
	}
	return nil
}

// review collects the faults or the warnings of a case.
type review struct {
	schema.Review
	c *Case
}

func newReview(c *Case) *review { return &review{schema.Review{Case: c}, c} }

func (r *review) checkSheets() {
	c := r.c
	for _, sheet := range sheets {
		r.CheckSheet(sheet)
	}
	if c.LastYear < c.FirstYear && c.LastYear > 0 {
		r.Notef(caseSheet, 0, "last_year", "last_year is %d, which is before first_year, %d; correct one of them", c.LastYear, c.FirstYear)
	}
	fuels := fuelNames(c)
	r.eachTechnology(func(sheet *schema.Sheet, row int, t *Technology) {
		if first := words.Index(fuels, t.Fuel); first >= 0 && fuels[first] != t.Fuel {
			r.Notef(sheet, row, "fuel", "fuel %q is spelt %q in another row; use one spelling", t.Fuel, fuels[first])
		}
		r.checkTechnology(sheet, row, t)
	})
	for i, plant := range c.Plants {
		if plant.LastYear != 0 && plant.LastYear < plant.FirstYear {
			r.Notef(plantsSheet, i, "last_year", "last_year is %d, which is before its first_year, %d; correct one of them", plant.LastYear, plant.FirstYear)
		}
	}
	for f, fuel := range c.Fuels {
		r.checkReference(fuelsSheet, f, "fuel", fuel.Name, fuels, "no plant or candidate has the fuel")
	}
	r.checkFutures()
	for row := range c.Outlook {
		r.checkTrend(row)
	}
	r.checkHours()
	r.checkOrders()
}

func (r *review) eachTechnology(do func(sheet *schema.Sheet, row int, t *Technology)) {
	for i := range r.c.Plants {
		do(plantsSheet, i, &r.c.Plants[i].Technology)
	}
	for k := range r.c.Candidates {
		do(candidatesSheet, k, &r.c.Candidates[k].Technology)
	}
}

// checkReference reports whether a name is blank or one of the known ones.
func (r *review) checkReference(sheet *schema.Sheet, row int, column, name string, known []string, complaint string) bool {
	if name == "" || slices.Contains(known, name) {
		return true
	}
	r.Notef(sheet, row, column, "%s %q; %s", complaint, name, words.Suggest(name, known))
	return false
}

func (r *review) checkTechnology(sheet *schema.Sheet, row int, t *Technology) {
	if t.IsStorage() {
		for _, name := range []string{"profile", "heat_rate", "fuel_price", "vom_per_mwh", "annual_fuel_limit", "annual_energy_limit_mwh"} {
			column := sheet.Column(name)
			if column == nil {
				continue
			}
			// A zero is no cost, but as a limit it would mean something.
			if v := column.Value(r.c, row); v.Text != "" || v.Number.Value != 0 || v.Number.Set && column.Unit.IsAmount() {
				r.Notef(sheet, row, name, "storage has no %s; clear it, or clear storage_hours if this is not storage", name)
			}
		}
		return
	}
	switch {
	case t.HeatRate.Or(0) > 0 && !t.FuelPrice.Set && !r.c.alwaysGives(QuantityFuelPrice, t.Fuel):
		r.Notef(sheet, row, "fuel_price", "it has a heat rate but no fuel_price; enter the price (0 if the fuel is free), or give its fuel a price on the Outlook for every future")
	case t.FuelPrice.Or(0) > 0 && !t.HeatRate.Set:
		r.Notef(sheet, row, "heat_rate", "it has a fuel_price but no heat_rate; enter the heat rate, or clear the price if it burns no fuel")
	}
	r.checkReference(sheet, row, "profile", t.Profile, profileNames(r.c), "Hours has no column for the profile")
	if t.Profile != "" && !t.FirmShare.Set && r.c.hasReserve() {
		r.Notef(sheet, row, "firm_share", "it has a profile but no firm_share; enter the share of its capacity that counts towards the reserve margin, or 0")
	}
}

// alwaysGives reports whether the Outlook has a quantity for every future. All of
// them split from the first in the end, so a row for that one serves too.
func (c *Case) alwaysGives(quantity Quantity, of string) bool {
	return c.trend("", quantity, of) != nil || c.trend(c.AllFutures()[0].Name, quantity, of) != nil
}

// everGives reports whether the Outlook has a quantity for any future.
func (c *Case) everGives(quantity Quantity, of string) bool {
	return slices.ContainsFunc(c.Outlook, func(t Trend) bool { return t.Quantity == quantity && t.Of == of && len(t.Figures) > 0 })
}

func (c *Case) hasReserve() bool {
	return c.ReserveMargin.Set || c.everGives(QuantityReserveMargin, "")
}

func (r *review) checkFutures() {
	names, sum := futureNames(r.c), 0.0
	for s, future := range r.c.Futures {
		sum += future.Probability
		switch parent := slices.Index(names, future.SplitsFrom); {
		case future.SplitsFrom == "":
		case s == 0:
			r.Notef(futuresSheet, s, "splits_from", "the first future splits from nothing; clear splits_from, or move the future that all others split from to the top")
		case parent == s:
			r.Notef(futuresSheet, s, "splits_from", "it splits from itself; name a future in an earlier row, or leave splits_from blank for the first")
		case parent > s:
			r.Notef(futuresSheet, s, "splits_from", "it splits from %q, which is in a later row; move that future above it", future.SplitsFrom)
		default:
			r.checkReference(futuresSheet, s, "splits_from", future.SplitsFrom, names[:s], "there is no future")
		}
		if s > 0 && future.KnownIn == 0 {
			r.Notef(futuresSheet, s, "known_in", "known_in is blank; enter the first year in which it can be told from the future it splits from, or a year after last_year if it never can")
		}
	}
	if err := schema.CheckProbabilities(sum); err != nil && len(names) > 0 {
		r.Notef(futuresSheet, schema.Nowhere, "probability", "%v", err)
	}
}

func (r *review) checkTrend(row int) {
	t := &r.c.Outlook[row]
	r.checkReference(outlookSheet, row, "future", t.Future, futureNames(r.c), "the Futures sheet has no future")
	known := list.Map(quantities, func(q *schema.Column) string { return q.Name })
	if t.Quantity == "" || !r.checkReference(outlookSheet, row, "quantity", string(t.Quantity), known, "there is no quantity") {
		return
	}
	column := t.Quantity.Column()
	switch noun := t.Quantity.ofNoun(); {
	case noun == "" && t.Of != "":
		r.Notef(outlookSheet, row, "of", "%s is for the whole system; clear of", t.Quantity)
	case noun != "" && t.Of == "":
		r.Notef(outlookSheet, row, "of", "of is blank; name the %s that this %s is for", noun, t.Quantity)
	case noun != "":
		r.checkReference(outlookSheet, row, "of", t.Of, column.Names(r.c), "the case has no "+noun)
	}
	var weathers []string
	if t.Quantity == QuantityWeather {
		weathers = r.c.Hours.weatherNames()
	}
	for i, figure := range t.Figures {
		year := strconv.Itoa(figure.Year)
		switch err := column.Check(figure.Value); {
		case figure.Year < 1 || figure.Year > schema.LastYear || i > 0 && figure.Year <= t.Figures[i-1].Year:
			r.Notef(outlookSheet, row, year, "its figures must be for calendar years, each once and in order")
		case t.Quantity == QuantityWeather:
			r.checkReference(outlookSheet, row, year, figure.cell().String(), weathers, "Hours has no weather")
		case figure.Weather != "":
			r.Notef(outlookSheet, row, year, "%q is not a number; enter the figure for %s, or leave the cell blank", figure.Weather, year)
		case err != nil:
			r.Notef(outlookSheet, row, year, "in %s, %v", year, err)
		}
	}
}

// checkHoursShape makes sure that every column of Hours can be read in every row.
func (r *review) checkHoursShape() {
	h := &r.c.Hours
	check := func(column string, n int, present bool) {
		if present && n != len(h.Load) {
			r.Notef(hoursSheet, schema.Nowhere, column, "%s has %s, and load has %d", column, words.Count(n, "row"), len(h.Load))
		}
	}
	check("weather", len(h.Weather), h.Weather != nil)
	check("hours", len(h.Duration), h.Duration != nil)
	for _, profile := range h.Profiles {
		check(profile.Name, len(profile.Values), true)
	}
}

func (r *review) checkHours() {
	h := &r.c.Hours
	if len(h.Load) == 0 {
		r.Notef(hoursSheet, schema.Nowhere, "", "there are no rows; give a year of load, hour by hour or as slices of a load-duration curve")
	}
	profiles := profileNames(r.c)
	for p, name := range profiles {
		if words.Fold(name) == "" || words.Index(profiles, name) != p || hoursSheet.Column(name) != nil {
			r.Notef(hoursSheet, schema.Nowhere, name, "each profile needs a header of its own, which %q is not; rename it", name)
		}
		r.CheckRange(hoursSheet, profileColumn(name))
	}
	weathers := h.weatherNames()
	for w, name := range weathers {
		switch first := words.Index(weathers, name); {
		case name == "" && len(weathers) > 1:
			r.Notef(hoursSheet, slices.Index(h.Weather, name), "weather", "weather is blank here but not in every row; name each row's weather")
		case first != w:
			r.Notef(hoursSheet, slices.Index(h.Weather, name), "weather", "weather %q is spelt %q in another row; use one spelling", name, weathers[first])
		}
	}
	longer := slices.IndexFunc(h.Duration, func(hours float64) bool { return hours != 1 })
	if longer >= 0 && slices.ContainsFunc(r.c.technologies(), (*Technology).IsStorage) {
		r.Notef(hoursSheet, longer, "hours", "this row lasts %s hours, but storage needs rows of one hour, in order; give the load hour by hour, or take the storage out", words.Typed(h.Duration[longer]))
	}
}

func (r *review) checkOrders() {
	c, names := r.c, candidateNames(r.c)
	for row, order := range c.Orders {
		r.checkReference(ordersSheet, row, "candidate", order.Candidate, names, "the Candidates sheet has no candidate")
		if least := order.MinMW.Or(0); least > order.MaxMW.Or(least) {
			r.Notef(ordersSheet, row, "min_mw", "min_mw is above max_mw; correct one of them")
		}
	}
}

func (r *review) checkForecasts() {
	if !r.c.everGives(QuantityEnergyGWh, "") {
		return // a peak alone can always be met
	}
	_, err := r.c.Timeline()
	if forecast, ok := errors.AsType[*ForecastError](err); ok {
		column := ""
		if _, given := r.c.Outlook[forecast.Row].find(forecast.Year); given {
			column = strconv.Itoa(forecast.Year)
		}
		r.Notef(outlookSheet, forecast.Row, column, "%v", forecast)
	}
}
