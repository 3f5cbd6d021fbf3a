package reports

import (
	"fmt"
	"io"
	"strings"

	doc "github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
	"github.com/capplan/capplan/solver/words"
)

// StudyDocument describes a sweep of case c, finished or not.
func StudyDocument(c schema.Case, study *plan.Study) *doc.Document {
	kind := "Sweep"
	if study.Kind == plan.Tornado {
		kind = "Sensitivity"
	}
	begun := fmt.Sprintf("Version %d, study %d, begun %s", study.Input.Number, study.ID, study.StartedAt.UTC().Format("2 January 2006 at 15:04 UTC"))
	r := &studyReport{
		Document: newCaseDocument(kind, study.Input.Case, study.StartedAt, begun),
		study:    study, terms: present.TermsOf(study), currency: schema.Setting(c, "currency").Text,
	}
	switch c := c.(type) {
	case *plan.Case:
		r.size, r.costUnit = present.Size(c), present.PerYear(c.Currency)
	case *expansion.Case:
		r.size, r.costUnit = present.ExpansionSize(c), c.Currency
	}
	text, sound := present.StudyStatus(study)
	status := doc.Notice{Tone: doc.Good, Text: text}
	if !sound {
		status.Tone = doc.Caution
		r.Caveat = status
	}
	summary := openSummary(r.Document, "", begun, status, nil)
	summary.Add(doc.Heading(present.StudySubject(study)), doc.List(present.StudyFindingsOf(c, study)))
	if study.Kind == plan.Tornado {
		r.addTornado(summary)
		r.addTable("Points", doc.Supporting, r.pointTable())
	} else {
		r.addGrid(summary)
		r.addTable("Points", doc.Essential, r.pointTable())
	}
	summary.AddAt(doc.Digest, r.problems())
	r.addProvenance()
	return r.Document
}

// WriteStudy writes the workbook of a [StudyDocument].
func WriteStudy(w io.Writer, c *plan.Case, study *plan.Study) error {
	return Write(w, StudyDocument(c, study))
}

// studyReport builds the document of one study. Each section is one of its methods.
type studyReport struct {
	*doc.Document
	terms                    present.StudyTerms
	study                    *plan.Study
	size, currency, costUnit string
}

// addTable adds a sheet of one table, unless that is empty.
func (r *studyReport) addTable(name string, detail doc.Detail, t *doc.Table) {
	if len(t.Rows) > 0 {
		t.DropBlankColumns()
		r.AddTable(name, t).Under("", detail)
	}
}

// costColumn is a column of the cost of points, with a word or two after its name.
func (r *studyReport) costColumn(suffix string) doc.Column {
	return doc.Money(words.Capitalize(r.terms.Cost)+suffix, r.costUnit)
}

// costChange returns how much more a point costs than the case as it stands, unless
// the gaps leave even the sign of that open.
func (r *studyReport) costChange(p *plan.Point) doc.Cell {
	cell := doc.NewCell(present.CostChange(r.study, p))
	if low, high := present.CostChangeRange(r.study, p); low < high && low <= 0 && high >= 0 {
		cell.Text = "too close to call"
	}
	return cell
}

// valueColumn is a column of the values of a range.
func (r *studyReport) valueColumn(name string, of plan.Range) doc.Column {
	return doc.Verbatim(name).In(present.InputUnit(of, r.currency))
}

// placeColumns returns the two columns that say where a point lies, and a function
// that fills them in. For a grid of one input, the second stays blank.
func (r *studyReport) placeColumns() ([]doc.Column, func(*plan.Point) []any) {
	ranges := r.study.Ranges
	if r.study.Kind == plan.Tornado {
		return []doc.Column{doc.Text("Input"), doc.Text("Value")}, func(p *plan.Point) []any {
			return []any{present.InputName(ranges[p.Range-1]), present.InputValue(ranges[p.Range-1], p.Value)}
		}
	}
	first, second := ranges[0], ranges[len(ranges)-1]
	return []doc.Column{r.valueColumn(present.InputName(first), first), r.valueColumn(present.InputName(second), second)},
		func(p *plan.Point) []any { return []any{p.Value, p.Second} }
}

func (r *studyReport) pointTable() *doc.Table {
	columns, place := r.placeColumns()
	t := doc.NewTable("points", "The best plan at each point", append(columns,
		doc.Text("Result"), r.costColumn(""), doc.Money("Change", r.costUnit).Signed().At(doc.Supporting), doc.Text("Gap"),
		doc.Percent("Chance of building"), doc.Number("Fleet covers", "MW").At(doc.Exhaustive), doc.Number(r.terms.NewPlant, "MW"),
		doc.Prose("Near-term decision"),
		doc.Prose("Problem").At(doc.Exhaustive),
	)...)
	t.Note, t.Noun, t.PageSize = "The change is from the case as it stands.", "point", 45
	for _, p := range r.study.GridPoints() {
		proof, gap := &plan.Result{Status: p.Status, Gap: p.Gap}, ""
		if p.Status == plan.Feasible {
			gap = present.Gap(p.Gap.Value)
		}
		choices := words.Capitalize(present.NearTermChoices(r.study, p))
		if p.TooClose {
			choices += " (too close to call)"
		}
		t.Row(append(place(p), doc.Cell{Value: present.PointStatus(p), Tone: Standing(proof).Tone}, p.ExpectedCost, r.costChange(p), gap,
			p.BuildProbability, p.CoveredMW, p.ExpectedNewMW, choices, p.Problem)...)
	}
	return t
}

// problems gives the reason for the first point of each kind that has no plan.
func (r *studyReport) problems() (sentences doc.List) {
	told := map[plan.Status]bool{}
	for _, p := range r.study.GridPoints() {
		if p.Problem == "" || told[p.Status] {
			continue
		}
		told[p.Status] = true
		sentences = append(sentences, fmt.Sprintf("%s at %s: %s.", present.PointStatus(p), strings.Join(present.EditTexts(r.study, p), " and "), p.Problem))
	}
	return sentences
}

func (r *studyReport) addProvenance() {
	s, input := r.study, r.study.Input
	t := doc.NewTable("study", "", doc.Text("Item"), doc.Mixed("Value"), doc.Prose("Meaning"))
	t.Row("Case", input.Case, r.size)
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
	r.Add(doc.Appendix, "Study", "Where these figures come from").Under("", doc.Exhaustive).Add(t)
}
