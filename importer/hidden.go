package importer

import (
	"github.com/capplan/capplan/importer/internal/typed"
	"github.com/capplan/capplan/importer/table"
)

// This file warns of what a sheet shows otherwise than it is read.

func (r *reader) warnOfHiddenColumns(g *grid) {
	for _, f := range g.fields {
		if g.ColumnHidden(f.at) {
			r.warnings.add(f.header, "column %s is hidden, but was read", typed.Quote(f.Title))
		}
	}
}

func (r *reader) warnOfHiddenRows(g *grid) {
	if len(g.fields) == 0 {
		return
	}
	at := g.fields[0].at
	for i := 0; i < len(g.rows); i++ {
		first := g.rows[i]
		if first.At(at).Has(table.Struck) {
			r.warnings.addCostly(g.place(first, at), "row %d is struck through, but was read; delete it to leave it out", first.Number)
		}
		if !first.Hidden {
			continue
		}
		for i+1 < len(g.rows) && g.rows[i+1].Hidden {
			i++
		}
		if last := g.rows[i]; last.Number > first.Number {
			r.warnings.addCostly(g.place(first, at), "rows %d to %d are hidden or filtered out, but were read; delete them to leave them out", first.Number, last.Number)
		} else {
			r.warnings.addCostly(g.place(first, at), "row %d is hidden or filtered out, but was read; delete it to leave it out", first.Number)
		}
	}
}

// warnOfMergedAmounts finds an amount that is merged down over rows, which may
// have been meant for them together.
func (r *reader) warnOfMergedAmounts(g *grid) {
	for _, f := range g.fields {
		if !f.Column.Unit.IsAmount() || !g.is(plantsSheet) && !g.is(fuelsSheet) {
			continue
		}
		for i := 1; i < len(g.rows); i++ {
			if above := g.rows[i-1]; g.rows[i].At(f.at).Has(table.Merged) && !above.At(f.at).Has(table.Merged) {
				r.warnings.addCostly(g.place(above, f.at), "%s is merged over several rows, and each was given all of it; if they share it, split it among them", f.Column.Name)
			}
		}
	}
}
