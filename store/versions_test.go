package store_test

import (
	"context"
	"fmt"
	"math"
	"testing"
	"time"

	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/store"
)

func TestCaseRoundTrip(t *testing.T) {
	s := open(t, newPath(t))
	for seed := range uint64(40) {
		c := sampleCase(nameOf(int(seed)), seed, 1+int(seed))
		wantCase(t, s, importCase(t, s, c), sampleCase(c.Name, seed, 1+int(seed)))
	}
	wantSound(t, s.Path())
}

func TestExtremeValuesRoundTrip(t *testing.T) {
	s := open(t, newPath(t))
	for _, number := range []float64{math.SmallestNonzeroFloat64, math.Nextafter(0.3, 1), 1<<47 + 1, math.Copysign(0, -1)} {
		c := sampleCase("extreme", 1, 2)
		c.Plants[0].AnnualFuelLimit, c.Description = plan.Some(number), "a NUL \x00 and a stray byte \xff"
		wantCase(t, s, importCase(t, s, c), c)
	}
}

func TestImportMakesAVersionOnlyForNewContent(t *testing.T) {
	s := open(t, newPath(t))
	first := sampleCase("Ørsted Straße", 1, 3)
	edited := first.Clone()
	edited.Plants = edited.Plants[:len(edited.Plants)-1]

	var want []plan.Version
	for i, step := range []struct {
		name    string
		content *plan.Case
		number  int
		created bool
	}{
		{"", first, 1, true},
		{"øRSTED STRASSE", first, 1, false},
		{"ØRSTED straße", edited, 2, true},
		{"", first, 3, true}, // only the newest counts
	} {
		v := plan.Version{Case: step.name, Source: "a.xlsx", SourceHash: "abc", ImportedAt: sampleTime, Note: fmt.Sprint("step ", i)}
		got, created, err := s.Import(t.Context(), step.content, v)
		check(t, err)
		if v.Case, v.Number = first.Name, step.number; step.created {
			want = append(want, v)
		}
		same(t, "created", created, step.created)
		same(t, "version", got, want[step.number-1])
	}

	all, err := s.Versions(t.Context(), "ørsted straße")
	check(t, err)
	same(t, "versions", all, want)
	for number, want := range map[int]plan.Version{0: want[2], 2: want[1]} {
		got, err := s.Version(t.Context(), first.Name, number)
		check(t, err)
		same(t, "version", got, want)
	}
	wantCase(t, s, want[0], first)
	wantCase(t, s, want[1], edited)
}

func TestNamesMatchHoweverAccentsAreEncoded(t *testing.T) {
	s := open(t, newPath(t))
	want := importCase(t, s, sampleCase("Cafe\u0301 カ\u3099ス", 1, 2))
	got, err := s.Version(t.Context(), "CAFÉ ガス", 0)
	check(t, err)
	same(t, "version", got, want)
}

func TestImportStampsTheTime(t *testing.T) {
	before := time.Now()
	v, _, err := open(t, newPath(t)).Import(t.Context(), sampleCase("north", 1, 2), plan.Version{})
	check(t, err)
	if v.ImportedAt.Before(before) || v.ImportedAt.After(time.Now()) {
		t.Errorf("imported at %v, want just after %v", v.ImportedAt, before)
	}
}

func TestRefusedImportStoresNothing(t *testing.T) {
	s := open(t, newPath(t))
	invalid := sampleCase("north", 1, 2)
	invalid.Bands[0].Hours = -1
	_, _, err := s.Import(t.Context(), invalid, plan.Version{})
	wantError(t, err, nil, "hours")

	_, _, err = s.Import(t.Context(), sampleCase(" ", 1, 2), plan.Version{})
	wantError(t, err, nil, "needs a name")

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, _, err = s.Import(ctx, sampleCase("north", 1, 2), plan.Version{})
	wantError(t, err, context.Canceled)

	same(t, "cases", query(t, connect(t, s.Path()), "SELECT name FROM cases"), nil)
}

