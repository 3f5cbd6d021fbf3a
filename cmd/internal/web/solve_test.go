package web

import (
	"context"
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"testing"

	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/importer"
	"github.com/capplan/capplan/solver/plan"
)

// startEndless starts a solve, and returns its page once that shows a plan.
func (s site) startEndless() reply {
	s.keep(endless())
	s.patience = 0
	address := s.post("/case/solve?name=endless", url.Values{"method": {"bb"}}).is(http.StatusOK).address
	eventually(s, "a first plan", func() bool { return !strings.Contains(s.get(address).text(), "None yet") })
	return s.get(address)
}

func TestStoppingKeepsTheBestPlan(t *testing.T) {
	s := newSite(t)
	job := s.startEndless().says("Not proven yet", "Best plan so far", "Lower bound").address
	s.get("/").says("Solving endless, version 1")

	s.post(job+"/stop", nil)
	eventually(t, "the end", func() bool { return s.get(job+"/progress").Code == http.StatusNoContent })
	s.get(job).says("Not proven optimal", "was interrupted", "The decision", "Solve it to the end").omits("Proven optimal")
	for _, tab := range []string{"builds", "fleet", "limits", "search"} {
		s.get("/runs/1/" + tab).says("Not proven optimal")
	}
}

func TestSolvesAreCapped(t *testing.T) {
	s := newSite(t)
	s.keep(endless())
	s.patience = 0
	solve := func(n int) reply {
		return s.post("/case/solve?name=endless", url.Values{"method": {"bb"}, "seconds": {fmt.Sprint(1000 + n)}})
	}
	for n := range maxJobs {
		if first, again := solve(n).is(http.StatusOK), solve(n); first.address != again.address {
			t.Errorf("a double click started both %s and %s", first.address, again.address)
		}
	}
	solve(maxJobs).is(http.StatusTooManyRequests).says("stop one")
}

func TestShuttingDownKeepsTheBestPlan(t *testing.T) {
	s := newSite(t)
	listener, err := Listen(AnyPort)
	if err != nil {
		t.Fatal(err)
	}
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	served := make(chan error, 1)
	s.startEndless()
	go func() { served <- s.Serve(ctx, listener) }()

	// The command line is another Workbench on the same file.
	other := workbench.New(s.database)
	defer other.Close()
	if _, err := other.Import(ctx, &importer.Input{Content: harbour()}, workbench.ImportOptions{}); err != nil {
		t.Fatal(err)
	}
	s.get("/").says("harbour")

	interrupt()
	if err := <-served; err != nil {
		t.Fatal(err)
	}
	solved, err := other.Run(t.Context(), "endless")
	if err != nil || solved.Run.Status != plan.Feasible || solved.Run.StopReason != plan.Interrupted {
		t.Fatalf("got %+v, %v; want an interrupted run with a plan", solved.Run, err)
	}
}

func TestSolveSettings(t *testing.T) {
	s := newSite(t)
	s.keep(harbour())
	solve := func(field, value string) reply { return s.post("/case/solve?name=harbour", url.Values{field: {value}}) }
	solve("gap", "NaN").is(http.StatusBadRequest).says("from 0 to 99")
	solve("seconds", "-1").is(http.StatusBadRequest).says("The time limit")
	solve("method", "guess").is(http.StatusBadRequest).says("no method")
	solve("gap", "0.5").is(http.StatusOK)
	if solved, err := s.bench.Run(t.Context(), "1"); err != nil || solved.Run.Options.Gap != 0.005 {
		t.Errorf("got %+v, %v; want a gap of 0.005", solved.Run, err)
	}
}

func TestALooseProofIsNeverListedAsAFullOne(t *testing.T) {
	s := newSite(t)
	s.keep(endless())
	s.post("/case/solve?name=endless", url.Values{"method": {"bb"}, "gap": {"50"}}).says("Proven to within", "Solve it to the end")
	for _, address := range []string{"/", "/runs", "/case?name=endless", "/runs/1/builds"} {
		s.get(address).says("Proven to within").omits("Proven optimal")
	}
	s.post("/case/archive?name=endless", nil)
	s.get("/").says("Archived cases", "Proven to within").omits("Proven optimal")
}
