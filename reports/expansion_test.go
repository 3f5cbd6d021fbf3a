package reports_test

import (
	"context"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/capplan/capplan/reports"
	"github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/expansion/expansiontest"
	"github.com/capplan/capplan/solver/plan"
)

// cove returns a case with a flat load, and a plan for it that can be priced on paper.
// A turbine's annuity is 50,000 × 0.25 / (1 − 1.25⁻⁴) = 21,172.09, and the discount
// factors are 1, 0.8, 0.64 and 0.512.
//
//	Year  Low MW  High MW  Low cost                  High cost
//	2030  100     100      8,760,000 + 10,000        the same
//	2031  120     120      10,512,000 + 21,172.09    the same
//	2032  120     140      the same                  14,016,000 + 21,172.09
//	2033  120     180      the same                  21,024,000 + 42,344.17
func cove() (*expansion.Case, expansion.Plan) {
	peaks := func(future string, mw ...float64) expansion.Trend {
		trend := expansion.Trend{Future: future, Quantity: expansion.QuantityPeakMW}
		for y, v := range mw {
			trend.Figures = append(trend.Figures, expansion.Figure{Year: 2030 + y, Value: v})
		}
		return trend
	}
	c := &expansion.Case{
		Name: "cove", Currency: "EUR", FirstYear: 2030, LastYear: 2033, DiscountRate: 0.25, UnservedCost: 1000, ReserveMargin: plan.Some(0.1),
		Plants: []expansion.Plant{
			{Name: "Quay", CapacityMW: 120, Technology: expansion.Technology{Fuel: "Coal", VOMPerMWh: 10}},
			{Name: "Old", CapacityMW: 10, RetireFrom: 2030, Technology: expansion.Technology{Fuel: "Oil", VOMPerMWh: 500, FOMPerMW: 1000}},
		},
		Candidates: []expansion.Candidate{{
			Name: "Turbine", CapitalCostPerMW: 1000, LifeYears: 4, UnitMW: plan.Some(50), LeadYears: 1,
			Technology: expansion.Technology{Fuel: "Gas", VOMPerMWh: 20},
		}},
		Futures: []expansion.Future{{Name: "Low", Probability: 0.75}, {Name: "High", Probability: 0.25, KnownIn: 2032}},
		Outlook: []expansion.Trend{peaks("", 100, 120), peaks("High", 100, 120, 140, 180)},
		Hours:   expansion.Hours{Load: []float64{100}},
	}
	order := func(future string, year int) expansion.Order {
		return expansion.Order{Future: future, Year: year, Candidate: "Turbine", Units: 1, MW: 50, InService: year + 1}
	}
	return c, expansion.Plan{
		Orders:      []expansion.Order{order("Low", 2030), order("High", 2030), order("High", 2032)},
		Retirements: []expansion.Retirement{{Future: "Low", Year: 2031, Plant: "Old"}, {Future: "High", Year: 2031, Plant: "Old"}},
	}
}

// asRun wraps a result, and says that it is proven to within a gap.
func asRun(c *expansion.Case, r *expansion.Result, gap float64) reports.ExpansionRun {
	r.Status, r.Gap, r.LowerBound = plan.Optimal, plan.Some(gap), plan.Some((1-gap)*r.ExpectedCost.Value)
	run := &plan.Run{ID: 3, Result: plan.Result{Status: r.Status, ExpectedCost: r.ExpectedCost, LowerBound: r.LowerBound, Gap: r.Gap}}
	return reports.ExpansionRun{Case: c, Run: run, Result: r}
}

func priced(t *testing.T, c *expansion.Case, p expansion.Plan, gap float64) reports.ExpansionRun {
	t.Helper()
	return asRun(c, succeed[*expansion.Result](t)(expansion.Price(c, p)), gap)
}

func boardReport(t *testing.T, run reports.ExpansionRun, focus reports.Focus) workbook {
	t.Helper()
	return readBack(t, func(w io.Writer) error { return run.Write(w, focus) })
}

