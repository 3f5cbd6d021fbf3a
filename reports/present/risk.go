package present

import (
	"fmt"

	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/words"
)

// RiskFigure is one figure of an assessment, in money a year.
type RiskFigure struct {
	Name, Meaning string
	plan.Estimate
}

// RiskFigures lists the figures of an assessment, even those that were left out.
func RiskFigures(a *plan.Assessment) []RiskFigure {
	return []RiskFigure{
		{"Expected cost", "The average over all futures", plan.Exactly(a.ExpectedCost)},
		{"5th percentile", "At most 5% of futures cost less", a.P05},
		{"Median", "The middle of all futures", a.P50},
		{"95th percentile", "At most 5% of futures cost more", a.P95},
		{"CVaR 95%", "The average of the dearest 5%", a.CVaR95},
		{"Wait-and-see cost", "If demand were known in advance", a.WaitAndSee},
		{"EVPI", "What a perfect forecast would save", a.EVPI},
		{"Mean-plan cost", "If planned for mean demand alone", a.MeanPlan},
		{"VSS", "What planning for every future saves", a.VSS},
	}
}

// Risk says in a few sentences how far the cost may stray, and what uncertainty costs.
func Risk(c *plan.Case, a *plan.Assessment) []string {
	money := func(v float64) string { return RoundMoney(v, c.Currency) }
	sentences := []string{fmt.Sprintf("The cost is %s a year in every future.", money(a.Highest))}
	if a.Lowest < a.Highest {
		about := ""
		if a.Draws > 0 {
			about = "about "
		}
		likely := fmt.Sprintf("between %s%s and %s", about, money(a.P05.Value.Value), money(a.P95.Value.Value))
		if a.P05.Value == a.P95.Value {
			likely = money(a.P05.Value.Value)
		}
		sentences[0] = fmt.Sprintf("With a chance of at least 90%%, the cost is %s a year. The dearest 5%% of futures average %s%s, and the very dearest costs %s.",
			likely, about, money(a.CVaR95.Value.Value), money(a.Highest))
	}
	switch {
	case a.NoWaitAndSee != "":
	case a.EVPI == plan.Exactly(0):
		sentences = append(sentences, "Knowing demand in advance would save nothing.")
	default:
		sentences = append(sentences, fmt.Sprintf("Knowing demand in advance would save %s. No forecast can be worth more.", yearly(a.EVPI, c.Currency, a.ExpectedCost)))
	}
	switch {
	case a.NoMeanPlan != "":
	case a.VSS == plan.Exactly(0):
		sentences = append(sentences, "Planning for mean demand alone would do just as well.")
	case !a.VSS.Value.Set && a.MeanPlan.Value.Value < a.ExpectedCost:
		sentences = append(sentences, fmt.Sprintf("Planning for mean demand alone would cost %s a year less than this unproven plan.", money(a.ExpectedCost-a.MeanPlan.Value.Value)))
	default:
		sentences = append(sentences, fmt.Sprintf("Planning for every future, and not for mean demand alone, saves %s.", yearly(a.VSS, c.Currency, a.ExpectedCost)))
	}
	return sentences
}

// yearly words an estimate, with its share of a whole if it has a value.
func yearly(e plan.Estimate, currency string, whole float64) string {
	if !e.Value.Set {
		return fmt.Sprintf("between %s and %s a year", RoundMoney(e.Low.Value, currency), RoundMoney(e.High.Value, currency))
	}
	text := RoundMoney(e.Value.Value, currency) + " a year"
	if e.Low.Set {
		text = "about " + text
	}
	if whole > 0 {
		text += fmt.Sprintf(" (%s)", Percent(e.Value.Value/whole))
	}
	return text
}

