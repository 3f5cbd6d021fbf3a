package importer

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/capplan/capplan/importer/internal/header"
	"github.com/capplan/capplan/importer/internal/totals"
	"github.com/capplan/capplan/importer/internal/typed"
	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/schema"
)

// readOutlook reads a sheet with a column for each year, on which each row has the
// unit of its quantity.
func (r *expansionReader) readOutlook() {
	const mostRows = 20_000
	lay := r.list(outlookSheet, totals.Other, mostRows)
	lay.words.Across = func(name string) (int, *schema.Column) {
		if year, ok := r.headedYear(name); ok {
			return year, lay.kind.Across.Column(strconv.Itoa(year))
		}
		return 0, nil
	}
	unitColumn := 0
	lay.claim = func(g *grid, t header.Title) bool {
		if isUnitTitle(t.Text) {
			unitColumn = int(t.Column)
			return true
		}
		return r.claimReferences(g, t, "future", g.body(), g.kind.Column("future").Names(r.c)) || r.claimYear(g, t)
	}
	g := r.readList(lay)
	if g == nil || g.key() == nil {
		return
	}
	r.checkYears(g)
	r.warnOfUnfilledFutures(g)
	quantities := header.NewVocabulary(g.key().Column.Choices)
	for i, row := range g.rows {
		m := matchWithUnit(quantities, string(r.c.Outlook[i].Quantity), row.At(unitColumn).String())
		if m != nil && m.Column.Sheet != nil { // validation reports an unknown quantity
			r.c.Outlook[i].Quantity = expansion.Quantity(m.Column.Name)
			r.readTrend(g, i, &field{Match: *m, header: g.place(row, g.key().at)})
		}
	}
	r.checkUnitNotes(g, slices.Concat(g.notesAround(), g.notes), g.rowFields)
}

// readTrend reads the figures of one row. Its quantity is like the title of a column.
func (r *expansionReader) readTrend(g *grid, i int, quantity *field) {
	column := *quantity.Column
	column.Required = false
	quantity.Column = &column
	if quantity.Doubt != "" {
		r.refuseTitle(quantity, "%s", quantity.Doubt)
	}
	r.applyUnit(quantity)
	for _, year := range g.fields {
		if !year.isAcross() || !isFilled(g.rows[i].At(year.at)) {
			continue
		}
		cell := *quantity
		cell.at, cell.Across = year.at, year.Across
		year.Column.Cells.Set(r.c, i, r.value(g, &cell, g.rows[i]))
	}
	if quantity.Doubt == "" && len(r.c.Outlook[i].Figures) > 0 {
		g.rowFields = append(g.rowFields, quantity)
	}
}

// headedYear reads the title of a year's column, which may be the year's first or last day.
func (r *expansionReader) headedYear(title string) (int, bool) {
	if serial, err := strconv.Atoi(title); err == nil && serial > schema.LastYear {
		title = r.book.Time(float64(serial)).Format(time.DateOnly)
	}
	return typed.Year(strings.TrimSuffix(strings.TrimSuffix(title, "-01-01"), "-12-31"))
}

// claimYear refuses figures under a title that is neither a year nor plainly something else.
func (r *expansionReader) claimYear(g *grid, t header.Title) bool {
	hasYears := g.find((*field).isAcross) != nil
	isWeathers := yearInText.MatchString(t.Text) && g.holds(int(t.Column), isFilled)
	if !g.isMostlyFigures(t) && !isWeathers || hasYears && (isSideTitle(t.Text) || g.isSetOff(t)) {
		return false
	}
	r.problems.add(g.placeOf(t), "%s is not a year; give each year that has figures a column, headed by one calendar year such as 2030, and put any unit after the row's quantity; %s", typed.Quote(t.Text), orSkipIt)
	return true
}

// checkYears refuses a year so far from the horizon that it can only be a slip, as 30 is for 2030.
func (r *expansionReader) checkYears(g *grid) {
	for _, f := range g.fields {
		isFar := f.Across < r.c.FirstYear-expansion.MaxYears || f.Across > r.c.LastYear+expansion.MaxYears
		if f.isAcross() && isFar && r.c.FirstYear > 0 && r.c.LastYear > 0 {
			r.problems.add(f.header, "the year %d is far outside the horizon, %d to %d; head the column with a calendar year", f.Across, r.c.FirstYear, r.c.LastYear)
		}
	}
}

// warnOfUnfilledFutures finds a sheet laid out like a pivot table, or saved as CSV from
// merged cells: it names each future once, and leaves the future's other rows blank.
func (r *expansionReader) warnOfUnfilledFutures(g *grid) {
	f, named, blank, isBetween := g.field("future"), map[string]bool{}, -1, false
	for i := 0; i < len(g.rows) && f != nil; i++ {
		switch name := g.rows[i].At(f.at).String(); {
		case named[name]:
			return
		case name != "":
			named[name], isBetween = true, blank >= 0
		case len(named) > 0 && blank < 0:
			blank = i
		}
	}
	if isBetween {
		r.warnings.addCostly(g.place(g.rows[blank], f.at), "future is blank, so the row is for every future and not only the one above; name the future on each row, or type All")
	}
}
