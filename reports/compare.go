package reports

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	doc "github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/reports/internal/sheet"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/words"
)

// The topics of a comparison's document, after the explanation that opens it.
const (
	SideBySideTopic = "Side by side"
	RunsTopic       = "Runs"
	changesTopic    = "Changes"
)

// summaryLines is how many cautions, changes or versions a first page lists.
const summaryLines = 8

// ComparisonDocument sets runs side by side, and explains why the last costs more or
// less than the first.
func ComparisonDocument(c *present.Comparison) *doc.Document {
	unit := strings.TrimSpace(c.Currency() + " " + c.First().CostBasis())
	r := comparisonReport{newTitledDocument("From %s to %s", c.First().Label(), c.Last().Label()), c, unit}
	fuelDetail := doc.Essential
	if c.IsExpansion() { // Its CO2 has a line for each year.
		fuelDetail = doc.Supporting
	}
	r.addSummary()
	r.addMoves()
	r.addSections("Side by side", "Cost and capacity, side by side", doc.Essential, c.PlanSections())
	r.addSections("Year by year", "Year by year, side by side", doc.Supporting, c.YearSections())
	r.addSections("Fuel and CO2", "Energy, fuel and CO2, side by side", fuelDetail, c.FuelSections())
	r.addRuns()
	addChanges(r.Document, c.Inputs, changesTopic)
	return r.Document
}

// WriteComparison writes the workbook of a [ComparisonDocument].
func WriteComparison(w io.Writer, c *present.Comparison) error {
	return Write(w, ComparisonDocument(c))
}

// newTitledDocument starts a document whose title has names in it, which may be long.
func newTitledDocument(format string, names ...string) *doc.Document {
	const longest = 90
	short := list.Map(names, func(name string) any { return sheet.Shorten(name, longest) })
	title := fmt.Sprintf(format, short...)
	return &doc.Document{Title: title, Footer: sheet.Shorten(title, longest)}
}

// comparisonReport builds the document of one comparison. Each section is one of its methods.
type comparisonReport struct {
	*doc.Document
	*present.Comparison
	unit string // of a run's cost
}

func (r comparisonReport) addSummary() {
	s := r.Add(doc.Page, "Summary", r.Title)
	cautions := r.Cautions()
	addCautions(s, doc.Essential, words.Abridge(cautions, summaryLines+1, "The Runs sheet of the report has %s.", "further caution"))
	if len(cautions) == 0 {
		s.AddAt(doc.Exhaustive, r.proof())
	}
	if r.Bridge != nil {
		s.AddAt(doc.Supporting, r.keyFigures())
	}
	s.Add(doc.Heading("Why the cost changed"), doc.Paragraph(r.Headline()))
	if steps := r.Steps(); len(steps) > 0 {
		s.Add(r.waterfall(steps)).AddAt(doc.Digest, doc.Heading("The change, cause by cause"))
		s.Add(r.bridgeTable(steps), doc.Note(strings.Join(r.BridgeNotes(), " ")))
	}
	if decisions := r.Decisions(); len(decisions) > 0 {
		s.Add(doc.Heading("What changed in the decision"), doc.List(decisions))
	}
	inputs := r.Inputs.Sentences()
	s.Add(doc.Heading("What changed in the inputs")).AddAt(doc.Digest, doc.List(inputs))
	s.AddAt(doc.Exhaustive, doc.List(words.Abridge(inputs, summaryLines+1, "The Input changes sheet also has %s.", "other change")))
}

// proof is for runs that all reached their usual gap.
func (r comparisonReport) proof() doc.Notice {
	widest := slices.MaxFunc(r.Runs, func(a, b present.Compared) int { return cmp.Compare(a.Run.Gap.Value, b.Run.Gap.Value) })
	if !present.Doubtful(&widest.Run.Result) {
		return doc.Notice{Tone: doc.Good, Text: "Every plan in this comparison is proven optimal."}
	}
	return doc.Notice{Tone: doc.Plain, Text: fmt.Sprintf("Every plan in this comparison is proven to within %s of its optimum.", present.Gap(widest.Run.Gap.Value))}
}

func (r comparisonReport) keyFigures() doc.Figures {
	first, last := r.First(), r.Last()
	change := doc.Figure{Column: doc.Money("Change", r.unit).Signed(), Value: present.Step(first.Run.ExpectedCost.Value, last.Run.ExpectedCost.Value)}
	if r.HorizonMoved() {
		change.Column.Name = "Change, with the horizon"
	}
	return doc.Figures{
		{Column: doc.Money("Expected cost, "+first.Heading(), r.unit), Value: first.Run.ExpectedCost},
		{Column: doc.Money("Expected cost, "+last.Heading(), r.unit), Value: last.Run.ExpectedCost},
		change,
	}
}

func addCautions(s *doc.Section, detail doc.Detail, cautions []string) {
	for _, caution := range cautions {
		s.AddAt(detail, doc.Notice{Tone: doc.Caution, Text: caution})
	}
}

