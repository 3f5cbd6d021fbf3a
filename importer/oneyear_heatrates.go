package importer

import (
	"github.com/capplan/capplan/importer/internal/typed"
	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
	"github.com/capplan/capplan/solver/words"
)

func (r *oneYearReader) readHeatRates() {
	fleet := r.model.Sheet(plantsSheet)
	plants, rows := indexOf(fleet.Columns[0].Texts(r.c)), map[int]int{}
	lay := r.byBand(heatRatesSheet, fleet.Column("heat_rate"))
	lay.totals.IsName = isIn(plants)
	lay.rowOf = func(fault schema.Fault) int { return rows[fault.Row] }
	g := r.openGrid(lay)
	if g == nil || g.key() == nil || r.grids[plantsSheet] == nil || r.grids[plantsSheet].key() == nil || !r.fitsLimits(g, len(g.rows), len(r.c.Bands)) {
		return
	}
	for _, row := range g.rows {
		name, at := r.text(g, g.key(), row), g.place(row, g.key().at)
		rates := r.bandRates(g, row)
		i, found := plants[words.Fold(name)]
		switch {
		case g.unread[at]:
		case name == "":
			r.problems.add(at, "plant is blank; name the plant on each row")
		case !found:
			r.problems.add(at, "plant %s is not on the Plants sheet; use a name from there, or delete the row", typed.Quote(name))
		case rows[i] != 0:
			r.problems.add(at, "plant %s already has row %d; keep one of them", typed.Quote(name), rows[i])
		default:
			rows[i], r.c.Plants[i].ByBand = row.Number, rates
		}
	}
}

// bandRates returns nil for a row that says nothing.
func (r *oneYearReader) bandRates(g *grid, row table.Row) (rates []plan.BandRate) {
	for _, f := range g.fields {
		cell := row.At(f.at)
		if !f.isAcross() || !isFilled(cell) {
			continue
		}
		if rates == nil {
			rates = make([]plan.BandRate, len(r.c.Bands))
		}
		if typed.IsBarred(cell.Text) {
			rates[f.Across].Barred = true
			continue
		}
		rates[f.Across].HeatRate = r.number(g, f, row)
		if at := g.place(row, f.at); !g.unread[at] {
			r.checkHeatRate(at, g.subject(row), rates[f.Across].HeatRate.Value)
		}
	}
	return rates
}
