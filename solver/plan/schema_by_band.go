package plan

import (
	"slices"

	"github.com/capplan/capplan/solver/schema"
)

// BarredMark stands in a cell of Heat rates whose plant cannot serve the band.
const BarredMark = "x"

// The columns that the code refers to by name.
var (
	plantColumn         = plantsSheet.Column("plant")
	plantFuelColumn     = plantsSheet.Column("fuel")
	plantRateColumn     = plantsSheet.Column("heat_rate")
	bandColumn          = bandsSheet.Column("band")
	candidateBandColumn = candidatesSheet.Column("band")
	demandColumn        = scenariosSheet.Column("demand_mw")
	probabilityColumn   = scenariosSheet.Column("probability")
	scenarioColumn      = scenariosSheet.Column("scenario")

	// rateColumn describes every band's column of Heat rates.
	rateColumn = &schema.Column{
		Sheet: heatRatesSheet, Name: "heat_rate", Aliases: plantRateColumn.Aliases, Unit: schema.UnitFuelPerMWh, Cause: GroupFleet,
		Help: "The plant's heat rate in this band. Blank: its own heat_rate. x: it cannot serve the band.",
	}
)

// Scenarios and Heat rates have a cell for each band, and a case does not keep
// them row by row. What takes the place of that refers back to the two sheets, so
// it cannot be a part of their declarations.
func init() {
	scenariosSheet.Layout = func(c schema.Case) schema.Table { return c.(*Case).scenariosTable() }
	scenariosSheet.Compare = func(d *schema.Differ) { newDiffer(d).demand() }
	scenariosSheet.Selectors = []*schema.Column{scenarioColumn, bandColumn}
	scenariosSheet.Editable = []*schema.Column{demandColumn, probabilityColumn}

	heatRatesSheet.Layout = func(c schema.Case) schema.Table { return c.(*Case).heatRatesTable() }
	heatRatesSheet.Compare = func(d *schema.Differ) { newDiffer(d).heatRates() }
	heatRatesSheet.Selectors = rateSelectors
	heatRatesSheet.Editable = nil
}

func (c *Case) scenariosTable() schema.Table {
	if !c.Joint() {
		return schema.Table{Columns: scenariosSheet.Columns, Rows: c.levelRows}
	}
	name := *scenarioColumn
	name.Required = true
	return schema.Table{Columns: c.withBands(demandColumn, &name, probabilityColumn), Rows: c.jointRows}
}

// heatRatesTable has only the plants that say something on the sheet.
func (c *Case) heatRatesTable() schema.Table {
	return schema.Table{Columns: c.withBands(rateColumn, heatRatesSheet.Columns...), Rows: c.heatRateRows}
}

// withBands returns the named columns and then one like model for each band.
func (c *Case) withBands(model *schema.Column, named ...*schema.Column) []*schema.Column {
	columns := append([]*schema.Column(nil), named...)
	for _, band := range c.Bands {
		columns = append(columns, &schema.Column{
			Sheet: model.Sheet, Name: band.Name, Unit: model.Unit, Required: model.Required, Help: model.Help,
		})
	}
	return columns
}

func (c *Case) levelRows(yield func([]Value) bool) {
	var values []Value
	for _, band := range c.Bands {
		for _, level := range band.Levels {
			values = append(values[:0], Value{Text: band.Name}, schema.Number(level.DemandMW),
				schema.Number(level.Probability), Value{Text: level.Scenario})
			if !yield(values) {
				return
			}
		}
	}
}

func (c *Case) jointRows(yield func([]Value) bool) {
	var values []Value
	for _, scenario := range c.Scenarios {
		values = append(values[:0], Value{Text: scenario.Name}, schema.Number(scenario.Probability))
		for _, mw := range scenario.DemandMW {
			values = append(values, schema.Number(mw))
		}
		if !yield(values) {
			return
		}
	}
}

func (c *Case) heatRateRows(yield func([]Value) bool) {
	var values []Value
	for _, plant := range c.Plants {
		values = append(values[:0], Value{Text: plant.Name})
		for _, rate := range plant.ByBand {
			values = append(values, rate.value())
		}
		if slices.ContainsFunc(plant.ByBand, BandRate.isFilled) && !yield(values) {
			return
		}
	}
}

func (r BandRate) isFilled() bool { return r != BandRate{} }

func (r BandRate) value() Value {
	if r.Barred {
		return Value{Text: BarredMark}
	}
	return Value{Number: r.HeatRate}
}
