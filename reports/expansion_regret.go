package reports

import (
	"fmt"
	"slices"
	"strings"

	doc "github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/words"
)

// listFutures names a few futures, in quotes where a name's own comma would mislead.
func listFutures(names []string) string {
	const most = 3
	listed := slices.Clone(names)
	for i, name := range names {
		if len(names) > 1 && strings.Contains(name, ",") {
			listed[i] = `"` + name + `"`
		}
	}
	return words.Few(listed, most, "other future")
}

// strategyName says whose near-term decisions a row of the regret matrix has.
func strategyName(s expansion.Strategy) string {
	targets := s.ForFutures
	if s.IsForMean {
		targets = append([]string{"the mean"}, targets...)
	}
	whose := listFutures(targets)
	switch {
	case !s.IsAssessed:
		return "For " + whose
	case whose != "":
		return "This plan, also best for " + whose
	}
	return "This plan"
}

// failures names the futures in which a row cannot meet the reserve.
func (d defence) failures(s expansion.Strategy) string {
	var names []string
	for i, cost := range s.Costs {
		if cost.Status == expansion.Fails {
			names = append(names, d.Futures[i].Future)
		}
	}
	return listFutures(names)
}

// worstFuture names where a row fails, or else where its regret is highest.
func (d defence) worstFuture(s expansion.Strategy) string {
	if verdictOf(s.WorstRegret) != costsMore {
		return d.failures(s)
	}
	for i, future := range d.Futures {
		if future.Probability > 0 && s.Regrets[i].Value == s.WorstRegret.Value {
			return future.Future
		}
	}
	return ""
}

func (d defence) regretFindings() (sentences []string) {
	if len(d.Regret) == 0 {
		return nil
	}
	switch verdictOf(d.EVPI) {
	case costsMore:
		sentences = append(sentences, fmt.Sprintf("To know the future from the start would save %s. No forecast can be worth more.", d.amount(d.EVPI)))
	case tooClose:
		sentences = append(sentences, fmt.Sprintf("To know the future from the start would save at most %s.", d.about(d.EVPI.High)))
	case sameCost:
		sentences = append(sentences, "To know the future from the start would save nothing.")
	}
	mean := slices.IndexFunc(d.Regret, func(s expansion.Strategy) bool { return s.IsForMean })
	switch verdictOf(d.VSS) {
	case costsMore:
		sentences = append(sentences, fmt.Sprintf("Planning for the spread of the futures, and not for their mean, saves %s.", d.amount(d.VSS)))
	case tooClose:
		sentences = append(sentences, fmt.Sprintf("Whether a plan for the mean of the futures would do worse is too close to call. It would cost at most %s more.", d.about(d.VSS.High)))
	case sameCost:
		sentences = append(sentences, "A plan for the mean of the futures would do as well.")
	case notPossible:
		sentences = append(sentences, fmt.Sprintf("A plan for the mean of the futures could not meet the reserve in %s.", d.failures(d.Regret[mean])))
	}
	if own := d.Regret[0]; verdictOf(own.WorstRegret) == costsMore {
		sentences = append(sentences, fmt.Sprintf("This plan's worst regret is in %s, where it costs %s more than one that had foreseen that future.",
			d.worstFuture(own), d.amount(own.WorstRegret)))
	}
	return sentences
}

func (d defence) addRegret() {
	if len(d.Regret) == 0 {
		return
	}
	plans := doc.NewTable("plans", "What each of those plans decides", doc.Text("Plan"), doc.Prose("Decisions in "+d.nearTermYears()))
	plans.Ordered = true
	for _, s := range d.Regret {
		plans.Row(strategyName(s), decisionList(s.NearTerm))
	}
	d.AddTable("Regret by future", d.regretMatrix()).Under(RiskTopic, doc.Essential).Add(d.regretChart())
	if d.NearTermEnd >= d.c.FirstYear {
		d.AddTable("Plans", plans).Under(RiskTopic, doc.Supporting)
	}
	d.AddTable("Regret in full", d.regretInFull()).Under(RiskTopic, doc.Exhaustive)
}

func (d defence) regretMatrix() *doc.Table {
	const mostInBrief = 4 // futures whose columns fit in a terminal
	columns := []doc.Column{doc.Text("Plan"), doc.Number("Expected", ""), doc.Number("Worst", "")}
	for _, future := range d.Futures {
		column := doc.Number(future.Future, "")
		if len(d.Futures) > mostInBrief {
			column = column.At(doc.Supporting)
		}
		columns = append(columns, column)
	}
	if len(d.Futures) > mostInBrief {
		columns = append(columns, doc.Text("Worst in").At(doc.Digest))
	}
	t := doc.NewTable("regret", strings.TrimSuffix("Regret of each plan in each future, in "+d.unit, ", in "), columns...)
	t.Ordered, t.Matrix, t.Noun = true, true, "plan"
	doubt := 0.0
	for _, s := range d.Regret {
		cells := []any{strategyName(s)}
		for _, regret := range slices.Concat([]expansion.Finding{s.ExpectedRegret, s.WorstRegret}, s.Regrets) {
			cells = append(cells, d.findingCells(regret, "Fails")[0])
			doubt = max(doubt, regret.High-regret.Value, regret.Value-regret.Low)
		}
		t.Row(append(cells, d.worstFuture(s))[:len(columns)]...).Marked = s.IsAssessed
	}
	t.Note = "Each plan's near-term decisions are held, and the rest adapts as the future becomes known. " +
		"Regret is the cost above that of the best plan for that future alone. A plan fails where it cannot meet the reserve."
	if slices.ContainsFunc(d.c.Futures[1:], func(f expansion.Future) bool { return f.KnownIn > d.NearTermEnd+1 }) {
		t.Note += " Some futures share later decisions too, so a plan can have a regret even in the future that it was made for."
	}
	if doubt > 0 {
		t.Note += fmt.Sprintf(" No figure is out by more than %s. One that is too close may be zero.", d.about(doubt))
	}
	return t
}