func TestNotFound(t *testing.T) {
	s, ctx := open(t, newPath(t)), t.Context()
	_, err := s.Version(ctx, "north", 0)
	wantError(t, err, store.ErrNotFound, `no case named "north"`, "import a workbook")

	v := importCase(t, s, sampleCase("Northern", 1, 2))
	_, err = s.Versions(ctx, "northerm")
	wantError(t, err, store.ErrNotFound, `did you mean "Northern"?`)
	_, err = s.Runs(ctx, store.RunFilter{Case: "%"})
	wantError(t, err, store.ErrNotFound, "there is no case")
	_, err = s.Case(ctx, plan.Version{Case: "northern", Number: 2})
	wantError(t, err, store.ErrNotFound, "no version 2", "newest is version 1")
	_, err = s.LatestRun(ctx, v)
	wantError(t, err, store.ErrNotFound, "not been solved")
	_, err = s.Run(ctx, 7)
	wantError(t, err, store.ErrNotFound, "no run 7")
	_, err = s.Nodes(ctx, 7, store.Page{})
	wantError(t, err, store.ErrNotFound, "no run 7")
	wantError(t, s.SetArchived(ctx, "south", true), store.ErrNotFound)
}

func TestCasesDescribeTheNewestVersion(t *testing.T) {
	s := open(t, newPath(t))
	solved, unsolved := sampleCase("South", 1, 4), sampleCase("north", 2, 5)
	south := importCase(t, s, solved)
	saveRun(t, s, sampleRun(south, 1, 0))
	newest := saveRun(t, s, sampleRun(south, 2, 0))
	saveRun(t, s, sampleRun(importCase(t, s, sampleCase("north", 3, 2)), 3, 0))
	north := importCase(t, s, unsolved)

	got, err := s.Cases(t.Context(), store.CaseFilter{})
	check(t, err)
	same(t, "cases", got, []store.CaseSummary{
		{Version: north, Currency: "¥", Size: store.Size{Plants: len(unsolved.Plants), Bands: 3, Candidates: 3, Scenarios: 5}},
		{
			Version: south, Currency: "¥", Size: store.Size{Plants: len(solved.Plants), Bands: 3, Candidates: 3, Scenarios: 4},
			RunID: newest.ID, Status: plan.Feasible, ExpectedCost: newest.ExpectedCost,
		},
	})
}

func TestRunCurrencies(t *testing.T) {
	s := open(t, newPath(t))
	run := sampleRun(importCase(t, s, sampleCase("north", 1, 3)), 1, 0)
	run.Currency = ""
	same(t, "currency of the saved run", saveRun(t, s, run).Currency, "¥")

	currencies, err := s.RunCurrencies(t.Context())
	check(t, err)
	same(t, "currencies", currencies, map[int64]string{1: "¥"})
}

func TestArchive(t *testing.T) {
	s := open(t, populate(t, newPath(t)))
	wantListed := func(includeArchived bool, want int) {
		t.Helper()
		cases, err := s.Cases(t.Context(), store.CaseFilter{IncludeArchived: includeArchived})
		check(t, err)
		runs, err := s.Runs(t.Context(), store.RunFilter{IncludeArchived: includeArchived})
		check(t, err)
		same(t, "cases and runs listed", []int{len(cases), len(runs)}, []int{want, want})
		for _, c := range cases {
			same(t, "archived", c.Archived, includeArchived)
		}
	}
	check(t, s.SetArchived(t.Context(), "EARLIER", true))
	wantListed(false, 0)
	wantListed(true, 1)
	wantEarlierWork(t, s)

	check(t, s.SetArchived(t.Context(), "earlier", false))
	wantListed(false, 1)

	check(t, s.SetArchived(t.Context(), "earlier", true))
	c, _ := earlierWork()
	importCase(t, s, c)
	wantListed(false, 1)
}
