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
	"github.com/capplan/capplan/solver/words"
)

// AssessmentDocument defends the run's plan, and shows its near term tried on another
// case. Either may be nil.
func (e ExpansionRun) AssessmentDocument(a *expansion.Assessment, against *ExpansionTrial) *doc.Document {
	r := newExpansionReport(e, Focus{})
	if against != nil {
		r.addHindsight(against)
	}
	if a != nil {
		d := defence{r, a, newMoneyScale(a.ExpectedCost, r.c.Currency)}
		d.addFindings()
		d.addDecisions()
		d.addAlternatives()
		d.addRegret()
	}
	r.addProvenance()
	return r.Document
}

// defence builds the sections of an assessment.
type defence struct {
	*expansionReport
	*expansion.Assessment
	moneyScale
}

func (d defence) nearTermYears() string { return present.Span(d.c.FirstYear, d.NearTermEnd) }

func (d defence) addFindings() {
	s := d.addTopicPage(RiskTopic, "Why this plan")
	if !d.IsComplete {
		s.Add(doc.Notice{Tone: doc.Caution, Title: "Not finished.",
			Text: "The assessment was interrupted or ran out of time. Its ranges hold, but some figures are missing, and there may be more alternatives."})
	}
	s.Add(d.cheaperPlan(), doc.Heading("What the assessment shows"), doc.List(slices.Concat(d.decisionFindings(), d.alternativeFindings(), d.regretFindings())))
	s.Add(d.decisionChart(), d.measures())
	s.Add(doc.Note(fmt.Sprintf("All money is expected present value, discounted to %d. A range is all that the gaps of the solves leave open, "+
		"and one that reaches zero is too close to call. The assessment took %s and %s.", d.c.FirstYear, words.Count(d.Solves, "solve"), words.Duration(d.Seconds))))
}

// cheaperPlan is blank unless the assessment came on a plan that beats the run's.
func (d defence) cheaperPlan() doc.Notice {
	saving := d.ExpectedCost - d.Optimum.Value
	if saving <= expansion.ExactGap*d.ExpectedCost {
		return doc.Notice{}
	}
	notice := doc.Notice{Tone: doc.Plain, Title: fmt.Sprintf("The assessment found a plan that is %s cheaper, which is within the run's gap.", d.about(saving))}
	notice.Text = "It differs only in later years. Extra costs are measured from it."
	if len(d.Added)+len(d.Dropped) > 0 {
		notice.Tone = doc.Caution
		notice.Text = fmt.Sprintf("In %s it would %s. Extra costs are measured from it.", d.nearTermYears(), changeList(d.Added, d.Dropped))
	}
	return notice
}

func (d defence) decisionFindings() []string {
	switch {
	case d.NearTermEnd < d.c.FirstYear:
		return []string{"The futures can be told apart from the first year, so no decision has to be taken blind."}
	case len(d.Decisions) == 0:
		return []string{fmt.Sprintf("The plan orders nothing and closes nothing in %s.", d.nearTermYears())}
	}
	const most = 3 // decisions named in a sentence
	byVerdict := map[string][]string{}
	for _, value := range d.Decisions {
		verdict := verdictOf(value.Later.Extra)
		byVerdict[verdict] = append(byVerdict[verdict], decisionNoun(value.Decision))
	}
	sentences := []string{fmt.Sprintf("The plan has %s in %s.", words.Count(len(d.Decisions), "decision"), d.nearTermYears())}
	switch count := len(byVerdict[costsMore]); {
	case count > 1 && count == len(d.Decisions):
		sentences[0] += " Each would cost more a year later."
	case count > 1:
		sentences[0] += fmt.Sprintf(" Of these, %d would cost more a year later.", count)
	}
	costliest := slices.MaxFunc(d.Decisions, func(a, b expansion.DecisionValue) int { return cmp.Compare(a.Later.Extra.Low, b.Later.Extra.Low) })
	if costliest.Later.Extra.Low > 0 {
		sentences[0] += fmt.Sprintf(" To put off %s by a year would cost %s.", decisionNoun(costliest.Decision), d.amount(costliest.Later.Extra))
	}
	return slices.Concat(sentences,
		words.Sentence("The reserve or the Orders sheet leaves no way to put off %s.", byVerdict[notPossible], most, "other decision"),
		words.Sentence("It costs nothing to put off %s by a year.", byVerdict[sameCost], most, "other decision"),
		words.Sentence("Whether to put off %s by a year is too close to call.", byVerdict[tooClose], most, "other decision"))
}