func TestFirstPageTellsTheBoardWhatToDecide(t *testing.T) {
	c, p := cove()
	wantAll(t, boardReport(t, priced(t, c, p, 0), reports.Focus{}).text("Summary"),
		"Proven optimal. No plan that meets the limits has a lower present value: the gap is 0 EUR.",
		"Now, in 2030: order 1 × Turbine (50 MW).",
		"Then, in 2031, whatever the future: close Old (10 MW).",
		"falls short of the peak and its reserve margin in 2031 in every future, by up to 2 MW.",
		"is 31.24 million EUR, at a real discount rate of 25%",
		"from 29.33 million (Low) to 36.97 million (High).",
		"Peak load is 140 MW in 2032, not 120",
	)
}

func TestScheduleListsSharedDecisionsOnce(t *testing.T) {
	c, p := cove()
	w := boardReport(t, priced(t, c, p, 0), reports.Focus{})
	want := [][]string{
		{"2030", "All futures", "1", "Order", "Turbine", "1", "50", "2031", "50000"},
		{"2031", "All futures", "1", "Close", "Old", "", "10"},
		{"2032", "High", "0.25", "Order", "Turbine", "1", "50", "2033", "50000"},
	}
	if _, got := w.table("Schedule"); !cmp.Equal(got, want) {
		t.Errorf("(-want +got):\n%s", cmp.Diff(want, got))
	}
	if got, want := w.column("Decision tree", "Chance"), []float64{1, 0.75, 0.25}; !slices.Equal(got, want) {
		t.Errorf("the branches have the chances %v, want %v", got, want)
	}
}

func TestYearsAddUpToThePresentValue(t *testing.T) {
	c, p := cove()
	w := boardReport(t, priced(t, c, p, 0), reports.Focus{})
	const annuity = 50_000 * 0.25 / (1 - 0.4096)
	low := 10_512_000 + annuity
	want := []float64{8_770_000, 0.8 * low, 0.64 * (0.75*low + 0.25*(14_016_000+annuity)), 0.512 * (0.75*low + 0.25*(21_024_000+2*annuity))}
	want = append(want, want[0]+want[1]+want[2]+want[3])
	for y, got := range w.column("Present value", "Present value") {
		if math.Abs(got-want[y]) > 1e-4 {
			t.Errorf("row %d has %v, want %v", y+1, got, want[y])
		}
	}
	if got := w.column("Futures", "Value × probability")[2]; math.Abs(got-want[4]) > 1e-4 {
		t.Errorf("the futures add up to %v, want %v", got, want[4])
	}
}

func TestEverySheetOfThePlanGivesTheGapInMoney(t *testing.T) {
	c, p := cove()
	w := boardReport(t, priced(t, c, p, 0.0008), reports.Focus{})
	for _, sheet := range w.GetSheetList() {
		if strings.HasPrefix(sheet, "Input") || sheet == "Chart data" {
			continue
		}
		wantAll(t, w.text(sheet), "Proven to within 0.08%", "cheaper by more than 25,000 EUR") // 24,992, rounded up
		if strings.Contains(w.text(sheet), "optimal") {
			t.Errorf("sheet %q calls the plan optimal", sheet)
		}
	}
}

func TestFocusChoosesTheWeekAndTheCharts(t *testing.T) {
	c, p := cove()
	w := boardReport(t, priced(t, c, p, 0), reports.Focus{Future: "High", Year: 2032})
	wantAll(t, w.text("Chart data"), "Energy mix: High", "2032 (High)")
	header, body := w.table("Week by hour")
	if want := []string{"Hour", "Demand", "Coal", "Gas"}; !slices.Equal(header, want) || !cmp.Equal(body, [][]string{{"1", "140", "120", "20"}}) {
		t.Errorf("the week is %q %q", header, body)
	}
}

func TestMissedTargetNamesTheFurtherCapacity(t *testing.T) {
	c, p := cove()
	// Whenever Quay fails, the turbines leave 100, 70, 70 or 90, and 70 or 80 MW uncovered.
	c.Plants[0].Availability, c.Plants[0].FirmShare, c.LOLETargetHours = plan.Some(0.9), plan.Some(1), plan.Some(3)
	wantAll(t, boardReport(t, priced(t, c, p, 0), reports.Focus{}).text("Summary"), "misses the target of 3 lost hours a year, first in 2030", "A further 90 MW")
}

