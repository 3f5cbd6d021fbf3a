package importer

import (
	"slices"

	"github.com/capplan/capplan/importer/internal/typed"
	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/words"
)

// dependents finds what relies on the bands of a case whose demand is replaced.
type dependents struct {
	*oneYearReader
	fresh map[string]plan.Band // the new bands, by folded name
	found findings
}

// bandDependents reports each cell that names one of the old bands.
func (r *oneYearReader) bandDependents(bands []plan.Band) findings {
	d := &dependents{oneYearReader: r, fresh: map[string]plan.Band{}}
	for _, band := range bands {
		d.fresh[words.Fold(band.Name)] = band
	}
	d.checkLimits()
	d.checkInputs()
	for _, i := range r.unknown {
		if sheet, err := r.book.Load(i); err == nil { // an error is reported when the copy is made
			d.checkNotes(sheet)
		}
	}
	return d.found
}

func (d *dependents) checkLimits() {
	g := d.grids[bandsSheet]
	if g == nil || g.field("max_build_probability") == nil {
		return
	}
	for j, band := range d.c.Bands {
		at := g.place(g.rows[j], g.field("max_build_probability").at)
		if band.MaxBuildProbability != d.fresh[words.Fold(band.Name)].MaxBuildProbability || g.unread[at] {
			d.found.add(at, "the max_build_probability of band %s is not carried over; enter it again on the new Bands sheet", typed.Quote(band.Name))
		} else if band.MaxBuildProbability.Set {
			d.checkName(at, band.Name, "its max_build_probability")
		}
	}
}

func (d *dependents) checkInputs() {
	if g := d.grids[candidatesSheet]; g != nil && g.field("band") != nil {
		for k, candidate := range d.c.Candidates {
			if candidate.Band != "" {
				d.checkName(g.place(g.rows[k], g.field("band").at), candidate.Band, "candidate "+typed.Quote(candidate.Name))
			}
		}
	}
	if g := d.grids[heatRatesSheet]; g != nil {
		for _, f := range g.fields {
			if f.Across == plan.Nowhere {
				continue
			}
			band := d.c.Bands[f.Across].Name
			filled := func(row table.Row) bool { return row.At(f.at).Kind != table.Blank }
			if _, kept := d.fresh[words.Fold(band)]; !kept || slices.ContainsFunc(g.rows, filled) {
				d.checkName(f.header, band, "this column")
			}
		}
	}
}

func (d *dependents) checkName(at place, band, subject string) {
	fresh, kept := d.fresh[words.Fold(band)]
	j, known := d.bands[words.Fold(band)]
	switch {
	case !kept:
		d.found.add(at, "%s is for band %s, which no longer exists; name a new band, or delete it", subject, typed.Quote(band))
	case known && d.c.Bands[j].Hours != fresh.Hours:
		d.found.add(at, "%s is for band %s, which now lasts %v hours, not %v; check that it still applies", subject, typed.Quote(band), fresh.Hours, d.c.Bands[j].Hours)
	}
}

func (d *dependents) checkNotes(sheet *table.Sheet) {
	for _, row := range sheet.Rows {
		for _, cell := range row.Cells {
			name := words.Fold(cell.Text)
			_, kept := d.fresh[name]
			if _, known := d.bands[name]; known && !kept && name != "" {
				d.found.add(place{sheet.Name, row.Number, int(cell.Column)}, "band %s no longer exists", typed.Quote(cell.String()))
			}
		}
	}
}
