package importer

import (
	"slices"

	"github.com/capplan/capplan/importer/internal/header"
	"github.com/capplan/capplan/importer/internal/totals"
	"github.com/capplan/capplan/importer/internal/typed"
	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/schema"
	"github.com/capplan/capplan/solver/words"
)

// grid is the table on a sheet: its columns, and the rows that are data.
type grid struct {
	layout
	*table.Sheet
	head      header.Header
	fields    []*field
	rowFields []*field       // on a sheet whose rows each have a unit of their own
	skipped   []header.Title // the titles that are not known

	rows    []table.Row // of a sheet that is streamed, those in hand
	notes   []table.Row // among those
	numbers []int       // of all the rows so far

	notation        table.Notation
	borrowsNotation bool // from the other files of its folder

	unread   map[place]bool // the cells that were refused and given a stand-in
	reviewed map[int32]bool // the columns that have a title, or were found to lack one
}

// layout is what sets one kind of sheet apart from the others. Only kind is required.
type layout struct {
	kind     *schema.Sheet
	words    *header.Vocabulary
	totals   totals.Table
	mostRows int
	isStream bool // it is too long to hold in memory

	// prepare may change the layout or the titles once the header is found.
	prepare func(*grid)

	// claim deals with an unknown title, or reports false to leave it to the usual review.
	claim func(*grid, header.Title) bool

	// rowOf gives the row of a fault, if the case does not keep the sheet row by row.
	rowOf func(schema.Fault) int
}

// field is a known column, or a setting, as it stands in the file.
type field struct {
	header.Match
	at     int // the sheet's column that holds its values
	header place
	factor float64 // from its title's unit to the column's own

	// isInPercent is set once a figure above 1, or a warning, has settled that the
	// shares under a % sign are not fractions.
	isInPercent bool
}

func (f *field) isAcross() bool { return f.Across != schema.Nowhere }

func (g *grid) is(sheet string) bool { return g.kind.Name == sheet }

func (g *grid) find(test func(*field) bool) *field { return list.Find(g.fields, test) }

func (g *grid) field(name string) *field {
	return g.find(func(f *field) bool { return !f.isAcross() && f.Column.Name == name })
}

func (g *grid) across(index int) *field {
	return g.find(func(f *field) bool { return f.Across == index })
}

// key returns the field that names each row, or nil if it is missing.
func (g *grid) key() *field {
	if i := slices.IndexFunc(g.kind.Columns, func(c *schema.Column) bool { return c.Required && !c.Numeric() }); i >= 0 {
		return g.field(g.kind.Columns[i].Name)
	}
	return nil
}

// subject names a row at the start of a message, as in `plant "Quay": `.
func (g *grid) subject(row table.Row) string {
	key := g.key()
	if key == nil || row.At(key.at).Kind == table.Blank {
		return ""
	}
	return key.Column.Name + " " + typed.Quote(row.At(key.at).String()) + ": "
}

func (g *grid) place(row table.Row, column int) place { return place{g.Name, row.Number, column} }

func (g *grid) placeOf(t header.Title) place { return place{g.Name, t.Row, int(t.Column)} }

// body returns the rows under the header. Of a sheet that is streamed, it has only the first.
func (g *grid) body() []table.Row { return g.Rows[g.head.Last+1:] }

// holds reports whether any cell of a column passes a test.
func (g *grid) holds(column int, test func(table.Cell) bool) bool {
	return slices.ContainsFunc(g.body(), func(row table.Row) bool { return test(row.At(column)) })
}

func (g *grid) hasFigures(f *field) bool { return f.Column.Numeric() && g.holds(f.at, typed.IsFigure) }

func isFilled(cell table.Cell) bool { return cell.Kind != table.Blank }

// markUnread stops recording once the problems are too many to be listed.
func (g *grid) markUnread(at place) {
	if len(g.unread) < 100*maxFindings {
		g.unread[at] = true
	}
}

// layoutOf returns the layout of a sheet that is a plain list.
func (r *reader) layoutOf(name string, kind totals.Kind) layout {
	const mostNamedRows = 100_000
	sheet := r.model.Sheet(name)
	return layout{kind: sheet, words: header.NewVocabulary(sheet.Columns), totals: totals.Table{Kind: kind}, mostRows: mostNamedRows}
}

