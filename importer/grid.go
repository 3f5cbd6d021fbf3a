package importer

import (
	"slices"

	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/plan"
)

// grid is the table on a sheet: its columns, and the rows that are data.
type grid struct {
	*table.Sheet
	kind     plan.Sheet
	joint    bool // Scenarios, with a column for each band
	fields   []*field
	rows     []table.Row
	notation table.Notation

	borrowsNotation bool // from the other files of its folder

	// unread holds the cells that were refused and given a stand-in.
	unread map[place]bool

	firstRows map[string]int // see firstRowNamed
}

// field is a known column, or a setting, as it stands in the file.
type field struct {
	column *plan.Column
	band   int // for the column of one band; otherwise plan.Nowhere
	at     int // the sheet's column that holds its values
	header place
	title  string
	rank   int // of the synonym that the title is; zero for a name or an alias

	unit    table.Unit
	hasUnit bool
	factor  float64 // from unit to the column's own

	exceedsOne bool // some figure does, which shows that shares are in percent

	// doubt says why the title may not mean this column. Such a field is an
	// error, unless the column is also there under a better title.
	doubt string
}

func (g *grid) field(name string) *field {
	for _, f := range g.fields {
		if f.band == plan.Nowhere && f.column.Name == name {
			return f
		}
	}
	return nil
}

func (g *grid) bandField(band int) *field {
	if i := slices.IndexFunc(g.fields, func(f *field) bool { return f.band == band }); i >= 0 {
		return g.fields[i]
	}
	return nil
}

// key returns the field that names each row, or nil if it is missing.
func (g *grid) key() *field {
	if g.joint {
		return g.field("scenario")
	}
	return g.field(g.kind.Columns()[0].Name)
}

// subject names a row at the start of a message, as in `plant "Quay": `.
func (g *grid) subject(row table.Row) string {
	key := g.key()
	if key == nil || g.kind == plan.SheetCase || row.At(key.at).Kind == table.Blank {
		return ""
	}
	return key.column.Name + " " + quote(row.At(key.at).String()) + ": "
}

func (g *grid) place(row table.Row, column int) place { return place{g.Name, row.Number, column} }

// markUnread stops recording once the problems are too many to be listed.
func (g *grid) markUnread(at place) {
	if len(g.unread) < 100*maxFindings {
		g.unread[at] = true
	}
}

// maxNamedRows is the limit on plants, bands, candidates and fuels.
const maxNamedRows = 100_000

// fitsLimits refuses a table that would take too long or too much memory. A
// sparse one can do so with few filled cells.
func (r *reader) fitsLimits(g *grid, rows int) bool {
	switch {
	case g.kind != plan.SheetScenarios && rows > maxNamedRows:
		r.problems.add(place{sheet: g.Name}, "too large: the table is over the limit of %d rows; merge like rows, or split the case", maxNamedRows)
	case rows*len(g.fields) > table.MaxLoadedCells, (g.joint || g.kind == plan.SheetHeatRates) && rows*len(r.c.Bands) > table.MaxLoadedCells:
		r.problems.add(place{sheet: g.Name}, "too large: the table is over the limit of %d cells; use fewer rows or bands", table.MaxLoadedCells)
	default:
		return true
	}
	r.gaveUp = true
	return false
}

func (r *reader) newGrid(kind plan.Sheet, sheet *table.Sheet) *grid {
	g := &grid{Sheet: sheet, kind: kind, unread: map[place]bool{}}
	r.grids[kind] = g
	return g
}

// openGrid finds the table on a sheet. It returns nil if there is none to read.
func (r *reader) openGrid(kind plan.Sheet) *grid {
	words := r.vocabulary(kind)
	sheet := r.loadSheet(kind, func(s *table.Sheet) bool { return findHeader(s, words).score > 0 })
	if sheet == nil {
		return nil
	}
	head := findHeader(sheet, words)
	if head.score == 0 {
		if len(sheet.Rows) > 0 || kind.Required() {
			r.problems.add(place{sheet: sheet.Name}, "no header row was found; the table needs one, with the columns %s", requiredNames(kind))
		}
		return nil
	}
	g := r.newGrid(kind, sheet)
	body := sheet.Rows[head.last+1:]
	strangers := r.bindColumns(g, head, words)
	if !r.fitsLimits(g, len(body)) {
		return nil
	}
	r.dropIdleSubstitutes(g, body)
	r.reviewStrangers(g, strangers, body, words)
	r.checkRequiredColumns(g)
	r.applyUnits(g)
	r.gatherNotation(g, body)
	notes := r.pickDataRows(g, sheet.Rows[head.last], body)
	r.warnOfLostThousands(g)
	r.checkRowsAbove(g, sheet.Rows[:head.first])
	r.checkUnitNotes(g, slices.Concat(sheet.Rows[:head.first], notes, unitColumnCells(strangers, body), sideNotes(head, strangers, body)))
	r.checkStrayCells(g, head)
	r.checkStrayProbabilities(g, strangers)
	r.warnOfHidden(g)
	r.warnOfMergedLimits(g)
	return g
}

