package plan

import (
	"fmt"
	"slices"

	"github.com/capplan/capplan/solver/schema"
	"github.com/capplan/capplan/solver/words"
)

var rateSelectors = []*schema.Column{plantColumn, plantFuelColumn, bandColumn}

var editing = schema.Editing{
	Shorthands: []schema.Shorthand{
		// demand[Peak] is a band's, where scenarios[High] is a scenario's.
		{Word: "demand", Aliases: []string{"demand_mw", "load", "需要", "需要量"}, Column: demandColumn, Selectors: []*schema.Column{bandColumn, scenarioColumn}},
		{Word: "heat_rates", Column: rateColumn, Selectors: rateSelectors, Mark: BarredMark},
	},
	Cells: func(c schema.Case, e schema.Edit) ([]schema.Cell, error) { return c.(*Case).cells(e) },
	Hint:  editHint,
}

func (c *Case) cells(e schema.Edit) ([]schema.Cell, error) {
	column := e.Target.Column
	for _, cond := range e.Target.Conditions {
		if cond.Column == bandColumn && column == probabilityColumn && c.Joint() {
			return nil, fmt.Errorf("the scenarios are joint, so each has one probability for all bands; leave out [band=%s]", cond.Name)
		}
		if cond.Column == candidateBandColumn {
			bands := candidateBandColumn.Texts(c)
			if slices.Contains(bands, "") && !cond.Negate && !slices.ContainsFunc(bands, cond.Holds) {
				return nil, fmt.Errorf("it matches nothing: no candidate is for band %q alone. One whose band is blank has the same figures in every band; choose it by name", cond.Name)
			}
		}
	}
	return e.Target.Cells(c, c.bandCells(column)...)
}

func editHint(sheet *schema.Sheet, word string, inBrackets bool) string {
	switch {
	case inBrackets && sheet == plantsSheet && bandsSheet.Column(word) == bandColumn:
		return "only heat rates differ by band; write heat_rates[PLANT][band=NAME]"
	case inBrackets:
		return ""
	case sheet == fuelsSheet && plantsSheet.Column(word) != nil:
		return fmt.Sprintf("%s is a column of Plants; write plants[fuel=NAME].%[1]s", plantsSheet.Column(word).Name)
	case sheet == fuelsSheet && words.Fold(word) == "price":
		return "each plant has its own price; write plants[fuel=NAME].fuel_price"
	case sheet == bandsSheet && scenariosSheet.Column(word) == demandColumn:
		return "a band's demand is on Scenarios; write demand[NAME]"
	default:
		return ""
	}
}

func (c *Case) tidy() {
	for i, plant := range c.Plants {
		if !slices.ContainsFunc(plant.ByBand, BandRate.isFilled) {
			c.Plants[i].ByBand = nil
		}
	}
	schema.ScaleProbabilities(len(c.Scenarios), func(s int) *float64 { return &c.Scenarios[s].Probability })
	for _, band := range c.Bands {
		schema.ScaleProbabilities(len(band.Levels), func(s int) *float64 { return &band.Levels[s].Probability })
	}
}
