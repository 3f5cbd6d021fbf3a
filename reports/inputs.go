package reports

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	doc "github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
)

// InputsDocument lays a case of either model out as its workbook does, without the blank sheets and
// columns, after the warnings that were stored with it.
func InputsDocument(c schema.Case, currency string, warnings []plan.Warning) *doc.Document {
	d := &doc.Document{Title: "Inputs"}
	addInputs(d, c, currency, warnings)
	return d
}

// costWarnings returns a notice for each of the first few warnings that can change the cost.
func costWarnings(warnings []plan.Warning) (notices []doc.Block) {
	const most = 4
	costly := list.Where(warnings, func(w plan.Warning) bool { return w.AffectsCost })
	for i, warning := range costly {
		if i == most-1 && len(costly) > most {
			more := fmt.Sprintf("%s can change the cost. The report and the workbench list all with the inputs.", present.Count(len(costly)-i, "further warning"))
			return append(notices, doc.Notice{Tone: doc.Caution, Text: more})
		}
		notices = append(notices, doc.Notice{Tone: doc.Caution, Title: "The cost may be wrong.", Text: strings.TrimSuffix(warning.String(), ".") + "."})
	}
	return notices
}

// WarningTable lists the warnings about a file, those that can change the cost first and marked.
func WarningTable(warnings []plan.Warning) *doc.Table {
	t := doc.NewTable("warnings", "Warnings about the input", doc.Text("Sheet"), doc.Text("Cell"), doc.Prose("What was found"), doc.Text("Can change the cost"))
	for _, w := range warnings {
		if w.AffectsCost {
			t.Row(w.Sheet, w.Cell, w.Message, doc.Cell{Value: "Yes", Tone: doc.Caution}).Marked = true
		}
	}
	for _, w := range warnings {
		if !w.AffectsCost {
			t.Row(w.Sheet, w.Cell, w.Message, "No")
		}
	}
	return t
}

// addInputs adds each sheet of the case that has anything on it, under the
// input workbook's own column names.
func addInputs(d *doc.Document, c schema.Case, currency string, warnings []plan.Warning) {
	if t := WarningTable(warnings); len(t.Rows) > 0 {
		t.Note = "They were found when this version was imported, and refer to the cells of that file."
		d.Add(doc.Appendix, "Input warnings", t.Title).Add(t)
	}
	for _, input := range c.Schema().Sheets {
		var t *doc.Table
		switch hourly, isExpansion := c.(*expansion.Case); {
		case isExpansion && input.Name == "Hours" && input.Len(c) > mostHours:
			t = weatherTable(&hourly.Hours)
		case input.Settings:
			t = settingsTable(inputTable(input.Table(c), currency))
		default:
			t = inputTable(input.Table(c), currency)
		}
		if len(t.Rows) > 0 {
			lower := strings.ToLower(input.Name)
			t.ID, t.Title, t.Note = strings.ReplaceAll(lower, " ", "-"), "Input: "+input.Name, cmp.Or(t.Note, input.Help)
			d.Add(doc.Appendix, "Input "+lower, t.Title).Add(t)
		}
	}
}

// mostHours is the longest Hours sheet that is shown row by row.
const mostHours = 200

// weatherTable sums up an Hours sheet, with a row for each weather.
func weatherTable(hours *expansion.Hours) *doc.Table {
	t := doc.NewTable("", "", doc.Text("weather"), doc.Exact("rows", ""), doc.Number("highest load", ""), doc.Number("mean load", ""), doc.Number("lowest load", ""))
	t.Note = fmt.Sprintf("A summary of the sheet's %s. The exported inputs hold every one.", present.Count(len(hours.Load), "row"))
	for _, profile := range hours.Profiles {
		t.Columns = append(t.Columns, doc.Percent("mean "+profile.Name))
	}
	for _, weather := range hours.Weathers() {
		row := []any{cmp.Or(weather.Name, "The only one"), len(weather.Load), weather.Peak, weather.Mean, weather.Least}
		for _, profile := range weather.Profiles {
			var mean float64
			for i, share := range profile {
				mean += weather.Weight[i] * share / expansion.HoursAYear
			}
			row = append(row, mean)
		}
		t.Row(row...)
	}
	return t
}

func inputColumn(column *schema.Column, currency string) doc.Column {
	switch {
	case column.Unit == schema.UnitYear:
		return doc.Year(column.Name)
	case column.Unit == schema.UnitOfRow:
		return doc.Verbatim(column.Name)
	case column.Numeric():
		return doc.Exact(column.Name, column.Unit.In(currency))
	default:
		return doc.Text(column.Name)
	}
}

func inputTable(input schema.Table, currency string) *doc.Table {
	t := &doc.Table{Columns: list.Map(input.Columns, func(c *schema.Column) doc.Column { return inputColumn(c, currency) })}
	fuel := slices.IndexFunc(input.Columns, func(c *schema.Column) bool { return c.Name == "fuel" && !c.Numeric() })
	row := make([]any, len(t.Columns))
	for values := range input.Rows {
		for i, value := range values {
			row[i] = value
		}
		if fuel >= 0 {
			row[fuel] = fuelCell(values[fuel].Text)
		}
		t.Row(row...)
	}
	t.DropBlankColumns()
	return t
}

// settingsTable stands a table of one row on end.
func settingsTable(wide *doc.Table) *doc.Table {
	t := doc.NewTable("", "", doc.Text("setting"), doc.Mixed("value"), doc.Text("unit"))
	t.Ordered = true
	for i, column := range wide.Columns {
		cell := wide.Rows[0].Cells[i]
		if column.Kind == doc.TextKind {
			cell.Text = column.Format(cell, 0)
		}
		t.Row(column.Name, cell, column.Unit)
	}
	t.DropRowsBlankIn(1)
	t.DropBlankColumns()
	return t
}