// RiskNotes says how an assessment's figures were got, and how to get any that are missing.
func RiskNotes(c *plan.Case, run *plan.Run, a *plan.Assessment) []string {
	var notes, sampled []string
	if a.Draws > 0 {
		sampled = append(sampled, "the percentiles and CVaR from "+Count(a.Draws, "future"))
	}
	if a.FuturesSampled && a.NoWaitAndSee == "" {
		sampled = append(sampled, "the wait-and-see cost and EVPI from "+Count(a.Futures, "future"))
	}
	if len(sampled) > 0 {
		notes = append(notes, fmt.Sprintf("The bands are independent, so some figures are sampled (seed %d): %s. Their ranges are %s confidence intervals.",
			a.Seed, words.List(sampled), Percent(plan.Confidence)))
	} else if run.Proven() {
		notes = append(notes, "The figures shown are exact: none is sampled.")
	}
	if !run.Proven() {
		notes = append(notes, fmt.Sprintf("EVPI and VSS are measured from the optimum, which may be up to %s below this plan's cost, so they have only a range. "+
			"Solve the case to the default gap to get them.", Gap(run.Gap.Value)))
	}
	if a.NoWaitAndSee != "" {
		notes = append(notes, leftOut("The wait-and-see cost and EVPI", a.NoWaitAndSee, Count(a.Futures, "more solve")))
	}
	if a.NoMeanPlan != "" {
		notes = append(notes, leftOut("The mean-plan cost and VSS", a.NoMeanPlan, "a solve for mean demand"))
	}
	for _, band := range c.Bands {
		if band.MaxBuildProbability.Or(1) < 1 {
			return append(notes, "Every plan that is compared keeps max_build_probability: it builds only at levels of demand at which the case allows that.")
		}
	}
	return notes
}

func leftOut(figures string, why plan.Omission, needs string) string {
	switch why {
	case plan.TooMuchWork:
		return fmt.Sprintf("%s are left out, as they need %s. A full assessment of the run gives them.", figures, needs)
	case plan.OutOfTime:
		return fmt.Sprintf("%s are left out, as they need %s and time ran out. An assessment without a time limit gives them.", figures, needs)
	default:
		return figures + " are left out, as the solver could not solve the case for other demand. Look for a cost or limit that is many powers of ten too large or small."
	}
}

// Verdict says what comes of a trial, in the currency of the case that it was made
// on. The trial's Obstacles, if it has any, should follow it.
func Verdict(t *plan.Trial, currency string) []string {
	money := func(v plan.Optional) string { return RoundMoney(v.Value, currency) }
	var sentences []string
	if len(t.NewBands) > 0 && t.PlanCost.Set {
		sentences = append(sentences, fmt.Sprintf("The plan commits nothing to %s, which it did not know of, so new plant serves all of that load.",
			words.Few(t.NewBands, mostNamed, "other band")))
	}
	best := fmt.Sprintf("The best plan for this case costs %s a year.", money(t.BestCost))
	switch t.BestStatus {
	case plan.Feasible:
		best = fmt.Sprintf("The best plan found for this case within the time limit costs %s a year, and is not proven optimal.", money(t.BestCost))
	case plan.Infeasible:
		best = "No plan can meet all the limits of this case."
	case plan.Stopped:
		best = "The time limit ended the search for this case's best plan."
	default:
	}
	kept := fmt.Sprintf("Keeping the plan's commitments, and building what they leave uncovered, costs %s a year.", money(t.PlanCost))
	switch {
	case !t.PlanCost.Set:
		return append(sentences, best, "The old plan cannot be carried out in this case, so it has no cost there and no regret:")
	case len(t.Obstacles) > 0:
		return append(sentences, kept, best, "The old plan now builds more often than the case allows, so the two do not compare and there is no regret:")
	case t.Regret == plan.Exactly(0):
		return append(sentences, kept, "That is as good as the best plan for this case, so there is no regret.")
	case t.Regret == plan.Estimate{}:
		return append(sentences, kept, best)
	default:
		return append(sentences, kept, best, fmt.Sprintf("The regret is %s.", yearly(t.Regret, currency, t.BestCost.Value)))
	}
}

// NamedTrial is a trial with what is needed to show it.
type NamedTrial struct {
	Title, Note, Currency string
	*plan.Trial
}

// Trials lists the one or two trials of a plan for case c.
func Trials(c *plan.Case, h *plan.Hindsight) []NamedTrial {
	other := fmt.Sprintf("%s@%d", h.Input.Case, h.Input.Number)
	trials := []NamedTrial{{"The plan tried on " + other, "", h.Currency, &h.Trial}}
	if h.DemandOnly != nil {
		trials = append(trials, NamedTrial{
			"The plan tried on only the demand of " + other,
			"Here the fleet, prices, candidates and limits stay those that the plan was made for.", c.Currency, h.DemandOnly,
		})
	}
	return trials
}
