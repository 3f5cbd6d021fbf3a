package store_test

import (
	"os"
	"regexp"
	"testing"
	"time"

	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/store"
)

// sampleStudy has the case as it stands, a point with a plan, a probe, and a point without.
func sampleStudy(t *testing.T, input plan.Version) plan.Study {
	t.Helper()
	price, err := plan.ParseRange("co2_price=0,50")
	check(t, err)
	turbine := plan.Choice{Band: "Peak", Candidate: "Turbine", Probability: 0.25, ExpectedUnits: 0.5, MostUnits: 2, ExpectedMW: 7.5}
	engine := plan.Choice{Band: "Base", Candidate: "Engine", Probability: 1, ExpectedUnits: 1, MostUnits: 1, ExpectedMW: 30}
	return plan.Study{
		Input: input, Kind: plan.Grid, Ranges: []plan.Range{price}, Precision: 0.001, Gap: 1e-9, TimeLimit: 1500 * time.Millisecond, Program: "test",
		Points: []plan.Point{
			{Status: plan.Optimal, ExpectedCost: plan.Some(90), Gap: plan.Some(0), Choices: []plan.Choice{turbine}},
			{Place: plan.Place{Range: 1}, Status: plan.Optimal, ExpectedCost: plan.Some(80), Choices: []plan.Choice{engine, turbine}},
			{Place: plan.Place{Range: 1, Value: 25}, Probe: true, Status: plan.Feasible, TooClose: true, ExpectedCost: plan.Some(95), Choices: []plan.Choice{engine, {Plant: "Quay", Year: 2030}}},
			{Place: plan.Place{Range: 1, Value: 50}, Status: plan.Infeasible, Problem: "a limit cannot be met"},
		},
	}
}

func saveStudy(t *testing.T, s *store.Store, study plan.Study) int64 {
	t.Helper()
	begun, err := s.BeginStudy(t.Context(), study)
	check(t, err)
	check(t, s.SavePoints(t.Context(), begun.ID, study.Points))
	check(t, s.FinishStudy(t.Context(), begun.ID))
	return begun.ID
}

func TestStudyGrowsUntilItIsFinished(t *testing.T) {
	s := open(t, newPath(t))
	want := sampleStudy(t, importCase(t, s, sampleCase("north", 1, 2)))
	begun, err := s.BeginStudy(t.Context(), want)
	check(t, err)
	check(t, s.SavePoints(t.Context(), begun.ID, want.Points[2:]))

	again, err := s.BeginStudy(t.Context(), want)
	check(t, err)
	same(t, "the same request", []any{again.ID, again.Finished, again.Solved}, []any{begun.ID, false, 1})
	same(t, "points so far", again.Points, want.Points[2:])

	// These overlap the first, as when two programs work on one study.
	for range 2 {
		same(t, "study", saveStudy(t, s, want), begun.ID)
	}
	check(t, s.SavePoints(t.Context(), begun.ID, []plan.Point{{Place: plan.Place{Range: 1, Value: 7}, Status: plan.Stopped}}))
	got, err := s.Study(t.Context(), begun.ID)
	check(t, err)
	same(t, "points", got.Points, want.Points)
	same(t, "study", []any{got.Input, got.Finished, got.Solved, got.TimeLimit, got.Ranges[0].Values}, []any{want.Input, true, 2, want.TimeLimit, []float64{0, 50}})
	wantSound(t, s.Path())
}

func TestStudiesAreListedByCase(t *testing.T) {
	s := open(t, newPath(t))
	first := sampleStudy(t, importCase(t, s, sampleCase("north", 1, 2)))
	finer := first
	finer.Precision /= 10
	for _, study := range []plan.Study{first, finer, sampleStudy(t, importCase(t, s, sampleCase("north", 2, 2))), sampleStudy(t, importCase(t, s, sampleCase("south", 1, 2)))} {
		saveStudy(t, s, study)
	}
	check(t, s.SetArchived(t.Context(), "south", true))
	ids := func(name string, version int) (ids []int64) {
		studies, err := s.Studies(t.Context(), name, version)
		check(t, err)
		for _, study := range studies {
			ids = append(ids, study.ID)
		}
		return ids
	}
	same(t, "listings", [][]int64{ids("", 0), ids("NORTH", 1), ids("south", 0)}, [][]int64{{3, 2, 1}, {2, 1}, {4}})
	_, err := s.Study(t.Context(), 5)
	wantError(t, err, store.ErrNotFound, "no study 5")
}

func TestManualQueryOfASweep(t *testing.T) {
	s := open(t, newPath(t))
	saveStudy(t, s, sampleStudy(t, importCase(t, s, sampleCase("north", 1, 2))))
	manual, err := os.ReadFile("../docs/sweeps.md")
	check(t, err)
	example := regexp.MustCompile("(?s)```sql(.*?)```").FindSubmatch(manual)[1]
	same(t, "answer", query(t, connect(t, s.Path()), string(example)), []string{"0|optimal|80|1.5", "50|infeasible||"})
}