func (r *reader) newGrid(lay layout, sheet *table.Sheet) *grid {
	g := &grid{layout: lay, Sheet: sheet, unread: map[place]bool{}, reviewed: map[int32]bool{}}
	r.grids[lay.kind.Name] = g
	return g
}

// openGrid finds the table on a sheet. It returns nil if there is none to read.
// Unless the sheet is streamed, the grid has all its rows.
func (r *reader) openGrid(lay layout) *grid {
	sheet := r.loadSheet(lay, func(s *table.Sheet) bool { return header.Find(s, lay.words).Score > 0 })
	if sheet == nil {
		return nil
	}
	head := header.Find(sheet, lay.words)
	if head.Score == 0 {
		r.problems.add(place{sheet: sheet.Name}, "no header row was found; the table needs one, with %s", requiredNames(lay.kind))
		return nil
	}
	g := r.newGrid(lay, sheet)
	g.head = head
	if g.prepare != nil {
		g.prepare(g)
	}
	unknown := r.bindColumns(g)
	if !r.fitsLimits(g, len(g.body()), len(g.fields)) {
		return nil
	}
	r.reviewUnknownColumns(g, unknown)
	r.checkRequiredColumns(g)
	r.applyUnits(g)
	g.followTotals()
	r.checkRowsAbove(g)
	r.checkUnitNotes(g, g.notesAround(), g.fields)
	r.warnOfHiddenColumns(g)
	if !g.isStream && !r.takeRows(g, g.body(), 0) {
		return nil
	}
	return g
}

// fitsLimits refuses a table that would take too long or too much memory. A
// sparse one can do so with few filled cells.
func (r *reader) fitsLimits(g *grid, rows, columns int) bool {
	const mostStreamed = 4 * table.MaxLoadedCells // a figure takes a quarter of the room of a cell
	mostCells := table.MaxLoadedCells
	if g.isStream {
		mostCells = mostStreamed
	}
	switch {
	case len(g.numbers) > g.mostRows, rows > 2*g.mostRows: // some of the rows may prove not to be data
		r.problems.add(place{sheet: g.Name}, "too large: the table is over the limit of %s; merge like rows, or split the case", words.Count(g.mostRows, "row"))
	case rows*columns > mostCells:
		r.problems.add(place{sheet: g.Name}, "too large: the table is over the limit of %s; use fewer rows or columns", words.Count(mostCells, "cell"))
	default:
		return true
	}
	r.gaveUp = true
	return false
}

func (r *reader) checkRequiredColumns(g *grid) {
	for _, column := range g.kind.Columns {
		switch {
		case !column.Required || g.field(column.Name) != nil:
		case g.kind.Settings:
			r.problems.add(place{sheet: g.Name}, "there is no setting %s; add a row for it", column.Name)
		case g.is(scenariosSheet):
			r.problems.add(place{sheet: g.Name}, "there is no column %s; use the columns band and demand_mw, or scenario and then a column for each band", column.Name)
		default:
			r.problems.add(place{sheet: g.Name}, "there is no column %s; add it to the header row", column.Name)
		}
	}
}

// readList reads a sheet that the case keeps row by row.
func (r *reader) readList(lay layout) *grid {
	g := r.openGrid(lay)
	if g != nil {
		r.storeRows(g)
	}
	return g
}

// storeRows adds the rows in hand to the case.
func (r *reader) storeRows(g *grid) {
	first := len(g.numbers) - len(g.rows)
	g.kind.Rows.Resize(r.c, len(g.numbers))
	for _, f := range g.fields {
		switch {
		case !f.Column.Stored(), f.Column.Unit == schema.UnitOfRow:
		case f.Column.Numeric():
			for i, row := range g.rows {
				f.Column.Cells.Set(r.c, first+i, r.value(g, f, row))
			}
		default:
			r.storeTexts(g, f, first)
		}
	}
	for _, column := range g.kind.Columns {
		for i := 0; i < len(g.rows) && column.Required && column.Numeric() && g.field(column.Name) == nil; i++ {
			column.Cells.Set(r.c, first+i, schema.Value{Number: standIn(column)})
		}
	}
	r.readSubstitutes(g)
}
