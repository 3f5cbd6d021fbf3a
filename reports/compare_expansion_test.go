package reports_test

import (
	"io"
	"math"
	"strings"
	"testing"

	"github.com/capplan/capplan/reports"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/plan"
)

// looseRuns returns two runs of cove that are each proven to 0.1%, and differ by less than that.
func looseRuns(t *testing.T) (first, last present.Compared) {
	compared := func(id int64, dearer float64) present.Compared {
		c, p := cove()
		c.Plants[0].VOMPerMWh += dearer
		run := priced(t, c, p, 0.001)
		run.Run.ID, run.Run.Input = id, plan.Version{Case: "cove", Number: int(id), Expansion: true}
		return present.Compared{Run: run.Run, Expansion: &present.Expansion{Case: c, Result: run.Result}}
	}
	return compared(1, 0), compared(2, 0.001)
}

func TestANearTieIsNeverToldAsAChange(t *testing.T) {
	first, last := looseRuns(t)
	change := last.Run.ExpectedCost.Value - first.Run.ExpectedCost.Value
	c := &present.Comparison{
		Runs: []present.Compared{first, last},
		Bridge: &plan.Bridge{Proven: true, Causes: []plan.Cause{
			{Groups: []plan.Group{plan.GroupFleet}, Amount: change, Low: -7000, High: 9000, Margin: 9000},
		}},
		Moves: []expansion.Move{
			{Candidate: "Turbine", Units: 1, MW: 50, From: 2030, To: 2031, Keeping: between(0, 300, 8000)},
			{Plant: "Quay", MW: 100, To: 2032},
		},
	}
	w := readBack(t, func(w io.Writer) error { return reports.WriteComparison(w, c) })
	summary := w.text("Summary")
	wantAll(t, summary, "too close to call: the change in present value is between -7,000", "Fleet (too close to call)", "|-7000|", "|9000",
		"No order or closure is proven to change.", "on Turbine, but that is too close to call", "on Quay, but it was not tested", "proven to within 0.1%")
	for _, claim := range []string{"more than", "instead of", "Also close", "proven optimal"} {
		if strings.Contains(summary, claim) {
			t.Errorf("the summary claims %q:\n%s", claim, summary)
		}
	}
	wantAll(t, w.text("Schedules"), "Turbine|1|2030|Too close to call|300|0|8000", "Quay|1|2032|Not tested")
	wantAll(t, w.text("Moves"), "All futures|2030|2031|1 year later|Too close to call", "Close Quay (100 MW)|All futures||2032|New|Not tested")

	h := &present.History{Case: "cove"}
	for _, run := range c.Runs {
		h.Rounds = append(h.Rounds, present.Round{Version: run.Run.Input, Run: run.Run, Expansion: run.Expansion})
	}
	w = readBack(t, func(w io.Writer) error { return reports.WriteHistory(w, h) })
	wantAll(t, w.text("Summary"), "Which is the cheaper is too close to call.")
	wantAll(t, w.text("Versions"), "Too close to call")
}

func TestManyMovesOfACandidateAreToldOnce(t *testing.T) {
	first, last := looseRuns(t)
	last.Expansion.Result.Orders = nil
	c := &present.Comparison{Runs: []present.Compared{first, last}}
	name := first.Expansion.NearTerm()[0].Candidate
	for i, future := range []string{"Low", "High"} {
		c.Moves = append(c.Moves, expansion.Move{Candidate: name, Futures: []string{future}, MW: 50, From: 2030, To: 2032 + i, Keeping: between(2000, 3000, 4000)})
	}
	want := "Order 0 MW of " + name + " by 2031, instead of 50 MW. Its schedule has 2 moves in all. The old schedule would cost 2,000 to 4,000 " + c.Currency() + " more."
	if got := c.Decisions(); len(got) != 1 || got[0] != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestTheCostOfAnOldScheduleHasThreeDigits(t *testing.T) {
	first, last := looseRuns(t)
	c := &present.Comparison{Runs: []present.Compared{first, last}}
	c.Moves = []expansion.Move{{Candidate: "Turbine", MW: 50, From: 2030, To: 2032, Keeping: between(138_775, 138_775, 138_775)}}
	wantAll(t, strings.Join(c.Decisions(), " "), "The old schedule would cost 139,000 ")
}

func TestThePartsOfAPresentValueAddUpToIt(t *testing.T) {
	run, _ := looseRuns(t)
	var sum float64
	for _, part := range run.Expansion.CostParts() {
		sum += part.Amount
	}
	if want := run.Run.ExpectedCost.Value; math.Abs(sum-want) > 1e-9*want || run.Expansion.Case.DiscountRate == 0 {
		t.Errorf("the parts add up to %v, want the discounted %v", sum, want)
	}
}
