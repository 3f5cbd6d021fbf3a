package reports_test

import (
	"io"
	"strings"
	"testing"

	"github.com/capplan/capplan/reports"
	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/expansion/expansiontest"
	"github.com/capplan/capplan/solver/expansion/risk"
	"github.com/capplan/capplan/solver/plan"
)

func between(low, value, high float64) expansion.Finding {
	return expansion.Finding{Status: expansion.Found, Interval: expansion.Interval{Value: value, Low: low, High: high}}
}

var fails = expansion.Finding{Status: expansion.Fails}

func defenceReport(t *testing.T, run reports.ExpansionRun, a *expansion.Assessment, trial *reports.ExpansionTrial) workbook {
	t.Helper()
	return readBack(t, func(w io.Writer) error { return reports.Write(w, run.AssessmentDocument(a, trial)) })
}

func TestADefenceSaysOnlyWhatTheGapsAllow(t *testing.T) {
	c, p := cove()
	run := priced(t, c, p, 0.001)
	nearTerm, cost := c.NearTerm(p), run.Result.ExpectedCost.Value
	order, closure := nearTerm[0], nearTerm[1]
	later, larger := order, order
	later.Year, larger.Units, larger.MW = 2031, 2, 100
	a := &expansion.Assessment{
		NearTermEnd: 2031, ExpectedCost: cost, Optimum: between(cost-30_000, cost-500, cost-500).Interval,
		Added: []expansion.Decision{later}, Dropped: []expansion.Decision{order},
		Decisions: []expansion.DecisionValue{
			{Decision: order, Later: expansion.Alternative{Extra: between(0, 777, 9000)}, Without: expansion.Alternative{Extra: fails}},
			{Decision: closure, Later: expansion.Alternative{Extra: between(4000, 8000, 9000)}},
		},
		Alternatives: []expansion.Alternative{{Extra: between(0, 777, 9000), Added: []expansion.Decision{larger}, Dropped: nearTerm}},
		Futures:      []expansion.Foresight{{FutureCost: run.Result.Futures[0]}, {FutureCost: run.Result.Futures[1]}},
		EVPI:         between(0, 777, 2000), VSS: fails,
		Regret: []expansion.Strategy{
			{IsAssessed: true, Costs: make([]expansion.Finding, 2), Regrets: []expansion.Finding{between(100, 200, 250), between(0, 777, 800)}},
			{IsForMean: true, ForFutures: []string{"Low"}, Costs: []expansion.Finding{{}, fails}, Regrets: []expansion.Finding{{}, fails}},
		},
	}
	book := defenceReport(t, run, a, nil)
	wantAll(t, book.text("Risk"),
		"Not finished.",
		"found a plan that is 500 EUR cheaper", "it would move the 2030 order of Turbine to 2031.",
		"To put off the 2031 closure of Old by a year would cost between 4,000 and 9,000 EUR.",
		"Whether to put off the 2030 order of Turbine by a year is too close to call.",
		"The closest would raise the 2030 order of Turbine to 100 MW and drop the 2031 closure of Old, and is too close to call.",
		"would save at most 2,000 EUR.",
		"could not meet the reserve in High.",
	)
	wantAll(t, book.text("Decisions"), "Too close", "Not possible", "Not worked out")
	wantAll(t, book.text("Regret by future"), "For the mean and Low", "Fails", "No figure is out by more than 777 EUR.")
	for _, sheet := range []string{"Risk", "Decisions", "Alternatives", "Regret in full"} {
		if strings.Contains(book.text(sheet), "777") {
			t.Errorf("%s gives a figure that is too close to call:\n%s", sheet, book.text(sheet))
		}
	}
}

func TestAnOldPlanIsJudgedOnlyAsFarAsItsGapsAllow(t *testing.T) {
	c, p := cove()
	held := c.NearTerm(p)
	for want, h := range map[string]expansion.Hindsight{
		"costs 2,500 NOK more than the best plan":                {Regret: between(2500, 2500, 2500)},
		"too close to call. To keep them costs at most 900 NOK.": {Regret: between(0, 300, 900)},
		"still as good as any":                                   {Regret: between(0, 0, 0)},
		"No such candidate.":                                     {Regret: fails, Obstacles: []string{"No such candidate."}},
		"Close Old (10 MW) in 2031. Check that its Plants":       {Past: held[1:]},
	} {
		h.Held, h.BestCost = held[:1], between(1e6, 1e6, 1e6)
		trial := &reports.ExpansionTrial{Input: plan.Version{Case: "cove", Number: 2}, Currency: "NOK", Hindsight: &h}
		text := defenceReport(t, priced(t, c, p, 0), nil, trial).text("Regret")
		wantAll(t, text, "The plan tried on cove@2", want)
		if isBeaten := h.Regret.Low > 0 || h.Regret == fails; strings.Contains(text, "The best plan now") != isBeaten {
			t.Errorf("another plan should be named only if it is proven better:\n%s", text)
		}
	}
}

func TestEveryKindOfAssessmentHasAReport(t *testing.T) {
	for seed := range uint64(12) {
		c := expansiontest.Small(seed)
		result := succeed[*expansion.Result](t)(expansion.Solve(t.Context(), c, expansion.DefaultOptions()))
		if !result.Status.HasPlan() {
			continue
		}
		a := succeed[*expansion.Assessment](t)(risk.Assess(t.Context(), c, result, risk.Options{}))
		book := defenceReport(t, asRun(c, result, 0), a, nil)
		if text := book.text("Risk"); strings.Contains(text, "%!") || strings.Contains(text, "Not finished") || strings.Contains(text, "EVPI") != (len(c.Futures) > 1) {
			t.Errorf("%s:\n%s", c.Name, text)
		}
	}
}