func (r comparisonReport) bridgeTable(steps []present.BridgeStep) *doc.Table {
	t := doc.NewTable("bridge", "", doc.Text("Cause"), doc.Money("Amount", r.unit).Signed().Summed(),
		doc.Percent("Share of the first cost").WrittenBy(func(v float64) string { return present.Fixed(100*v, 1) + "%" }).Signed().Summed(),
		doc.Money("At least", "").Signed(), doc.Money("At most", "").Signed())
	t.Ordered = true
	for _, step := range steps {
		row := []any{step.Title(), step.Amount, ratio(step.Amount, r.First().Run.ExpectedCost.Value)}
		if step.Low < step.High {
			row = append(row, step.Low, step.High)
		}
		if step.IsTooClose {
			row[0] = step.Title() + " (too close to call)"
		}
		t.Row(row...)
	}
	t.DropBlankColumns()
	return t
}

func (r comparisonReport) waterfall(steps []present.BridgeStep) *doc.Chart {
	chart := &doc.Chart{Form: doc.Waterfall, Title: "Cost bridge", X: doc.Text("Step"), Y: doc.Money("Expected cost", r.unit), Series: make([]doc.Series, 1), Wide: true}
	addTotal := func(run present.Compared) {
		addBar(chart, run.Heading(), run.Run.ExpectedCost.Value, "")
		chart.Captions = append(chart.Captions, present.RoundMoney(run.Run.ExpectedCost.Value, ""))
	}
	addTotal(r.First())
	for _, step := range steps {
		var color present.Color
		if step.Cause == present.UnprovenRemainder || step.IsTooClose || slices.Contains(step.Groups, expansion.GroupHorizon) {
			color = grey
		}
		caption := signedMoney(step.Amount, "")
		switch {
		case step.IsTooClose:
			caption = "too close to call"
		case step.Margin > math.Abs(step.Amount)*5e-4: // enough to show in four digits
			caption += " ± " + present.RoundMoney(step.Margin, "")
		}
		addBar(chart, step.Title(), step.Amount, color)
		chart.Captions = append(chart.Captions, caption)
	}
	addTotal(r.Last())
	return chart
}

func (r comparisonReport) addSections(name, title string, detail doc.Detail, sections []present.Section) {
	if len(sections) == 0 {
		return
	}
	// The sheet says which case each column is, since it may be passed on alone.
	key := make([]string, len(r.Runs))
	for i, run := range r.Runs {
		key[i] = fmt.Sprintf("%s is %s.", run.Heading(), sheet.Shorten(present.VersionName(run.Run.Input), 60))
	}
	s := r.Add(doc.Sheet, name, title).Under(SideBySideTopic, detail).AddAt(doc.Exhaustive,
		doc.Note("Change is the last run less the first. A blank is a run without a plan, or a case without that line."), doc.Note(strings.Join(key, " ")))
	for _, section := range sections {
		s.Add(r.sectionTable(section))
	}
}

func (r comparisonReport) sectionTable(section present.Section) *doc.Table {
	value, change := doc.Number("", ""), doc.Number("Change", "")
	switch section.Measure {
	case present.Amounts:
		value, change = doc.Money("", ""), doc.Money("Change", "")
	case present.Chances:
		value = doc.Percent("")
		change = doc.Percent("Change").In("points").WrittenBy(func(v float64) string { return present.Fixed(100*v, 1) })
	default:
	}
	t := doc.NewTable(strings.ToLower(strings.ReplaceAll(section.Title, " ", "-")), "", doc.Text(section.Title).In(section.Unit))
	t.Noun, t.Matrix, t.Ordered = "line", true, len(section.Lines) <= labelledBands
	for _, line := range section.Lines {
		t.Row(line.Name).Strong = line.Total
	}
	for i, run := range r.Runs {
		value.Name = run.Heading()
		doc.AddColumn(t, value, list.Map(section.Lines, func(l present.Line) plan.Optional { return l.Values[i] }))
	}
	doc.AddColumn(t, change.Signed(), list.Map(section.Lines, present.Line.Change))
	return t
}

func (r comparisonReport) addRuns() {
	t := doc.NewTable("runs", "The runs that are compared", doc.Text("Case"), doc.Day("Date"), doc.Prose("Note"), doc.Text("Status"), doc.Money("Expected cost", r.unit))
	t.Ordered, t.PageSize = true, len(r.Runs)
	var trend trend
	for _, run := range r.Runs {
		label := runCell(run.Run.ID)
		label.Value, label.Text = run.Label(), ""
		t.Row(label, day(run.Run.Input), run.Run.Input.Note, Standing(&run.Run.Result), run.Run.ExpectedCost)
		if run.Run.Status.HasPlan() {
			trend.add(run.Heading(), run)
		}
	}
	s := r.Add(doc.Page, "Runs", t.Title).Under(RunsTopic, doc.Essential)
	addCautions(s, doc.Exhaustive, r.Cautions())
	s.Add(t).AddAt(doc.Exhaustive, trend.costChart(r.unit), trend.secondChart())
}