func (d defence) alternativeFindings() []string {
	margin := present.Exact(100*expansion.AlternativeMargin) + "%"
	switch {
	case d.NearTermEnd < d.c.FirstYear:
		return nil
	case len(d.Alternatives) == 0:
		return []string{fmt.Sprintf("No clearly different plan for %s was found within %s of the least cost.", d.nearTermYears(), margin)}
	}
	closest := d.Alternatives[0]
	cost := "at an extra cost of " + d.amount(closest.Extra)
	switch verdictOf(closest.Extra) {
	case tooClose:
		cost = "and is too close to call"
	case sameCost:
		cost = "at no extra cost"
	}
	return []string{fmt.Sprintf("The assessment found %s within %s of the least cost. The closest would %s, %s.",
		words.Count(len(d.Alternatives), "clearly different plan"), margin, changeList(closest.Added, closest.Dropped), cost)}
}

// decisionChart is nil unless some decision is proven to be worth something.
func (d defence) decisionChart() *doc.Chart {
	const most = 10
	chart := d.pairChart("What it costs to put off a decision, or to do without it", "Decision", "Extra cost", "A year later", "Without")
	for _, value := range d.Decisions {
		if max(value.Later.Extra.Low, value.Without.Extra.Low) > 0 && len(chart.Categories) < most {
			d.addPair(chart, strings.TrimPrefix(decisionNoun(value.Decision), "the "), value.Later.Extra, value.Without.Extra)
		}
	}
	if chart.Categories == nil {
		return nil
	}
	return chart
}

// measures is nil for a case with one future.
func (d defence) measures() *doc.Table {
	if d.Futures == nil {
		return nil
	}
	t := doc.NewTable("measures", "What not knowing the future costs", slices.Concat(
		[]doc.Column{doc.Text("Figure")}, d.findingColumns("Amount"), []doc.Column{doc.Prose("Meaning").At(doc.Supporting)})...)
	t.Ordered, t.Matrix = true, true
	add := func(name string, f expansion.Finding, meaning string) {
		t.Row(slices.Concat([]any{name}, d.findingCells(f, "Fails"), []any{meaning})...)
	}
	add("Least cost", expansion.Finding{Status: expansion.Found, Interval: d.Optimum}, "Of a plan that learns the future as it comes")
	add("Wait-and-see cost", d.WaitAndSee, "If the future were known from the start")
	add("Perfect information (EVPI)", d.EVPI, "The most that any forecast can be worth")
	add("Mean-plan cost", d.MeanPlan, "If the near term were planned for the mean of the futures")
	add("Planning for the spread (VSS)", d.VSS, "What is saved on the mean plan")
	t.DropBlankColumns()
	return t
}

func (d defence) addDecisions() {
	if len(d.Decisions) == 0 {
		return
	}
	t := doc.NewTable("why", "What each decision is worth", slices.Concat(
		[]doc.Column{doc.Year("Year"), doc.Text("Decision"), doc.Text("Option")}, d.findingColumns("Extra cost"), []doc.Column{doc.Prose("Instead").At(doc.Supporting)})...)
	t.Note = fmt.Sprintf("Without an order, the candidate has that many MW fewer in service than in the plan for the order's whole life. "+
		"A year later, that holds only for its first year. All else is planned afresh, and Instead says what else would change by %d.", d.NearTermEnd)
	t.Ordered, t.Matrix, t.Noun, t.PageSize = true, true, "option", 40
	for _, value := range d.Decisions {
		for i, option := range []expansion.Alternative{value.Later, value.Without} {
			others := list.Where(option.Dropped, func(other expansion.Decision) bool { return other != value.Decision })
			instead := words.Capitalize(changeList(option.Added, others))
			if instead == "" && option.Extra.Status == expansion.Found {
				instead = "Nothing"
			}
			labels := []any{value.Year, words.Capitalize(present.Action(value.Decision)), []string{"A year later", "Without"}[i]}
			t.Row(slices.Concat(labels, d.findingCells(option.Extra, notPossible), []any{instead})...)
		}
	}
	t.DropBlankColumns()
	d.AddTable("Decisions", t).Under(RiskTopic, doc.Essential)
}

func (d defence) addAlternatives() {
	if len(d.Alternatives) == 0 {
		return
	}
	t := doc.NewTable("alternatives", "Clearly different plans that come close", slices.Concat(
		[]doc.Column{doc.Prose("How it differs")}, d.findingColumns("Extra cost"), []doc.Column{doc.Prose("All that it decides").At(doc.Exhaustive)})...)
	t.Note = fmt.Sprintf("These differ from the plan in %s. The later years are planned afresh for each.", d.nearTermYears())
	t.Ordered, t.Matrix = true, true
	for _, a := range d.Alternatives {
		t.Row(slices.Concat([]any{words.Capitalize(changeList(a.Added, a.Dropped))}, d.findingCells(a.Extra, notPossible), []any{decisionList(a.NearTerm)})...)
	}
	t.DropBlankColumns()
	d.AddTable("Alternatives", t).Under(RiskTopic, doc.Essential)
}
