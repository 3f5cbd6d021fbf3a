package store_test

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/expansion/expansiontest"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
	"github.com/capplan/capplan/store"
)

func saveCase(t testing.TB, s *store.Store, name string, c schema.Case) plan.Version {
	t.Helper()
	v, _, err := s.Save(t.Context(), store.Entry{Case: c, Version: plan.Version{Case: name, ImportedAt: sampleTime}})
	check(t, err)
	return v
}

// fill gives every field a value of its own, so that one which has no column
// cannot survive a round trip.
func fill(v reflect.Value, dice *rand.Rand) {
	switch v.Kind() {
	case reflect.Struct:
		for _, field := range v.Fields() {
			fill(field, dice)
		}
	case reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), 3, 3))
		for i := range v.Len() {
			fill(v.Index(i), dice)
		}
	case reflect.String:
		v.SetString(fmt.Sprint("text ", dice.Int()))
	case reflect.Float64:
		v.SetFloat(dice.Float64())
	case reflect.Bool:
		v.SetBool(true)
	default:
		v.SetInt(dice.Int64N(1e6))
	}
}

func saveExpansionRun(t *testing.T, s *store.Store, input plan.Version) (*plan.Run, *expansion.Result) {
	t.Helper()
	run, r := &plan.Run{Input: input, StartedAt: sampleTime}, &expansion.Result{}
	fill(reflect.ValueOf(r).Elem(), rand.New(rand.NewPCG(1, 2)))
	r.Status = plan.Feasible
	check(t, s.SaveExpansionRun(t.Context(), run, r))
	return run, r
}

// fullCase has rows on every sheet.
func fullCase(t *testing.T) *expansion.Case {
	t.Helper()
	for seed := range uint64(200) {
		c := expansiontest.Small(seed)
		if min(len(c.Plants), len(c.Candidates), len(c.Fuels), len(c.Futures), len(c.Orders), len(c.Outlook), len(c.Hours.Profiles)) > 0 {
			return c
		}
	}
	t.Fatal("no generated case uses every sheet")
	return nil
}

func TestExpansionCaseRoundTrip(t *testing.T) {
	s := open(t, newPath(t))
	for seed := range uint64(25) {
		want := expansiontest.Small(seed)
		v := saveCase(t, s, "", want)
		got, err := s.Content(t.Context(), v)
		check(t, err)
		same(t, "model", v.Model(), "expansion")
		same(t, "case", fmt.Sprintf("%+v", got), fmt.Sprintf("%+v", want)) // an empty list is as good as nil
	}
	wantSound(t, s.Path())
}

// Durations that are written out as 1 give another hash than none, so they must come back.
func TestDurationsOfOneHourRoundTrip(t *testing.T) {
	s, c := open(t, newPath(t)), fullCase(t)
	for _, want := range [][]float64{nil, slices.Repeat([]float64{1}, len(c.Hours.Load))} {
		c.Hours.Duration = want
		got, err := s.Content(t.Context(), saveCase(t, s, "north", c))
		check(t, err)
		same(t, "durations", got.(*expansion.Case).Hours.Duration, want)
	}
}

func TestVersionsShareTheirHours(t *testing.T) {
	s, c := open(t, newPath(t)), fullCase(t)
	db, rows := connect(t, s.Path()), len(c.Hours.Load)
	const count = "SELECT (SELECT count(*) FROM versions), (SELECT count(*) FROM hours), (SELECT count(*) FROM version_load)"
	saveCase(t, s, "north", c)
	c.CO2Price++
	saveCase(t, s, "north", c)
	saveCase(t, s, "south", c)
	same(t, "rows", query(t, db, count), []string{fmt.Sprintf("3|%d|%d", rows, 3*rows)})

	last := c.Hours.Profiles[len(c.Hours.Profiles)-1]
	last.Values[1] = 0.125
	saveCase(t, s, "north", c)
	same(t, "rows", query(t, db, count), []string{fmt.Sprintf("4|%d|%d", 2*rows, 4*rows)})
	same(t, "changed share", query(t, db, "SELECT case_name, version, hour, profile FROM version_profiles WHERE share = 0.125"), []string{"north|3|2|" + last.Name})
}

func TestExpansionRunRoundTrip(t *testing.T) {
	s, ctx := open(t, newPath(t)), t.Context()
	run, want := saveExpansionRun(t, s, saveCase(t, s, "north", fullCase(t)))
	got, err := s.ExpansionResult(ctx, run.ID)
	check(t, err)
	got.NodeLog, err = s.ExpansionNodes(ctx, run.ID, store.Page{})
	check(t, err)
	got.CutLog, err = s.ExpansionCuts(ctx, run.ID, store.Page{})
	check(t, err)
	same(t, "result", got, want)

	listed, err := s.Runs(ctx, store.RunFilter{})
	check(t, err)
	same(t, "listed totals", listed[0].Result, want.Totals())
	same(t, "listed input", listed[0].Input, run.Input)
}

func TestModelsAreKeptApart(t *testing.T) {
	s, ctx := open(t, populate(t, newPath(t))), t.Context()
	earlier, _ := earlierWork()
	_, _, err := s.Save(ctx, store.Entry{Case: fullCase(t), Version: plan.Version{Case: earlier.Name}})
	wantError(t, err, store.ErrNameTaken, "is the name of a one-year case, and this is an expansion case")

	v := saveCase(t, s, "long", fullCase(t))
	saveExpansionRun(t, s, v)
	_, err = s.Case(ctx, v)
	wantError(t, err, store.ErrOtherModel, `"long" is an expansion case`)
	wantError(t, s.SaveRun(ctx, sampleRun(v, 1, 0)), store.ErrOtherModel)
	_, err = s.ExpansionResult(ctx, 1)
	wantError(t, err, store.ErrOtherModel)

	db := connect(t, s.Path())
	same(t, "one-year runs", query(t, db, "SELECT run_id FROM run_summary"), []string{"1"})
	same(t, "expansion runs", query(t, db, "SELECT run_id FROM run_expansions"), []string{"2"})
}

func TestAlteredHoursAreRefused(t *testing.T) {
	for _, damage := range []string{
		"DROP TRIGGER hours_no_update; UPDATE hours SET load = load + 1 WHERE position = 1",
		"DROP TRIGGER profile_shares_no_delete; DELETE FROM profile_shares WHERE position = 1",
		"DROP TRIGGER version_hours_no_delete; DELETE FROM version_hours",
	} {
		s := open(t, newPath(t))
		v := saveCase(t, s, "north", fullCase(t))
		execute(t, connect(t, s.Path()), damage)
		_, err := s.Content(t.Context(), v)
		wantError(t, err, store.ErrCorrupt, "altered or damaged")
	}
}

// addExpansionPlan adds a run with figures that the manual's queries can be checked by.
func addExpansionPlan(t *testing.T, s *store.Store) {
	t.Helper()
	r := &expansion.Result{
		Status:  plan.Optimal,
		Futures: []expansion.FutureCost{{Future: "Low", Probability: 0.75}, {Future: "High", Probability: 0.25}},
		Years:   []expansion.Year{{Future: "Low", Year: 2030, CO2: 100}, {Future: "High", Year: 2030, CO2: 200}},
	}
	r.Orders = []expansion.Order{{Future: "Low", Year: 2030, Candidate: "Wind", MW: 40}, {Future: "High", Year: 2030, Candidate: "Wind", MW: 80}}
	run := &plan.Run{Input: saveCase(t, s, "Harbour to 2045", fullCase(t))}
	check(t, s.SaveExpansionRun(t.Context(), run, r))
}
