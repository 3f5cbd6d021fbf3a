package reports

import (
	"fmt"
	"io"
	"strings"

	doc "github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/words"
)

// DifferenceDocument lists how the inputs of two versions differ.
func DifferenceDocument(d present.Difference) *doc.Document {
	from, to := present.VersionName(d.From), present.VersionName(d.To)
	document := newTitledDocument("Inputs from %s to %s", from, to)
	s := document.Add(doc.Page, "Summary", document.Title)
	s.AddAt(doc.Exhaustive, doc.Note(fmt.Sprintf("Dated %s and %s. Rows are matched by name, so their order is no change.", d.From.Date(), d.To.Date())))
	s.AddAt(doc.Exhaustive, doc.Heading("What changed")).AddAt(doc.Digest, doc.Heading(fmt.Sprintf("What changed from %s to %s", from, to)))
	s.Add(doc.List(d.Sentences()))
	if len(d.Changes) > 0 {
		s.AddAt(doc.Exhaustive, changedCellsChart(d.Changes), doc.Note("The Input changes sheet lists each cell, old against new."))
	}
	addChanges(document, d, "")
	return document
}

// WriteDifference writes the workbook of a [DifferenceDocument].
func WriteDifference(w io.Writer, d present.Difference) error { return Write(w, DifferenceDocument(d)) }

func addChanges(document *doc.Document, d present.Difference, topic string) {
	if len(d.Changes) == 0 {
		return
	}
	t := ChangeTable(d)
	key := doc.Note(fmt.Sprintf("Old is %s and new is %s.", present.VersionName(d.From), present.VersionName(d.To)))
	document.Add(doc.Sheet, "Input changes", t.Title).Under(topic, doc.Essential).AddAt(doc.Exhaustive, key).Add(t)
}

// ChangeTable lists every cell that differs, old against new.
func ChangeTable(d present.Difference) *doc.Table {
	t := doc.NewTable("changes", "Every input that differs", doc.Text("Sheet"), doc.Text("Name"), doc.Text(d.Across()), doc.Text("Column"), doc.Text("Row"),
		doc.Verbatim("Old"), doc.Verbatim("New"), doc.Percent("Change").WrittenBy(present.Growth), doc.Text("Unit").At(doc.Supporting))
	t.Noun, t.PageSize = "changed cell", 60
	t.Empty = "No cell differs. Rows may be in another order."
	for _, c := range d.Changes {
		before, after := doc.NewCell(c.Old), doc.NewCell(c.New)
		if present.IsYear(c) { // As text, a year gets no thousands separator.
			before, after = doc.NewCell(yearText(c.Old)), doc.NewCell(yearText(c.New))
		}
		t.Row(string(c.Sheet), c.Name, c.Band, c.Column, words.Capitalize(string(c.Kind)), before, after, present.RelativeChange(c), d.Unit(c))
	}
	t.DropBlankColumns()
	return t
}

func yearText(year plan.Value) string { return strings.ReplaceAll(present.Cell(year), ",", "") }

// changedCellsChart shows where the changes are. Their sizes have no common unit.
func changedCellsChart(changes []plan.Change) *doc.Chart {
	place := func(c plan.Change) string {
		if c.Kind != plan.Changed {
			return fmt.Sprintf("%s: %s rows", c.Sheet, c.Kind)
		}
		return fmt.Sprintf("%s: %s", c.Sheet, c.Column)
	}
	chart := barChart("Cells that differ", doc.Text("Input"), doc.Exact("Cells", ""))
	for _, same := range list.LargestFirst(list.GroupBy(changes, place), func(same []plan.Change) int { return len(same) }) {
		addBar(chart, place(same[0]), float64(len(same)), present.FleetColor)
	}
	return chart
}
