package reports

import (
	"fmt"
	"io"

	sheet "github.com/capplan/capplan/reports/internal/oldsheet"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/plan"
)

// summaryFlips is as many break-evens as fit on the Summary beside its charts.
const summaryFlips = 5

// WriteStudy writes the workbook of a sweep of case c, finished or not.
func WriteStudy(w io.Writer, c *plan.Case, study *plan.Study) error {
	r := &studyReport{c: c, study: study, perYear: present.PerYear(c.Currency)}
	title := "Sweep: " + sheet.Shorten(study.Input.Case, summaryName)
	if study.Kind == plan.Tornado {
		title = "Sensitivity: " + sheet.Shorten(study.Input.Case, summaryName)
	}
	status, sound := present.StudyStatus(study)
	origin := fmt.Sprintf("Version %d, study %d, begun %s", study.Input.Number, study.ID, study.StartedAt.UTC().Format("2 January 2006 at 15:04 UTC"))
	r.book = sheet.NewBook(title, fmt.Sprintf("%s. %s", sheet.Label(study.Input.Case), origin))
	r.book.Created = study.StartedAt

	summary := r.book.Page("Summary", title)
	summary.Note(origin)
	if sound {
		summary.Banner(sheet.Good, status)
	} else {
		summary.Banner(sheet.Caution, status)
		r.caution = status
	}
	summary.Heading(sheet.Shorten(present.StudySubject(study), summaryName))
	for _, sentence := range present.StudyFindings(c, study) {
		summary.Paragraph(sheet.Shorten(sentence, summaryParagraph))
	}
	if study.Kind == plan.Tornado {
		r.addTornado(summary)
	} else {
		r.addGrid(summary)
	}
	r.addPoints()
	r.addProvenance()
	return r.book.Write(w)
}

// studyReport is the workbook of one study. Each sheet is one of its methods.
type studyReport struct {
	book    *sheet.Book
	c       *plan.Case
	study   *plan.Study
	perYear string
	caution string // blank for a study that is finished and proven
}

// addSheet adds a sheet of one table, unless that is empty.
func (r *studyReport) addSheet(name, title, note string, t *sheet.Table) {
	if t.Len() == 0 {
		return
	}
	s := r.book.Sheet(name, title)
	s.Note(note)
	if r.caution != "" {
		s.Banner(sheet.Caution, r.caution)
	}
	t.DropBlankColumns()
	s.Table(t)
}

// valueColumn is a column of the values of a range.
func (r *studyReport) valueColumn(name string, of plan.Range) sheet.Column {
	return sheet.Verbatim(sheet.Shorten(name, summaryName)).In(present.InputUnit(of, r.c.Currency))
}

// placeColumns returns the two columns that say where a point lies, and a function
// that fills them in. For a grid of one input, the second stays blank.
func (r *studyReport) placeColumns() ([]sheet.Column, func(*plan.Point) []any) {
	ranges := r.study.Ranges
	if r.study.Kind == plan.Tornado {
		return []sheet.Column{sheet.Text("Input"), sheet.Text("Value")}, func(p *plan.Point) []any {
			return []any{present.InputName(ranges[p.Range-1]), present.InputValue(ranges[p.Range-1], p.Value)}
		}
	}
	first, second := ranges[0], ranges[len(ranges)-1]
	return []sheet.Column{r.valueColumn(present.InputName(first), first), r.valueColumn(present.InputName(second), second)},
		func(p *plan.Point) []any { return []any{p.Value, p.Second} }
}

func (r *studyReport) addPoints() {
	columns, place := r.placeColumns()
	t := sheet.NewTable(append(columns,
		sheet.Text("Result"), sheet.Money("Expected cost", r.perYear), sheet.Money("Change", r.perYear), sheet.Text("Gap"),
		sheet.Percent("Chance of building"), sheet.Number("Fleet covers", "MW"), sheet.Number("Expected new plant", "MW"), sheet.Text("Problem"),
	)...)
	for _, p := range r.study.GridPoints() {
		gap := ""
		if p.Gap.Set && (p.Status != plan.Optimal || p.Gap.Value > plan.DefaultGap) {
			gap = present.Gap(p.Gap.Value)
		}
		t.Row(append(place(p), present.PointStatus(p), p.ExpectedCost, present.CostChange(r.study, p), gap,
			p.BuildProbability, p.CoveredMW, p.ExpectedNewMW, p.Problem)...)
	}
	r.addSheet("Points", "The best plan at each point", "The change is from the case as it stands.", t)
}

func (r *studyReport) addProvenance() {
	s, input := r.study, r.study.Input
	t := sheet.NewTable(sheet.Text("Item"), sheet.Mixed("Value"), sheet.Text("Meaning"))
	t.Row("Case", input.Case, present.Size(r.c))
	t.Row("Version", input.Number, "A stored version never changes")
	t.Row("Source file", input.Source)
	t.Row("Study", int(s.ID))
	t.Row("Begun", s.StartedAt, "UTC")
	t.Row("Program version", s.Program)
	for _, vary := range s.Ranges {
		t.Row("Range", vary.String(), present.InputName(vary))
	}
	t.Row("Precision", unlessZero(s.Precision), "Of the break-evens")
	t.Row("Gap asked for", s.Gap, "At each point, as a share of the cost")
	t.Row("Time limit", unlessZero(s.TimeLimit.Seconds()), "Seconds, for each point")
	t.Row("Solves", len(s.Points), "With the case as it stands, and those that narrow the break-evens")
	t.DropRowsBlankIn(1)
	r.book.Appendix("Study", "Where these figures come from").Table(t)
}