func TestLoadShedToKeepACapIsOnTheFirstPage(t *testing.T) {
	c, p := cove()
	// Each MWh emits a tonne, and High needs 180 × 8,760 = 1,576,800 in 2033.
	for _, technology := range []*expansion.Technology{&c.Plants[0].Technology, &c.Candidates[0].Technology} {
		technology.HeatRate, technology.FuelPrice, technology.CO2PerFuel = plan.Some(1), plan.Some(1), 1
	}
	c.CO2Cap = plan.Some(1_500_000)
	wantAll(t, boardReport(t, priced(t, c, p, 0), reports.Focus{}).text("Summary"), "most in 2033 (High), 76,800 MWh or 4.9% of the demand")
}

func TestRenewedContractIsNotAddedUp(t *testing.T) {
	c, _ := cove()
	c.Futures, c.Outlook = nil, c.Outlook[:1]
	c.Candidates = []expansion.Candidate{{Name: "Contract", LifeYears: 1, Technology: expansion.Technology{FOMPerMW: 9}}}
	var p expansion.Plan
	for year := 2031; year <= 2033; year++ {
		p.Orders = append(p.Orders, expansion.Order{Future: "Base", Year: year, Candidate: "Contract", MW: 2, InService: year})
	}
	wantAll(t, boardReport(t, priced(t, c, p, 0), reports.Focus{}).text("Summary"), "Then, in 2031 to 2032: order up to 2 MW of Contract at a time.")
}

func TestInfeasibleExpansionSaysWhereAndWhy(t *testing.T) {
	c, _ := cove()
	c.Candidates[0].LeadYears = 3
	r := succeed[*expansion.Result](t)(expansion.Solve(t.Context(), c, expansion.DefaultOptions()))
	run := reports.ExpansionRun{Case: c, Run: &plan.Run{Result: plan.Result{Status: r.Status}}, Result: r}
	w := boardReport(t, run, reports.Focus{})
	wantAll(t, w.text("Summary"), "Infeasible.", "2031", "2 MW", "Turbine")
	if got := w.column("Conflicts", "Missing")[0]; math.Abs(got-2) > 1e-9 {
		t.Errorf("%v MW are missing, want 2", got)
	}
}

// Generated cases bring storage, years without load, and futures that are known at once or never.
func TestVariedExpansionReportsAddUp(t *testing.T) {
	for seed := range uint64(12) {
		c := expansiontest.Small(seed)
		r := succeed[*expansion.Result](t)(expansion.Solve(t.Context(), c, plan.Options{Gap: 0.05}))
		if !r.Status.HasPlan() {
			continue
		}
		run := asRun(c, r, r.Gap.Value)
		w := boardReport(t, run, reports.Focus{})
		values := w.column("Present value", "Present value")
		if got, want := values[len(values)-1], r.ExpectedCost.Value; math.Abs(got-want) > 1e-9*want {
			t.Errorf("seed %d: the years add up to %v, want %v", seed, got, want)
		}
		for _, sheet := range w.GetSheetList() {
			if text := w.text(sheet); strings.Contains(text, "NaN") || strings.Contains(text, "%!") {
				t.Errorf("seed %d: sheet %q says %s", seed, sheet, text)
			}
		}
	}
}

func ExampleExpansionRun_Document() {
	c, _ := cove()
	result, err := expansion.Solve(context.Background(), c, expansion.DefaultOptions())
	if err != nil {
		panic(err)
	}
	run := reports.ExpansionRun{Case: c, Run: &plan.Run{Result: result.Totals()}, Result: result}
	for _, block := range run.Document(reports.Focus{}).Blocks(document.Brief) {
		if decision, ok := block.(document.List); ok {
			fmt.Println(decision[0])
		}
	}
	// Output: Now, in 2030: order 1 × Turbine (50 MW); close Old (10 MW).
}
