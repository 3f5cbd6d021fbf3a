package importer

import (
	"slices"

	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/plan"
)

// The titles of the Case sheet's columns.
var (
	settingTitles = spellings("setting", []string{"settings", "parameter", "key", "item", "項目", "設定", "設定項目"})
	valueTitles   = spellings("value", []string{"values", "値", "設定値", "内容"})
)

// settingsLayout says where the settings stand: the sheet's columns, and the
// index of their first row. It is zero when none were found.
type settingsLayout struct{ name, value, unit, firstRow int }

// unitOn returns a setting's unit: from the column of units or, without one,
// from the cell after the value if that holds nothing else.
func (l settingsLayout) unitOn(row table.Row) string {
	if l.unit > 0 {
		return row.At(l.unit).String()
	}
	next := row.At(l.value + 1)
	if unit, err := table.ParseUnit(next.Text); err != nil || len(unit.Of) == 0 {
		return ""
	}
	return next.String()
}

// isFigureSetting returns the test for a row that gives a numeric setting.
func (l settingsLayout) isFigureSetting(words *vocabulary) func(table.Row) bool {
	return func(row table.Row) bool {
		f := words.match(row.At(l.name).String(), false)
		return f != nil && f.column.Numeric() && isFigure(row.At(l.value))
	}
}

// rows returns those under the header, after any numeric settings above it.
func (l settingsLayout) rows(sheet *table.Sheet, words *vocabulary) (rows []table.Row) {
	for i, row := range sheet.Rows {
		if i >= l.firstRow || l.isFigureSetting(words)(row) {
			rows = append(rows, row)
		}
	}
	return rows
}

// findSettings finds the header or, on a sheet without one, the first setting.
func findSettings(sheet *table.Sheet, words *vocabulary) settingsLayout {
	var headless settingsLayout
	cells := 0
	for i, row := range sheet.Rows[:min(len(sheet.Rows), headerSearchRows)] {
		if cells += len(row.Cells); cells > headerSearchCells {
			break
		}
		layout := settingsLayout{firstRow: i + 1}
		for n, cell := range row.Cells {
			switch folded, column := table.Fold(cell.String()), int(cell.Column); {
			case slices.Contains(settingTitles, folded):
				layout.name = column
			case slices.Contains(valueTitles, folded) && layout.value == 0:
				layout.value = column
			case isUnitTitle(folded):
				layout.unit = column
			case headless.name == 0 && n+1 < len(row.Cells) && words.match(cell.String(), false) != nil &&
				words.match(row.Cells[n+1].String(), false) == nil:
				headless = settingsLayout{name: column, value: int(row.Cells[n+1].Column), firstRow: i}
			}
		}
		if layout.name > 0 && layout.value > 0 {
			return layout
		}
	}
	return headless
}

func (r *reader) readSettings() {
	words := r.vocabulary(plan.SheetCase)
	sheet := r.loadSheet(plan.SheetCase, func(s *table.Sheet) bool { return findSettings(s, words).name > 0 })
	if sheet == nil || len(sheet.Rows) == 0 {
		return
	}
	layout := findSettings(sheet, words)
	if layout.name == 0 {
		r.problems.add(place{sheet: sheet.Name}, "no settings were found; the sheet needs the columns setting and value, with a row for each setting")
		return
	}
	g := r.newGrid(plan.SheetCase, sheet)
	body := layout.rows(sheet, words)
	r.bindSettings(g, layout, body[:min(len(body), maxSettingRows)], words)
	if len(body) > maxSettingRows {
		r.problems.add(place{sheet: sheet.Name}, "the sheet has over %d rows; keep only the settings on it", maxSettingRows)
	}
	r.applyUnits(g)
	for i, f := range g.fields {
		if f.column.Numeric() {
			r.noteNotation(g, g.rows[i], f.at)
		}
	}
	for i, f := range g.fields {
		r.checkSettingRow(g, f, g.rows[i], layout)
		r.store(g, f, g.rows[i], 0)
	}
	r.warnOfHidden(g)
}

const maxSettingRows = 5000

// bindSettings gives the grid a field for each setting, and its row in step.
func (r *reader) bindSettings(g *grid, layout settingsLayout, body []table.Row, words *vocabulary) {
	var strangers []table.Row
	for _, row := range body {
		name, at := row.At(layout.name).String(), g.place(row, layout.name)
		f := words.match(name, false)
		if unit := layout.unitOn(row); f != nil && f.column.Numeric() && !f.hasUnit && unit != "" {
			f = words.match(name+" ("+unit+")", false)
		}
		switch {
		case name == "" && row.At(layout.value).Kind != table.Blank:
			r.warnings.add(g.place(row, layout.value), "the value was skipped: its setting is blank")
		case name == "", skipMark.MatchString(name):
		case f == nil:
			strangers = append(strangers, row)
		case g.twin(f) != nil:
			r.problems.add(at, "%s is already set in %s; delete one of them", f.column.Name, g.twin(f).header.cell())
		default:
			if f.at, f.header = layout.value, at; f.doubt != "" {
				r.problems.add(at, "%s: %s", quote(f.title), f.doubt)
			}
			g.fields, g.rows = append(g.fields, f), append(g.rows, row)
		}
	}
	for _, row := range strangers {
		name, at := row.At(layout.name).String(), g.place(row, layout.name)
		meant := words.nearMiss(name, isFigure(row.At(layout.value)), func(column *plan.Column) bool { return g.field(column.Name) == nil })
		if _, where, found := suspect(name, g.kind); found && g.field(where.column) == nil && isNonZero(row.At(layout.value)) {
			meant = g.kind.Column(where.column)
		}
		if meant != nil {
			r.problems.add(at, "there is no setting %s, and %s looks meant for it; rename it to %[1]s, or, %[3]s", meant.Name, quote(name), orSkipIt)
		} else {
			r.warnings.add(at, "%s was skipped: it is not a setting", quote(name))
		}
	}
}

// checkSettingRow catches a number that has slipped out of the value column,
// or has been split by the delimiter of a CSV file.
func (r *reader) checkSettingRow(g *grid, f *field, row table.Row, layout settingsLayout) {
	next := row.At(layout.value + 1)
	if !f.column.Numeric() || !isFigure(next) {
		return
	}
	split := g.Delimiter != 0 && row.Fields > g.Rows[max(layout.firstRow-1, 0)].Fields
	if split || row.At(layout.value).Kind == table.Blank {
		r.problems.add(g.place(row, layout.value+1), "%s has a figure outside the value column; put the whole number in %s", f.column.Name, g.place(row, layout.value).cell())
	}
}
