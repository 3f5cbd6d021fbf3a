package reports_test

import (
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/capplan/capplan/reports"
	"github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/solver"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/plan/plantest"
	"github.com/capplan/capplan/solver/study"
)

func succeed[T any](t *testing.T) func(T, error) T {
	return func(value T, err error) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func TestRiskSheetSaysWhatItLeftOut(t *testing.T) {
	c := plantest.Shape{Plants: 3, Bands: 8, Levels: 4}.Ample(100, 1)
	run := &plan.Run{ID: 7, Result: *succeed[*plan.Result](t)(solver.Solve(t.Context(), c, plan.Options{}))}
	risk := succeed[*plan.Assessment](t)(study.Assess(t.Context(), c, &run.Result, study.AssessOptions{WorkLimit: 10}))
	w := readBack(t, func(w io.Writer) error { return reports.WriteRun(w, c, run, risk) })

	text, sheets := w.text("Risk"), w.GetSheetList()
	wantAll(t, text, "|VSS|", "EVPI are left out, as they need 1,000 more solves", "A full assessment of the run gives them")
	if strings.Contains(text, "|EVPI|") || sheets[slices.Index(sheets, "Risk")+1] != "Run" {
		t.Errorf("got the sheets %q, and on Risk: %s", sheets, text)
	}
}

func TestTheFiguresOfARegretNameTheirTrial(t *testing.T) {
	c := plantest.Harbour()
	run := &plan.Run{Result: *succeed[*plan.Result](t)(solver.Solve(t.Context(), c, plan.Options{}))}
	risk := succeed[*plan.Assessment](t)(study.Assess(t.Context(), c, &run.Result, study.AssessOptions{}))
	// The plan commits 15 MW. With only 12 it is not allowed, and is tried on the demand alone.
	for capacity, want := range map[float64][]string{
		15: {"Old plan: 45,250", "Best plan: 45,250", "Regret: 0"},
		12: {"Old plan, only demand changed: 30,000", "Best plan, only demand changed: 24,000", "Regret, only demand changed: 6,000"},
	} {
		now := plantest.Harbour()
		now.Plants[0].CapacityMW = plan.Some(capacity)
		if capacity == 12 {
			now.Bands[0].Levels[1].DemandMW = 12
		}
		against := succeed[*plan.Hindsight](t)(study.Hindsight(t.Context(), c, &run.Result, now, 0))
		var got []string
		for _, block := range reports.AssessmentDocument(c, run, risk, against).Blocks(document.Browse, reports.RegretTopic) {
			figures, _ := block.(document.Figures)
			for _, f := range figures {
				got = append(got, f.Column.Name+": "+f.Text())
			}
		}
		if !slices.Equal(got, want) {
			t.Errorf("with %v MW, got %q, want %q", capacity, got, want)
		}
	}
}

// Generated cases bring infeasible points, zero costs and plans that are not allowed.
func TestStudyReportsHoldTheirFigures(t *testing.T) {
	demand := succeed[plan.Range](t)(plan.ParseRange("demand*=0.5..3 points 3"))
	price := succeed[plan.Range](t)(plan.ParseRange("co2_price=0..60 points 6"))
	designs := []study.Design{{Ranges: []plan.Range{demand}, Precision: 0.5}, {Ranges: []plan.Range{demand, price}, Precision: 2}, {Tornado: true}}
	shape := plantest.Shape{Plants: 3, Bands: 3, Levels: 3}
	for seed := range uint64(9) {
		c := shape.Mixed(seed)
		s := succeed[*plan.Study](t)(study.NewStudy(c, designs[seed%3]))
		write := func(w io.Writer) error { return reports.WriteStudy(w, c, s) }
		wantAll(t, readBack(t, write).text("Summary"), "Not finished: 0 of the")
		if err := study.Sweep(t.Context(), c, s, func([]plan.Point) error { return nil }, nil); err != nil {
			t.Fatal(err)
		}
		base := s.At(plan.Place{})
		if w := readBack(t, write); base.Status.HasPlan() {
			for i, got := range w.column("Points", "Expected cost") {
				if want := s.GridPoints()[i].ExpectedCost.Value; math.Abs(got-want) > 1e-13*want {
					t.Errorf("seed %d: point %d costs %v, want %v", seed, i, got, want)
				}
			}
			checkAssessment(t, c, shape.Mixed(seed+seed%2))
		}
	}
}

func checkAssessment(t *testing.T, c, other *plan.Case) {
	t.Helper()
	run := &plan.Run{Result: *succeed[*plan.Result](t)(solver.Solve(t.Context(), c, plan.Options{}))}
	risk := succeed[*plan.Assessment](t)(study.Assess(t.Context(), c, &run.Result, study.AssessOptions{}))
	against := succeed[*plan.Hindsight](t)(study.Hindsight(t.Context(), c, &run.Result, other, 0))
	w := readBack(t, func(w io.Writer) error { return reports.WriteAssessment(w, c, run, risk, against) })
	wantAll(t, w.text("Risk"), "|EVPI|", "are exact")
	if c.Joint() {
		chances, costs := w.column("Cost by scenario", "Probability"), w.column("Cost by scenario", "Known in advance")
		last, mean := len(costs)-1, 0.0
		for s := range last {
			mean += chances[s] * costs[s]
		}
		if math.Abs(costs[last]-mean) > 1e-9*mean {
			t.Errorf("the last row has %v, want the mean of the others, %v", costs[last], mean)
		}
	}
	if !against.PlanCost.Set {
		wantAll(t, w.text("Regret"), "cannot be carried out", against.Obstacles[0])
	}
	if got, want := w.column("Mean plan", "Mean plan covers")[0], risk.MeanPlanBands[0].CoveredMW; math.Abs(got-want) > 1e-13*want {
		t.Errorf("the mean plan covers %v, want %v", got, want)
	}
}

func TestStudyReportsShowNothingForPlansThatDoNotExist(t *testing.T) {
	c := &plan.Case{
		Plants:     []plan.Plant{{Name: "Quay", CapacityMW: plan.Some(95), VOMPerMWh: 1}},
		Bands:      []plan.Band{{Name: "Peak", Hours: 1, MaxBuildProbability: plan.Some(0), Levels: []plan.Level{{DemandMW: 100, Probability: 1}}}},
		Candidates: []plan.Candidate{{Name: "Turbine", FixedCost: 4}},
	}
	written := func(design study.Design) workbook {
		s := succeed[*plan.Study](t)(study.NewStudy(c, design))
		if err := study.Sweep(t.Context(), c, s, func([]plan.Point) error { return nil }, nil); err != nil {
			t.Fatal(err)
		}
		return readBack(t, func(w io.Writer) error { return reports.WriteStudy(w, c, s) })
	}
	grid := study.Design{Ranges: []plan.Range{
		succeed[plan.Range](t)(plan.ParseRange("co2_price=0,1")), succeed[plan.Range](t)(plan.ParseRange("demand=90,100")),
	}}
	wantAll(t, written(grid).text("Summary"), "1 of the 2 values of the second input: Demand at 90.")
	summary := written(study.Design{Tornado: true}).text("Summary")
	wantAll(t, summary, "As it stands, the case is infeasible", "infeasible at one end of Demand and Capacity")

	parse := func(text string) plan.Range { return succeed[plan.Range](t)(plan.ParseRange(text)) }
	charted := written(study.Design{Ranges: []plan.Range{parse("co2_price=0,9"), parse("demand*=0.5,2")}}).text("Chart data")
	wantAll(t, charted, "Demand × 0.5")
	if strings.Contains(summary, "builds differently") || strings.Contains(charted, "Demand × 2") {
		t.Errorf("got the summary %s and the chart data %s", summary, charted)
	}
}