func (r *reader) checkRequiredColumns(g *grid) {
	missing := func(name, remedy string) {
		r.problems.add(place{sheet: g.Name}, "there is no column %s; %s", name, remedy)
	}
	if g.joint {
		if g.key() == nil {
			missing("scenario", "with a column for each band, each row needs a scenario name")
		}
		return
	}
	for _, column := range g.kind.Columns() {
		switch {
		case !column.Required || g.field(column.Name) != nil:
		case g.kind == plan.SheetScenarios:
			missing(column.Name, "use the columns band and demand_mw, or scenario and then a column for each band")
		default:
			missing(column.Name, "add it to the header row")
		}
	}
}

// checkStrayCells looks at what stands beside the table under no header. In a
// CSV file, more fields than the header has means the row is out of step.
func (r *reader) checkStrayCells(g *grid, head header) {
	seen := map[int32]bool{}
	for _, title := range head.titles {
		seen[title.Column] = true
	}
	width := max(g.Rows[head.first].Fields, g.Rows[head.last].Fields)
	for _, row := range g.rows {
		if last := row.Cells[len(row.Cells)-1]; g.Delimiter != 0 && last.Column > width {
			r.problems.add(g.place(row, int(last.Column)), "the row has %d fields and the header has %d; put quotation marks around any value that holds %q", row.Fields, width, g.Delimiter)
			continue
		}
		for _, cell := range row.Cells {
			if !seen[cell.Column] {
				seen[cell.Column] = true
				r.reviewHeadless(g, head, row, int(cell.Column))
			}
		}
	}
}

// reviewHeadless refuses a full column of figures within or against the table
// that has no header while one of the sheet's columns is absent: it has
// probably lost its title. Row numbers to the left are passed over.
func (r *reader) reviewHeadless(g *grid, head header, row table.Row, column int) {
	touches := slices.ContainsFunc(g.fields, func(f *field) bool { return f.at == column-1 })
	full := !slices.ContainsFunc(g.rows, func(row table.Row) bool { return !isFigure(row.At(column)) })
	absent := slices.ContainsFunc(g.kind.Columns(), func(c *plan.Column) bool {
		return c.Numeric() && g.field(c.Name) == nil && (!g.joint || !c.Required)
	})
	if touches && full && absent && len(g.rows) > 1 {
		r.problems.add(g.place(g.Rows[head.last], column), "column %s is full of figures but has no header; give it one, or any other title to have it skipped", table.ColumnName(column))
		return
	}
	r.warnings.add(g.place(row, column), "column %s was skipped: it has no header", table.ColumnName(column))
}

func (r *reader) warnOfHidden(g *grid) {
	for _, f := range g.fields {
		if g.ColumnHidden(f.at) {
			r.warnings.add(f.header, "column %s is hidden, but was read", quote(f.title))
		}
	}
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

// warnOfMergedLimits finds an amount that is merged down over rows, which may
// have been meant for them together.
func (r *reader) warnOfMergedLimits(g *grid) {
	amounts := []plan.Unit{plan.UnitMW, plan.UnitMWhAYear, plan.UnitFuelAnHour, plan.UnitFuelAYear}
	for _, f := range g.fields {
		if g.kind == plan.SheetScenarios || g.kind == plan.SheetCandidates || !slices.Contains(amounts, f.column.Unit) {
			continue
		}
		for i := 1; i < len(g.rows); i++ {
			if above := g.rows[i-1]; g.rows[i].At(f.at).Has(table.Merged) && !above.At(f.at).Has(table.Merged) {
				r.warnings.addCostly(g.place(above, f.at), "%s is merged over several rows, and each was given all of it; if they share it, split it among them", f.column.Name)
			}
		}
	}
}
