package reports

import (
	"cmp"
	"fmt"
	"io"
	"slices"

	sheet "github.com/capplan/capplan/reports/internal/oldsheet"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/words"
)

// WriteDifference writes the workbook that lists how two versions' inputs differ.
func WriteDifference(w io.Writer, d present.Difference) error {
	title := fmt.Sprintf("Inputs from %s to %s", sheet.Shorten(present.VersionName(d.From), summaryName), sheet.Shorten(present.VersionName(d.To), summaryName))
	book := sheet.NewBook(title, sheet.Shorten(title, summaryName))
	s := book.Page("Summary", title)
	s.Note(fmt.Sprintf("Dated %s and %s. Rows are matched by name, so their order is no change.", d.From.Date(), d.To.Date()))
	s.Heading("What changed")
	addParagraphs(s, d.Sentences())
	if len(d.Changes) > 0 {
		s.Charts(changedCellsChart(d.Changes))
		s.Note("The Input changes sheet lists each cell, old against new.")
	}
	addChanges(book, d)
	return book.Write(w)
}

func addChanges(book *sheet.Book, d present.Difference) {
	if len(d.Changes) == 0 {
		return
	}
	t := sheet.NewTable(sheet.Text("Sheet"), sheet.Text("Name"), sheet.Text("Band"), sheet.Text("Column"), sheet.Text("Row"),
		sheet.Verbatim("Old"), sheet.Verbatim("New"), sheet.Percent("Change"))
	for _, c := range d.Changes {
		t.Row(string(c.Sheet), c.Name, c.Band, c.Column, words.Capitalize(string(c.Kind)), cell(c.Old), cell(c.New), present.RelativeChange(c))
	}
	t.DropBlankColumns()
	s := book.Sheet("Input changes", "Every input that differs")
	s.Note(fmt.Sprintf("Old is %s and new is %s.", present.VersionName(d.From), present.VersionName(d.To)))
	s.Table(t)
}

// changedCellsChart shows where the changes are. Their sizes have no common unit.
func changedCellsChart(changes []plan.Change) *sheet.Chart {
	var places []string
	counts := map[string]int{}
	for _, c := range changes {
		place := fmt.Sprintf("%s: %s", c.Sheet, c.Column)
		if c.Kind != plan.Changed {
			place = fmt.Sprintf("%s: %s rows", c.Sheet, c.Kind)
		}
		if counts[place]++; counts[place] == 1 {
			places = append(places, place)
		}
	}
	slices.SortStableFunc(places, func(a, b string) int { return cmp.Compare(counts[b], counts[a]) })
	t := sheet.NewTable(sheet.Text("Input"), sheet.Exact("Cells", ""))
	for _, place := range places {
		t.Row(place, counts[place])
	}
	chart := sheet.Bars("Cells that differ", t, 0, sheet.Series{Column: 1, Color: present.FleetColor, Labels: true})
	chart.Rows = 5 + len(places)
	return chart
}