// regretChart shows the plans that serve every future. It is nil unless there are a few.
func (d defence) regretChart() *doc.Chart {
	const most = 12
	chart := d.pairChart("Regret of the plans that meet the reserve in every future", "Plan", "Regret", "Expected", "Worst")
	for _, s := range d.Regret {
		if s.ExpectedRegret.Status == expansion.Found {
			d.addPair(chart, strategyName(s), s.ExpectedRegret, s.WorstRegret)
		}
	}
	if len(chart.Categories) < 2 || len(chart.Categories) > most {
		return nil
	}
	return chart
}

func (d defence) regretInFull() *doc.Table {
	t := doc.NewTable("regrets", "Each regret with its range", slices.Concat(
		[]doc.Column{doc.Text("Plan"), doc.Text("Future"), doc.Percent("Probability"), d.column("Cost"), d.column("Best for that future")},
		d.findingColumns("Regret"))...)
	t.Matrix = true
	for _, s := range d.Regret {
		add := func(future string, probability float64, cost, best, regret expansion.Finding) *doc.Row {
			cells := []any{strategyName(s), future, probability, d.findingCells(cost, "Fails")[0], d.findingCells(best, "Fails")[0]}
			return t.Row(append(cells, d.findingCells(regret, "Fails")...)...)
		}
		for i, future := range d.Futures {
			add(future.Future, future.Probability, s.Costs[i], future.Best, s.Regrets[i])
		}
		add("Expected", 1, s.ExpectedCost, d.WaitAndSee, s.ExpectedRegret).Strong = true
	}
	t.DropBlankColumns()
	return t
}

// ExpansionTrial is a run's near term tried on a version of another case.
type ExpansionTrial struct {
	Input    plan.Version
	Currency string // of that case
	*expansion.Hindsight
}

func (r *expansionReport) addHindsight(trial *ExpansionTrial) {
	const mostObstacles = 8 // that fit on the page
	scale := newMoneyScale(trial.BestCost.Value, trial.Currency)
	s := r.addTopicPage(RegretTopic, "An old plan tried again")
	s.Add(doc.Heading("The plan tried on "+present.VersionName(trial.Input)), doc.Paragraph(trialVerdict(trial, scale)))
	s.Add(doc.List(list.First(trial.Obstacles, mostObstacles)))
	if more := len(trial.Obstacles) - mostObstacles; more > 0 {
		s.Add(doc.Note(fmt.Sprintf("There are %d more.", more)))
	}

	decisions := doc.List{fmt.Sprintf("The old plan up to %d: %s", trial.HeldUntil, decisionList(trial.Held))}
	if len(trial.Obstacles) > 0 && trial.Held == nil {
		decisions = nil
	}
	if trial.BestCost.Status == expansion.Found && (verdictOf(trial.Regret) == costsMore || trial.Regret.Status == expansion.Fails) {
		decisions = append(decisions, "The best plan now: "+decisionList(trial.BestNearTerm))
	}
	s.Add(decisions)
	if trial.Past != nil {
		s.Add(doc.Notice{Tone: doc.Caution, Title: "Some decisions lie in the past of that case, and were not priced.",
			Text: decisionList(trial.Past) + " Check that its Plants sheet reflects them."})
	}

	t := doc.NewTable("trial", "Expected present value", append([]doc.Column{doc.Text("Figure")}, scale.findingColumns("Amount")...)...)
	t.Ordered, t.Matrix = true, true
	for i, f := range []expansion.Finding{trial.PlanCost, trial.BestCost, trial.Regret} {
		t.Row(append([]any{[]string{"Old decisions, the rest planned afresh", "Best plan", "Regret"}[i]}, scale.findingCells(f, notPossible)...)...)
	}
	t.DropBlankColumns()
	s.Add(t)
}

func trialVerdict(trial *ExpansionTrial, scale moneyScale) string {
	switch verdictOf(trial.Regret) {
	case costsMore:
		return fmt.Sprintf("To keep the old near-term decisions costs %s more than the best plan for that case.", scale.amount(trial.Regret))
	case tooClose:
		return fmt.Sprintf("Whether the old near-term decisions are still the best is too close to call. To keep them costs at most %s.", scale.about(trial.Regret.High))
	case sameCost:
		return "The old near-term decisions are still as good as any."
	case notPossible:
		return fmt.Sprintf("That case does not allow the old near-term decisions, for %s.", words.Count(len(trial.Obstacles), "reason"))
	}
	return "The solves were interrupted or ran out of time before there was a figure."
}
