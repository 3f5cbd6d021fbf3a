package expansion_test

import (
	"context"
	"math"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/expansion/expansiontest"
	"github.com/capplan/capplan/solver/plan"
)

func requestFor(gap float64, threads int) expansion.Request {
	request := expansion.Request{Options: expansion.DefaultOptions()}
	request.Gap, request.Threads = gap, threads
	return request
}

func mustSolve(t testing.TB, session *expansion.Session, c *expansion.Case, request expansion.Request) *expansion.Result {
	t.Helper()
	r, err := session.Solve(context.Background(), c, request)
	if err != nil {
		t.Fatalf("%s: %v", c.Name, err)
	}
	return r
}

// The plain search, which other tests hold to enumeration and to CBC, is the reference
// for the ways in which a large case is searched.
func TestEveryWayOfSearchingEnclosesTheOptimum(t *testing.T) {
	t.Parallel()
	var cases []*expansion.Case
	for seed := range seeds(40) {
		cases = append(cases, expansiontest.Small(seed))
	}
	for seed := range seeds(4) / 4 {
		shape := expansiontest.Shape{Years: 6, Futures: 3, Plants: 36}
		cases = append(cases, shape.Thermal(seed), shape.Sampled(seed))
	}
	for _, c := range cases {
		exact := mustSolve(t, expansion.NewSession(), c, requestFor(0, 1))
		for _, way := range []struct {
			part, memory int
			gap          float64
		}{{0, 1 << 26, 1e-6}, {10, 1 << 26, 1e-3}, {1000, 20_000, 1e-6}} {
			r := mustSolve(t, expansion.NewSessionOfSize(way.part, way.memory), c, requestFor(way.gap, 1))
			optimum := exact.ExpectedCost.Value
			if r.Status != exact.Status || r.LowerBound.Value > optimum*(1+1e-9) || r.ExpectedCost.Value < exact.LowerBound.Value*(1-1e-9) {
				t.Errorf("%s, %v: %s from %v to %v, but it is %s at %v",
					c.Name, way, r.Status, r.LowerBound.Value, r.ExpectedCost.Value, exact.Status, optimum)
			}
		}
	}
}

func TestThreadsChangeNothing(t *testing.T) {
	c := expansiontest.Shape{Years: 10, Futures: 9}.Sampled(1)
	one := mustSolve(t, expansion.NewSession(), c, requestFor(5e-4, 1))
	three := mustSolve(t, expansion.NewSession(), c, requestFor(5e-4, 3))
	clocks := cmp.Options{cmpopts.IgnoreFields(plan.Search{}, "SolveSeconds"), cmpopts.IgnoreFields(expansion.Node{}, "Seconds")}
	if diff := cmp.Diff(one, three, clocks); diff != "" {
		t.Errorf("one thread (-) and three (+) differ:\n%s", diff)
	}
}

func TestLogsFollowTheSearch(t *testing.T) {
	c := expansiontest.Shape{Years: 10, Futures: 9}.Thermal(1)
	r := mustSolve(t, expansion.NewSession(), c, requestFor(5e-4, 2))
	if len(r.NodeLog) != r.Nodes || len(r.CutLog) != r.Cuts {
		t.Fatalf("the logs have %d nodes and %d cuts, want %d and %d", len(r.NodeLog), len(r.CutLog), r.Nodes, r.Cuts)
	}
	bound := math.Inf(-1)
	for _, n := range r.NodeLog {
		if n.Parent >= n.ID || n.LowerBound.Value < bound*(1-1e-12) || n.LowerBound.Value > r.LowerBound.Value*(1+1e-9) {
			t.Fatalf("node %+v follows a bound of %v, and the last is %v", n, bound, r.LowerBound.Value)
		}
		bound = n.LowerBound.Value
	}
	kinds := map[plan.CutKind]bool{}
	for _, cut := range r.CutLog {
		kinds[cut.Kind] = true
		if cut.Node < 1 || cut.Node > r.Nodes || cut.Year < c.FirstYear || cut.Year > c.LastYear || cut.Future == "" {
			t.Fatalf("cut %+v has no place in the case", cut)
		}
	}
	if len(kinds) != 3 {
		t.Errorf("the kinds of cut are %v, want all three", kinds)
	}
}

func TestAStoppedSearchKeepsAPlanAndABound(t *testing.T) {
	c := expansiontest.Shape{Years: 10, Futures: 3}.Thermal(1)
	ctx, stop := context.WithCancel(context.Background())
	stop()
	r, err := expansion.Solve(ctx, c, expansion.DefaultOptions())
	if err != nil {
		t.Fatal(err)
	}
	proven := mustSolve(t, expansion.NewSession(), c, requestFor(1e-3, 1))
	if r.Status != plan.Feasible || r.StopReason != plan.Interrupted || r.LowerBound.Value > proven.ExpectedCost.Value {
		t.Errorf("it is %s (%s) with a bound of %v, and a plan costs %v", r.Status, r.StopReason, r.LowerBound.Value, proven.ExpectedCost.Value)
	}
	if err := expansion.Verify(c, r); err != nil {
		t.Error(err)
	}
}

func TestAWhatIfStartsFromItsNeighbour(t *testing.T) {
	c := expansiontest.Shape{Years: 20, Futures: 1}.Sampled(1)
	session := expansion.NewSession()
	first := mustSolve(t, session, c, requestFor(1e-3, 1))
	before := session.Planes()

	dearer := c.Clone()
	dearer.Candidates[0].CapitalCostPerMW *= 1.02
	request := requestFor(1e-3, 1)
	request.Starts = []expansion.Plan{first.Plan}
	warm := mustSolve(t, session, dearer, request)
	cold := expansion.NewSession()
	want := mustSolve(t, cold, dearer, requestFor(1e-3, 1))
	if warm.LowerBound.Value > want.ExpectedCost.Value || want.LowerBound.Value > warm.ExpectedCost.Value {
		t.Errorf("the warm solve costs %v and the cold one %v", warm.ExpectedCost.Value, want.ExpectedCost.Value)
	}
	if added := session.Planes() - before; 2*added > cold.Planes() {
		t.Errorf("the warm solve dispatched %d years, against %d from cold", added, cold.Planes())
	}
}

func TestAHeldOrderDoesNotFailByRounding(t *testing.T) {
	c := miningTown()
	c.Candidates[0].UnitMW = plan.Optional{}
	for mw, want := range map[float64]plan.Status{20 - 5e-8: plan.Optimal, 19.999: plan.Infeasible} {
		request := requestFor(1e-6, 1)
		request.Restrictions = c.Hold([]expansion.Decision{{Year: 2027, Candidate: "Engine", MW: mw}}, 2027)
		if r := mustSolve(t, expansion.NewSession(), c, request); r.Status != want {
			t.Errorf("with %v MW held against a need of 20 it is %s, want %s", mw, r.Status, want)
		}
	}
}
