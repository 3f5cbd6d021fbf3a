package plan

import "github.com/capplan/capplan/solver/schema"

// bandCell is a cell of Scenarios or Heat rates. Its row and band are those of a Fault.
type bandCell struct {
	c         *Case
	column    *schema.Column
	row, band int
}

// bandCells lists the cells of a column that lie on those two sheets. A plant's
// heat_rate includes its figures on Heat rates, which would otherwise override
// an edit unnoticed.
func (c *Case) bandCells(column *schema.Column) (cells []schema.Cell) {
	add := func(rows, band int) {
		for row := range rows {
			cells = append(cells, bandCell{c, column, row, band})
		}
	}
	switch {
	case column == plantRateColumn:
		for i, plant := range c.Plants {
			for j, rate := range plant.ByBand {
				if rate.HeatRate.Set {
					cells = append(cells, bandCell{c, rateColumn, i, j})
				}
			}
		}
	case column == probabilityColumn && c.Joint():
		add(len(c.Scenarios), Nowhere)
	case column == rateColumn:
		for j := range c.Bands {
			add(len(c.Plants), j)
		}
	case column.Sheet == scenariosSheet:
		for j, band := range c.Bands {
			add(len(c.Scenarios)+len(band.Levels), j)
		}
	}
	return cells
}

func (at bandCell) Label(selector *schema.Column) string {
	switch {
	case selector == scenarioColumn && at.c.Joint():
		return at.c.Scenarios[at.row].Name
	case selector == scenarioColumn:
		return at.c.Bands[at.band].Levels[at.row].Scenario
	case selector == bandColumn:
		return at.c.Bands[at.band].Name
	default:
		return selector.Value(at.c, at.row).Text
	}
}

// Number takes a blank on Heat rates for the plant's own rate.
func (at bandCell) Number() Optional {
	if at.column != rateColumn {
		return Some(*at.inScenarios())
	}
	plant := &at.c.Plants[at.row]
	if !plant.Serves(at.band) || !plant.FuelPrice.Set && plant.HeatRateIn(at.band) == 0 {
		return Optional{}
	}
	return Some(plant.HeatRateIn(at.band))
}

func (at bandCell) Set(v Value) error {
	if at.column != rateColumn {
		*at.inScenarios() = v.Number.Value
		return nil
	}
	plant := &at.c.Plants[at.row]
	if plant.ByBand == nil {
		plant.ByBand = make([]BandRate, len(at.c.Bands))
	}
	plant.ByBand[at.band] = BandRate{HeatRate: v.Number, Barred: v.Text == BarredMark}
	return nil
}

// inScenarios finds a demand or a probability in either form of Scenarios.
func (at bandCell) inScenarios() *float64 {
	switch c := at.c; {
	case c.Joint() && at.column == demandColumn:
		return &c.Scenarios[at.row].DemandMW[at.band]
	case c.Joint():
		return &c.Scenarios[at.row].Probability
	case at.column == demandColumn:
		return &c.Bands[at.band].Levels[at.row].DemandMW
	default:
		return &c.Bands[at.band].Levels[at.row].Probability
	}
}
