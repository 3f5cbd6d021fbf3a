package store

import (
	"context"
	"database/sql"

	"github.com/capplan/capplan/solver/plan"
)

// oneYearInput returns the size of a one-year case, and its parts, each after
// those that it refers to.
func oneYearInput(c *plan.Case) (Size, []part) {
	size := Size{len(c.Plants), len(c.Bands), len(c.Candidates), len(c.Scenarios)}
	for _, band := range c.Bands {
		size.Scenarios = max(size.Scenarios, len(band.Levels))
	}
	return size, []part{
		newSheetPart(c, "Plants", "plants"),
		newSheetPart(c, "Bands", "bands"),
		newSheetPart(c, "Candidates", "candidates"),
		newSheetPart(c, "Fuels", "fuels"),
		scenarioTable.holding(&c.Scenarios),
		heatRatePart{c},
		demandPart{c},
	}
}

var scenarioTable = table[plan.Scenario]{"scenarios", "version_id", func(s *plan.Scenario) columns {
	return columns{{"scenario", &s.Name}, {"probability", &s.Probability}}
}}

type heatRateRow struct {
	plant, band string
	plan.BandRate
}

var heatRateTable = table[heatRateRow]{"heat_rates", "version_id", func(r *heatRateRow) columns {
	return columns{{"plant", &r.plant}, {"band", &r.band}, {"heat_rate", nullable{&r.HeatRate}}, {"barred", &r.Barred}}
}}

// heatRatePart stores the plants' rates by plant and then band.
type heatRatePart struct{ *plan.Case }

func (c heatRatePart) save(ctx context.Context, tx *sql.Tx, owner int64) error {
	var rows []heatRateRow
	for _, plant := range c.Plants {
		for j, rate := range plant.ByBand {
			rows = append(rows, heatRateRow{plant.Name, c.Bands[j].Name, rate})
		}
	}
	return heatRateTable.insert(ctx, tx, owner, rows)
}

func (c heatRatePart) load(ctx context.Context, tx *sql.Tx, owner int64) error {
	rows, err := heatRateTable.all(ctx, tx, owner)
	rates := make(map[string][]plan.BandRate)
	for _, row := range rows {
		rates[row.plant] = append(rates[row.plant], row.BandRate)
	}
	for i, plant := range c.Plants {
		c.Plants[i].ByBand = rates[plant.Name]
		if n := len(rates[plant.Name]); err == nil && n != 0 && n != len(c.Bands) {
			return errAltered
		}
	}
	return err
}

type demandRow struct {
	band string
	plan.Level
}

var demandTable = table[demandRow]{"demand", "version_id", func(r *demandRow) columns {
	return columns{{"band", &r.band}, {"scenario", &r.Scenario}, {"demand_mw", &r.DemandMW}, {"probability", &r.Probability}}
}}

// demandPart stores either form of demand by band and then level.
type demandPart struct{ *plan.Case }

func (c demandPart) save(ctx context.Context, tx *sql.Tx, owner int64) error {
	var rows []demandRow
	for j, band := range c.Bands {
		for _, level := range c.Demand(j) {
			rows = append(rows, demandRow{band.Name, level})
		}
	}
	return demandTable.insert(ctx, tx, owner, rows)
}

func (c demandPart) load(ctx context.Context, tx *sql.Tx, owner int64) error {
	rows, err := demandTable.all(ctx, tx, owner)
	if err != nil {
		return err
	}
	levels := make(map[string][]plan.Level)
	for _, row := range rows {
		levels[row.band] = append(levels[row.band], row.Level)
	}
	for j, band := range c.Bands {
		if !c.Joint() {
			c.Bands[j].Levels = levels[band.Name]
			continue
		}
		if len(levels[band.Name]) != len(c.Scenarios) {
			return errAltered
		}
		for s, level := range levels[band.Name] {
			c.Scenarios[s].DemandMW = append(c.Scenarios[s].DemandMW, level.DemandMW)
		}
	}
	return nil
}
