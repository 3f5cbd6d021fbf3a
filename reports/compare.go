package reports

import (
	"fmt"
	"io"
	"slices"
	"strings"

	sheet "github.com/capplan/capplan/reports/internal/oldsheet"
	"github.com/capplan/capplan/reports/present"
)

// summaryLines is how many cautions or changes a Summary page lists.
const summaryLines = 8

// WriteComparison writes the workbook that sets runs side by side, and explains
// why the last costs more or less than the first.
func WriteComparison(w io.Writer, c *present.Comparison) error {
	title := fmt.Sprintf("From %s to %s", sheet.Shorten(c.First().Label(), summaryName), sheet.Shorten(c.Last().Label(), summaryName))
	r := comparisonReport{sheet.NewBook(title, sheet.Shorten(title, summaryName)), c}
	r.addSummary(title)
	r.addSections("Side by side", "Cost and capacity, side by side", c.PlanSections())
	r.addSections("Fuel and CO2", "Energy, fuel and CO2, side by side", c.FuelSections())
	r.addRuns()
	addChanges(r.book, c.Inputs)
	return r.book.Write(w)
}

type comparisonReport struct {
	book *sheet.Book
	*present.Comparison
}

func (r comparisonReport) addSummary(title string) {
	s := r.book.Page("Summary", title)
	cautions := r.Cautions()
	for _, caution := range firstLines(cautions, "The Runs sheet has %s.", "further caution") {
		s.Banner(sheet.Caution, sheet.Shorten(caution, summaryParagraph))
	}
	if len(cautions) == 0 {
		s.Banner(sheet.Good, "Every plan in this comparison is proven optimal.")
	}
	first, last, perYear := r.First().Run.ExpectedCost, r.Last().Run.ExpectedCost, present.PerYear(r.Currency())
	if r.Bridge != nil {
		s.Figures(
			sheet.Figure{Column: sheet.Money("Expected cost, "+r.First().Heading(), perYear), Value: first},
			sheet.Figure{Column: sheet.Money("Expected cost, "+r.Last().Heading(), perYear), Value: last},
			sheet.Figure{Column: sheet.Money("Change", perYear), Value: present.Step(first.Value, last.Value)},
		)
	}
	s.Heading("Why the cost changed")
	s.Paragraph(sheet.Shorten(r.Headline(), summaryParagraph))
	r.addBridge(s)
	if decisions := r.Decisions(); len(decisions) > 0 {
		s.Heading("What changed in the decision")
		addParagraphs(s, decisions)
	}
	s.Heading("What changed in the inputs")
	addParagraphs(s, firstLines(r.Inputs.Sentences(), "The Input changes sheet also has %s.", "other change"))
}

func (r comparisonReport) addBridge(s *sheet.Sheet) {
	steps, perYear := r.Steps(), present.PerYear(r.Currency())
	if len(steps) == 0 {
		return
	}
	first := r.First().Run.ExpectedCost.Value
	t := sheet.NewTable(sheet.Text("Cause").Span(6), sheet.Money("Amount", perYear).Summed().Span(3),
		sheet.Percent("Share of the first cost").Summed().Span(3))
	var amounts []sheet.Amount
	for _, step := range steps {
		t.Row(step.Title(), step.Amount, ratio(step.Amount, first))
		amounts = append(amounts, sheet.Amount{Name: step.Title(), Value: step.Amount})
	}
	s.Charts(sheet.Waterfall("Cost bridge", perYear, sheet.Amount{Name: r.First().Heading(), Value: first}, amounts, r.Last().Heading()))
	s.Table(t)
	for _, note := range r.BridgeNotes() {
		s.Note(note)
	}
}

func (r comparisonReport) addSections(name, title string, sections []present.Section) {
	if len(sections) == 0 {
		return
	}
	s := r.book.Sheet(name, title)
	s.Note("Change is the last run less the first. A blank is a run without a plan, or a case without that band, candidate or fuel.")
	s.Note(r.key())
	for _, section := range sections {
		s.Table(r.sectionTable(section))
	}
}

// key says which case each column is, since a sheet may be passed on alone.
func (r comparisonReport) key() string {
	entries := make([]string, len(r.Runs))
	for i, run := range r.Runs {
		entries[i] = fmt.Sprintf("%s is %s.", run.Heading(), present.VersionName(run.Run.Input))
	}
	return sheet.Shorten(strings.Join(entries, " "), summaryParagraph)
}

func (r comparisonReport) sectionTable(section present.Section) *sheet.Table {
	column := func(name string) sheet.Column {
		switch section.Measure {
		case present.Amounts:
			return sheet.Money(name, "")
		case present.Chances:
			return sheet.Percent(name)
		default:
			return sheet.Number(name, "")
		}
	}
	columns := []sheet.Column{sheet.Text(section.Title).In(section.Unit)}
	for _, run := range r.Runs {
		columns = append(columns, column(run.Heading()))
	}
	change := column("Change")
	if section.Measure == present.Chances {
		change = change.In("points")
	}
	t := sheet.NewTable(append(columns, change)...)
	t.ShareDecimals()
	for _, line := range section.Lines {
		row := []any{line.Name}
		for _, value := range line.Values {
			row = append(row, value)
		}
		if t.Row(append(row, line.Change())...); line.Total {
			t.Mark()
		}
	}
	return t
}

func (r comparisonReport) addRuns() {
	t := sheet.NewTable(sheet.Text("Case").Span(3), sheet.Day("Date").Span(2), sheet.Text("Note").Span(3), sheet.Text("Status").Span(2),
		sheet.Money("Expected cost", present.PerYear(r.Currency())).Span(2))
	var planned []labelledRun
	for _, run := range r.Runs {
		input := run.Run.Input
		t.Row(run.Label(), day(input), sheet.Shorten(input.Note, summaryDescription), present.Standing(&run.Run.Result), run.Run.ExpectedCost)
		if run.Run.Status.HasPlan() {
			planned = append(planned, labelledRun{run.Heading(), run})
		}
	}
	s := r.book.Page("Runs", "The runs that are compared")
	for _, caution := range r.Cautions() {
		s.Banner(sheet.Caution, caution)
	}
	s.Table(t)
	if len(planned) > 0 {
		s.Charts(costTrendChart(planned, r.Currency()))
		s.Charts(chanceTrendChart(planned))
	}
}

// firstLines keeps what fits on a Summary page, and closes with a count of the rest.
func firstLines(lines []string, closing, noun string) []string {
	if len(lines) <= summaryLines+1 {
		return lines
	}
	return append(slices.Clone(lines[:summaryLines]), fmt.Sprintf(closing, present.Count(len(lines)-summaryLines, noun)))
}

func addParagraphs(s *sheet.Sheet, paragraphs []string) {
	for _, paragraph := range paragraphs {
		s.Paragraph(sheet.Shorten(paragraph, summaryParagraph))
	}
}
