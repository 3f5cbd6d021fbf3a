package study

import (
	"slices"
	"strings"

	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
	"github.com/capplan/capplan/solver/words"
)

// allGroups are the causes of either model, in the order of a bridge's steps.
var allGroups = [...]plan.Group{
	expansion.GroupHorizon, plan.GroupDemand, plan.GroupFuelPrices, plan.GroupFleet, plan.GroupCandidates, plan.GroupLimits, plan.GroupCO2Price,
	expansion.GroupProfiles, expansion.GroupReliability, expansion.GroupFutures, expansion.GroupOrders, expansion.GroupDiscountRate,
}

// groupSet has a bit for each of allGroups.
type groupSet uint16

// setOf returns the empty set for the blank group of a column that bears on no cost.
func setOf(g plan.Group) groupSet {
	if g == "" {
		return 0
	}
	return 1 << slices.Index(allGroups[:], g)
}

func (set groupSet) groups() []plan.Group {
	return slices.DeleteFunc(slices.Clone(allGroups[:]), func(g plan.Group) bool { return set&setOf(g) == 0 })
}

// ownerOf returns the group that decides which rows a sheet has.
func ownerOf(sheet *schema.Sheet) plan.Group {
	for _, column := range sheet.Columns {
		if column.Cause != "" {
			return column.Cause
		}
	}
	return ""
}

// groupOf returns the group that a change belongs to. A row that only one case has
// belongs whole to its sheet's owner.
func groupOf(change schema.Change) plan.Group {
	if change.Kind == schema.Changed {
		return change.Column.Cause
	}
	return ownerOf(change.Sheet)
}

// mixture takes the moved groups from the last case, and the rest from the first.
type mixture[C schema.Case] struct {
	first, last C
	moved       groupSet
}

func (m mixture[C]) source(g plan.Group) C {
	if m.moved&setOf(g) != 0 {
		return m.last
	}
	return m.first
}

// cells returns a case that has every named column of the settings and of the
// sheets that name their rows, each from the source of its cause. It also reports
// whether they fit: a figure in units of a fuel does not fit a plant that burns
// another fuel in this mixture.
func (m mixture[C]) cells() (c C, fits bool) {
	model := m.first.Schema()
	c, fits = model.New().(C), true
	for _, sheet := range model.Sheets {
		if sheet.Across != nil || sheet.Layout != nil {
			continue
		}
		owner := m.source(ownerOf(sheet))
		if !sheet.Settings {
			sheet.Rows.Resize(c, sheet.Len(owner))
		}
		for _, pair := range (&schema.Differ{Before: m.other(owner), After: owner}).Pairs(sheet)[:sheet.Len(owner)] {
			fits = m.fillRow(c, sheet, owner, pair) && fits
		}
	}
	return c, fits
}

func (m mixture[C]) other(c C) C {
	if schema.Case(c) == schema.Case(m.first) {
		return m.last
	}
	return m.first
}

// fillRow fills a row that the owner has at pair.After, and the other case at pair.Before.
func (m mixture[C]) fillRow(c C, sheet *schema.Sheet, owner C, pair schema.Pair) (fits bool) {
	other, fits := m.other(owner), true
	isOtherFuel := false
	for _, column := range sheet.Columns {
		value := column.Value(owner, pair.After)
		if pair.Before != schema.Nowhere {
			theirs := column.Value(other, pair.Before)
			if column.Name == "fuel" {
				isOtherFuel = words.Fold(theirs.Text) != words.Fold(value.Text)
			}
			if column.Cause != "" && schema.Case(m.source(column.Cause)) == schema.Case(other) {
				if isOtherFuel && theirs != value && strings.Contains(string(column.Unit), "fuel") {
					fits = false
				}
				value = theirs
			}
		}
		column.Cells.Set(c, pair.After, value)
	}
	return fits
}

// mixOneYear returns a mixture of one-year cases, or false if its parts do not fit
// together. The case shares memory with its parents.
func mixOneYear(m mixture[*plan.Case]) (*plan.Case, bool) {
	c, fits := m.cells()
	fleet, demand := m.source(plan.GroupFleet), m.source(plan.GroupDemand)
	c.Scenarios = demand.Scenarios
	for j, band := range demand.Bands {
		c.Bands[j].Levels = band.Levels
	}
	c.Fuels = slices.DeleteFunc(c.Fuels, func(f plan.Fuel) bool { return f == plan.Fuel{Name: f.Name} })
	schema.Respell(c)

	// A plant takes its heat rate in a band from the fleet's case, or else from the
	// other. If it has rates by band, one of the two must have both it and the band.
	pairs := schema.Differ{Before: fleet, After: demand}
	bands := pairs.Pairs(plan.Model.Sheet("Bands"))[:len(c.Bands)]
	rateOf := func(of *plan.Case, plant, band int) (rate plan.BandRate) {
		if rates := of.Plants[plant].ByBand; rates != nil {
			return rates[band]
		}
		return rate
	}
	for _, plant := range pairs.Pairs(plan.Model.Sheet("Plants")) {
		if plant.Before == schema.Nowhere {
			continue
		}
		rates := make([]plan.BandRate, len(bands))
		for j, band := range bands {
			switch {
			case band.Before != schema.Nowhere:
				rates[j] = rateOf(fleet, plant.Before, band.Before)
			case plant.After != schema.Nowhere:
				rates[j] = rateOf(demand, plant.After, j)
			case fleet.Plants[plant.Before].ByBand != nil:
				fits = false
			}
		}
		if slices.ContainsFunc(rates, func(rate plan.BandRate) bool { return rate != plan.BandRate{} }) {
			c.Plants[plant.Before].ByBand = rates
		}
	}
	return c, fits && c.Validate() == nil
}
