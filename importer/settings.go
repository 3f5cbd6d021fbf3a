package importer

import (
	"reflect"
	"slices"

	"github.com/capplan/capplan/importer/internal/header"
	"github.com/capplan/capplan/importer/internal/totals"
	"github.com/capplan/capplan/importer/internal/typed"
	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
)

// The titles of the Case sheet's columns.
var (
	settingTitles = header.Spellings("setting", []string{"settings", "parameter", "key", "item", "項目", "設定", "設定項目"})
	valueTitles   = header.Spellings("value", []string{"values", "値", "設定値", "内容"})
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
func (l settingsLayout) isFigureSetting(words *header.Vocabulary) func(table.Row) bool {
	return func(row table.Row) bool {
		f := words.Match(row.At(l.name).String())
		return f != nil && f.Column.Numeric() && typed.IsFigure(row.At(l.value))
	}
}

// rows returns those under the header, after any numeric settings above it.
func (l settingsLayout) rows(sheet *table.Sheet, words *header.Vocabulary) []table.Row {
	above := list.Where(sheet.Rows[:l.firstRow], l.isFigureSetting(words))
	return append(above, sheet.Rows[l.firstRow:]...)
}

// findSettings finds the header or, on a sheet without one, the first setting.
func findSettings(sheet *table.Sheet, words *header.Vocabulary) settingsLayout {
	var headless settingsLayout
	cells := 0
	for i, row := range list.First(sheet.Rows, header.SearchRows) {
		if cells += len(row.Cells); cells > header.SearchCells {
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
			case headless.name == 0 && n+1 < len(row.Cells) && words.Match(cell.String()) != nil &&
				words.Match(row.Cells[n+1].String()) == nil:
				headless = settingsLayout{name: column, value: int(row.Cells[n+1].Column), firstRow: i}
			}
		}
		if layout.name > 0 && layout.value > 0 {
			return layout
		}
	}
	return headless
}

// readSettings reads the Case sheet.
func (r *reader) readSettings() {
	lay := r.layoutOf(caseSheet, totals.Other)
	sheet := r.loadSheet(lay, func(s *table.Sheet) bool { return findSettings(s, lay.words).name > 0 })
	if sheet == nil {
		return
	}
	found := findSettings(sheet, lay.words)
	if found.name == 0 {
		r.problems.add(place{sheet: sheet.Name}, "no settings were found; the sheet needs the columns setting and value, with a row for each setting")
		return
	}
	g, body := r.newGrid(lay, sheet), found.rows(sheet, lay.words)
	if len(body) > maxSettingRows {
		r.problems.add(place{sheet: sheet.Name}, "the sheet has over %d rows; keep only the settings on it", maxSettingRows)
	}
	for _, row := range r.bindSettings(g, found, list.First(body, maxSettingRows)) {
		r.reviewUnknownSetting(g, found, row)
	}
	r.checkRequiredColumns(g)
	for i, f := range g.fields {
		r.applyUnit(f)
		if f.Column.Numeric() {
			r.noteNotation(g, g.rows[i], f.at)
		}
	}
	for i, f := range g.fields {
		r.checkSettingRow(g, f, g.rows[i], found)
		f.Column.Cells.Set(r.c, 0, r.value(g, f, g.rows[i]))
	}
	r.warnOfHiddenColumns(g)
	r.warnOfHiddenRows(g)
}

const maxSettingRows = 5000

// bindSettings gives the grid a field for each setting, and its row in step. It
// returns the rows of the settings that are not known.
func (r *reader) bindSettings(g *grid, found settingsLayout, body []table.Row) (unknown []table.Row) {
	for _, row := range body {
		name, at := row.At(found.name).String(), g.place(row, found.name)
		switch m := matchWithUnit(g.words, name, found.unitOn(row)); {
		case name == "" && isFilled(row.At(found.value)):
			r.warnings.add(g.place(row, found.value), "the value was skipped: its setting is blank")
		case name == "", header.IsSkipped(name):
		case m == nil:
			unknown = append(unknown, row)
		case !g.lacks(m.Column):
			r.problems.add(at, "%s is already set in %s; delete one of them", m.Column.Name, g.field(m.Column.Name).header.cell())
		default:
			f := &field{Match: *m, at: found.value, header: at}
			if f.Doubt != "" {
				r.refuseTitle(f, "%s", f.Doubt)
			}
			g.fields, g.rows = append(g.fields, f), append(g.rows, row)
		}
	}
	return unknown
}

// matchWithUnit matches a setting or a quantity that may have its unit in the cell beside it.
func matchWithUnit(words *header.Vocabulary, name, unit string) *header.Match {
	m := words.Match(name)
	if m == nil || !m.Column.Numeric() || m.Doubt != "" || unit == "" || typed.IsNone(unit) {
		return m
	}
	with := words.Match(m.Column.Name + " (" + unit + ")")
	isOwnWord := unit == string(m.Column.Unit) && with != nil && with.Doubt != "" // such as "rate", which a template shows
	if with == nil || isOwnWord || m.HasUnit && (with.Doubt != "" || !with.HasUnit) {
		return m
	}
	if m.HasUnit && !reflect.DeepEqual(m.Unit, with.Unit) {
		with.Doubt = "it names two units; keep one of them"
	}
	with.Title = name + " (" + unit + ")"
	return with
}

func (r *reader) reviewUnknownSetting(g *grid, found settingsLayout, row table.Row) {
	name, at, value := row.At(found.name).String(), g.place(row, found.name), row.At(found.value)
	meant := g.words.NearMiss(name, typed.IsFigure(value), g.lacks)
	if s := g.words.Suspect(name); s != nil && g.lacks(s.Column) && isNonZero(value) {
		meant = s.Column
	}
	switch m := header.NewVocabulary(plan.Model.Sheet(caseSheet).Columns).Match(name); {
	case m != nil && replacements[m.Column.Name] != "":
		if isFilled(value) {
			r.problems.add(at, onlyOneYear, m.Column.Name, replacements[m.Column.Name])
		}
	case meant != nil:
		r.problems.add(at, looksMeant, "setting", meant.Name, typed.Quote(name))
		g.fields = append(g.fields, &field{Match: header.Match{Column: meant, Across: schema.Nowhere, Title: name, Doubt: "refused"}, at: found.value, header: at})
		g.rows = append(g.rows, row)
	default:
		r.warnings.add(at, "%s was skipped: it is not a setting", typed.Quote(name))
	}
}

// checkSettingRow catches a number that has slipped out of the value column,
// or has been split by the delimiter of a CSV file.
func (r *reader) checkSettingRow(g *grid, f *field, row table.Row, layout settingsLayout) {
	next := row.At(layout.value + 1)
	if !f.Column.Numeric() || !typed.IsFigure(next) {
		return
	}
	split := g.Delimiter != 0 && row.Fields > g.Rows[max(layout.firstRow-1, 0)].Fields
	if split || row.At(layout.value).Kind == table.Blank {
		r.problems.add(g.place(row, layout.value+1), "%s has a figure outside the value column; put the whole number in %s", f.Column.Name, g.place(row, layout.value).cell())
	}
}
