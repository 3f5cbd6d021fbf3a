package milp_test

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/expansion/expansiontest"
	"github.com/capplan/capplan/solver/milp"
	"github.com/capplan/capplan/solver/plan"
)

// island has twin plants that may close in its second year, and two futures that
// are the same until then.
func island() *expansion.Case {
	old := expansion.Plant{Name: "A", CapacityMW: 50, RetireFrom: 2028, Technology: expansion.Technology{VOMPerMWh: 0.01, FOMPerMW: 2}}
	twin := old
	twin.Name = "B"
	return &expansion.Case{
		Name: "island", FirstYear: 2027, LastYear: 2028, UnservedCost: 0.1, ReserveMargin: plan.Some(0),
		Plants:     []expansion.Plant{old, twin},
		Candidates: []expansion.Candidate{{Name: "New", UnitMW: plan.Some(30), CapitalCostPerMW: 100, LifeYears: 10, LeadYears: 1}},
		Futures:    []expansion.Future{{Name: "Flat", Probability: 0.5}, {Name: "Boom", Probability: 0.5, KnownIn: 2028}},
		Outlook: []expansion.Trend{{
			Future: "Boom", Quantity: expansion.QuantityPeakMW, Figures: []expansion.Figure{{Year: 2027, Value: 64}, {Year: 2028, Value: 128}},
		}},
		Hours: expansion.Hours{Load: []float64{64}},
	}
}

func ExampleNewExpansion() {
	model, _ := milp.NewExpansion(island())
	var file strings.Builder
	_ = model.WriteLP(&file)
	_, integers, _ := strings.Cut(file.String(), "Generals")
	fmt.Println(strings.Fields(integers))
	// Output: [order_f1_y2027_k1 open_f1_y2028_p1 open_f2_y2028_p1 End]
}

// A unit costs a tenth of 3,000 in the one year that it serves. The first year is
// dispatched once, at 8,760 hours × 0.01, and the second for each future at half of that.
func TestExpansionByHand(t *testing.T) {
	const want = `Minimize
 cost: + 200 one + 300 order_f1_y2027_k1 + 0 mw_f1_y2028_k1 + 50 open_f1_y2028_p1
   + 0 mw_f2_y2028_k1 + 50 open_f2_y2028_p1
 + 87.60000000000001 x_d1_p1_h1 + 876 unserved_d1_h1
 + 0 most_x_d2_p1 + 43.800000000000004 x_d2_p1_h1 + 0 most_x_d2_k1 + 0 x_d2_k1_h1
   + 438 unserved_d2_h1
 + 0 most_x_d3_p1 + 43.800000000000004 x_d3_p1_h1 + 0 most_x_d3_k1 + 0 x_d3_k1_h1
   + 438 unserved_d3_h1
Subject To
 service_f1_y2028_k1: - 30 order_f1_y2027_k1 + 1 mw_f1_y2028_k1 = 0
 service_f2_y2028_k1: - 30 order_f1_y2027_k1 + 1 mw_f2_y2028_k1 = 0
 reserve_margin_f1_y2027: + 0 one >= -36
 reserve_margin_f1_y2028: + 50 open_f1_y2028_p1 + 1 mw_f1_y2028_k1 >= 64
 reserve_margin_f2_y2028: + 50 open_f2_y2028_p1 + 1 mw_f2_y2028_k1 >= 128
 demand_d1_h1: + 1 x_d1_p1_h1 + 1 unserved_d1_h1 = 64
`
	model, err := milp.NewExpansion(island())
	if err != nil {
		t.Fatal(err)
	}
	var lp strings.Builder
	if err := model.WriteLP(&lp); err != nil {
		t.Fatal(err)
	}
	if got := withoutComments(lp.String()); !strings.HasPrefix(got, want) {
		t.Errorf("got\n%s\nwant it to start with\n%s", got, want)
	}
}

func TestPlanListsSharedDecisionsUnderEachFuture(t *testing.T) {
	model, err := milp.NewExpansion(island())
	if err != nil {
		t.Fatal(err)
	}
	got := model.Plan(map[string]float64{"order_f1_y2027_k1": 0.9999999, "open_f1_y2028_p1": 1, "open_f2_y2028_p1": 2})
	want := expansion.Plan{
		Orders: []expansion.Order{
			{Future: "Flat", Year: 2027, Candidate: "New", Units: 1, MW: 30, InService: 2028},
			{Future: "Boom", Year: 2027, Candidate: "New", Units: 1, MW: 30, InService: 2028},
		},
		Retirements: []expansion.Retirement{{Future: "Flat", Year: 2028, Plant: "A"}},
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, io.ErrShortWrite }

// The file would have gigabytes, so this ends only if the writing stops at once.
func TestAFailedWriteEndsALongExport(t *testing.T) {
	model, err := milp.NewExpansion(expansiontest.Shape{Years: 20, Futures: 9, Plants: 12}.Full(1))
	if err != nil {
		t.Fatal(err)
	}
	for _, write := range []func(io.Writer) error{model.WriteLP, model.WriteMPS} {
		if err := write(fullDisk{}); !errors.Is(err, io.ErrShortWrite) {
			t.Errorf("got %v, want the writer's error", err)
		}
	}
}

func TestAProgramBeyondAnySolverIsRefused(t *testing.T) {
	if _, err := milp.NewExpansion(expansiontest.Shape{Years: 2, Futures: 1, Plants: 1000}.Full(1)); !errors.Is(err, milp.ErrTooLarge) {
		t.Errorf("got %v, want a refusal", err)
	}
}
