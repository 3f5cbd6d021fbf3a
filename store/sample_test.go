package store_test

import (
	"database/sql"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/store"
)

// awkwardNames are those that careless code would run, retype or take for a path.
var awkwardNames = []string{"=1+1", "@SUM(A1)", "O'Hare; DROP TABLE runs; --", "../x", "001", "1e3", "東京 1号", `"50%_?"`, "2026-01-02 03:04:05"}

var sampleTime = time.Date(2026, 3, 4, 5, 6, 7, 890123456, time.UTC)

// sampler makes valid cases, and runs of them, from a seed.
type sampler struct{ *rand.Rand }

func newSampler(seed uint64) sampler { return sampler{rand.New(rand.NewPCG(seed, 1))} }

func (r sampler) number() float64 { return (1 + r.Float64()) * math.Pow(10, float64(r.IntN(9)-3)) }

func (r sampler) optional() plan.Optional {
	return []plan.Optional{{}, plan.Some(0), plan.Some(float64(r.IntN(99))), plan.Some(r.number())}[r.IntN(4)]
}

func nameOf(i int) string {
	if i < len(awkwardNames) {
		return awkwardNames[i]
	}
	return fmt.Sprint("No. ", i)
}

// sampleCase returns a case that uses every field. An even seed gives joint scenarios.
func sampleCase(name string, seed uint64, levels int) *plan.Case {
	r := newSampler(seed)
	c := &plan.Case{Name: name, Description: "two\nlines", Currency: "¥", CO2Price: r.number(), FleetCO2Cap: r.optional()}
	for j := range 3 {
		c.Bands = append(c.Bands, plan.Band{Name: nameOf(5 - j), Hours: 1 + 8000*r.Float64()})
		c.Candidates = append(c.Candidates, plan.Candidate{
			Name: nameOf(j), Band: nameOf(5 - j), FixedCost: r.number(), CostPerMW: r.number(), CostPerMWh: r.number(), CO2PerMWh: r.number(),
		})
	}
	c.Bands[1].MaxBuildProbability = plan.Some(r.Float64())
	c.Candidates[0].Band, c.Candidates[0].UnitMW = "", plan.Some(1e6+r.number())
	c.Fuels = []plan.Fuel{{Name: nameOf(0), AnnualLimit: r.optional()}, {Name: nameOf(1), AnnualMinimum: r.optional()}}
	for i := range 2 + r.IntN(70) {
		c.Plants = append(c.Plants, r.plant(i))
	}
	for s := range levels {
		p := 1 / float64(levels)
		if seed%2 == 0 {
			c.Scenarios = append(c.Scenarios, plan.Scenario{Name: nameOf(s), Probability: p, DemandMW: []float64{r.number(), 0, r.number()}})
			continue
		}
		for j := range c.Bands {
			c.Bands[j].Levels = append(c.Bands[j].Levels, plan.Level{Scenario: nameOf(s), DemandMW: r.number(), Probability: p})
		}
	}
	return c
}

func (r sampler) plant(i int) plan.Plant {
	p := plan.Plant{
		Name: nameOf(i), Fuel: nameOf(i % 2), CapacityMW: plan.Some(r.number()), Availability: plan.Some(r.Float64()),
		HeatRate: plan.Some(r.number()), FuelPrice: plan.Some(r.number()), VOMPerMWh: r.number(), CO2PerFuel: r.number(),
		HourlyFuelLimit: r.optional(), AnnualFuelLimit: r.optional(), AnnualEnergyLimit: r.optional(),
	}
	if r.IntN(2) == 0 {
		p.ByBand = []plan.BandRate{{Barred: true}, {}, {HeatRate: plan.Some(r.number())}}
	}
	return p
}

// sampleRun returns a run that uses every field. Its numbers mean nothing.
func sampleRun(input plan.Version, seed uint64, logRows int) *plan.Run {
	r := newSampler(seed)
	limit := plan.Limit{Kind: plan.FuelLimit, Subject: nameOf(0), Bound: r.number()}
	run := &plan.Run{
		Input: input, Currency: "¥", Program: "v1.2.3", StartedAt: sampleTime,
		Options: plan.Options{Method: "a later method", Gap: r.number(), TimeLimit: 1500*time.Millisecond + 1, Threads: 3, LogLimit: logRows + 1},
		Result: plan.Result{
			Method: "a later method", Status: plan.Feasible, BuildProbability: r.Float64(),
			ExpectedCost: plan.Some(r.number()), LowerBound: plan.Some(r.number()), RootBound: r.optional(), Gap: r.optional(),
			Costs: plan.Costs{
				FleetFuel: r.number(), FleetVOM: r.number(), FleetCO2: r.number(),
				NewFixed: r.number(), NewCapacity: r.number(), NewEnergy: r.number(), NewCO2: r.number(),
			},
			Search:    plan.Search{Nodes: logRows + 5, Cuts: logRows + 7, Pivots: 1 << 30, MaxDepth: 9, SolveSeconds: r.number(), StopReason: plan.Interrupted},
			Dispatch:  []plan.Dispatch{{Plant: nameOf(1), Band: nameOf(4), MW: r.number()}, {Plant: nameOf(0), Band: nameOf(3), MW: r.number()}},
			Bands:     []plan.BandResult{{Band: nameOf(5), CoveredMW: r.number(), BuildProbability: r.Float64(), ExpectedNewMW: r.number(), ExpectedNewCost: r.number()}},
			Builds:    []plan.Build{{Band: nameOf(5), Level: 2, Scenario: nameOf(2), DemandMW: r.number(), Probability: 0.1, Candidate: nameOf(0), Units: 4, MW: r.number(), Cost: r.number()}},
			Limits:    []plan.LimitUse{{Limit: limit, Used: r.number(), Binding: true, Value: r.number()}},
			Conflicts: []plan.Conflict{{Limit: limit, RelaxTo: plan.Some(r.number())}, {Limit: limit}},
		},
	}
	for n := range logRows {
		band := []string{"", nameOf(4), nameOf(5)}[n%3]
		run.NodeLog = append(run.NodeLog, plan.Node{
			ID: n + 1, Parent: n / 2, Depth: n % 9, Band: band, FromMW: r.optional(), ToMW: r.optional(), Bound: r.optional(),
			Incumbent: r.optional(), Pivots: r.IntN(50), Outcome: "a later outcome", LowerBound: r.optional(), Seconds: r.number(),
		})
		run.CutLog = append(run.CutLog, plan.Cut{
			Node: n/2 + 1, Band: band, Kind: "a later kind", Slope: -r.number(), Intercept: r.number(), FromMW: r.number(), ToMW: r.optional(),
		})
	}
	return run
}

func newPath(t testing.TB) string { return filepath.Join(t.TempDir(), "capplan.db") }

func open(t testing.TB, path string) *store.Store {
	t.Helper()
	s, err := store.Open(t.Context(), path)
	check(t, err)
	t.Cleanup(func() { check(t, s.Close()) })
	return s
}

func importCase(t testing.TB, s *store.Store, c *plan.Case) plan.Version {
	t.Helper()
	v, _, err := s.Import(t.Context(), c, plan.Version{Source: "plan.xlsx", SourceHash: "abc", ImportedAt: sampleTime, Note: "a note"})
	check(t, err)
	return v
}

func saveRun(t testing.TB, s *store.Store, run *plan.Run) *plan.Run {
	t.Helper()
	check(t, s.SaveRun(t.Context(), run))
	return run
}

// earlierWork is what populate stores, for wantEarlierWork to find again.
func earlierWork() (*plan.Case, *plan.Run) {
	run := sampleRun(plan.Version{Case: "earlier", Number: 1, ImportedAt: sampleTime}, 1, 40)
	run.ID, run.LoggedNodes, run.LoggedCuts = 1, 40, 40
	return sampleCase("earlier", 1, 4), run
}

// populate makes a database with one case and one run, and closes it.
func populate(t testing.TB, path string) string {
	t.Helper()
	s := open(t, path)
	c, run := earlierWork()
	_, _, err := s.Import(t.Context(), c, run.Input)
	check(t, err)
	saveRun(t, s, run)
	check(t, s.Close())
	return path
}

func wantEarlierWork(t testing.TB, s *store.Store) {
	t.Helper()
	c, run := earlierWork()
	wantCase(t, s, run.Input, c)
	wantRun(t, s, run)
}

func wantCase(t testing.TB, s *store.Store, v plan.Version, want *plan.Case) {
	t.Helper()
	got, err := s.Case(t.Context(), v)
	check(t, err)
	same(t, "case", got, want)
}

// wantRun compares a stored run, logs and all, with what was saved.
func wantRun(t testing.TB, s *store.Store, want *plan.Run) {
	t.Helper()
	got, err := s.Run(t.Context(), want.ID)
	check(t, err)
	got.NodeLog, err = s.Nodes(t.Context(), want.ID, store.Page{})
	check(t, err)
	got.CutLog, err = s.Cuts(t.Context(), want.ID, "", store.Page{})
	check(t, err)
	same(t, "run", got, want)
}

// connect opens a database as another program would, with SQLite's defaults.
func connect(t testing.TB, path string) *sql.DB {
	t.Helper()
	db, err := sql.Open("sqlite", path)
	check(t, err)
	db.SetMaxOpenConns(1)
	t.Cleanup(func() { check(t, db.Close()) })
	return db
}

func execute(t testing.TB, db *sql.DB, statements string) {
	t.Helper()
	_, err := db.ExecContext(t.Context(), statements)
	check(t, err)
}

// query returns the rows of a result, each as its values joined by "|".
func query(t testing.TB, db *sql.DB, statement string) (lines []string) {
	t.Helper()
	rows, err := db.QueryContext(t.Context(), statement)
	check(t, err)
	defer func() { check(t, errors.Join(rows.Err(), rows.Close())) }()
	names, err := rows.Columns()
	check(t, err)
	for rows.Next() {
		fields, values := make([]any, len(names)), make([]string, len(names))
		for i := range fields {
			fields[i] = new(sql.NullString)
		}
		check(t, rows.Scan(fields...))
		for i, field := range fields {
			values[i] = field.(*sql.NullString).String
		}
		lines = append(lines, strings.Join(values, "|"))
	}
	return lines
}

// wantSound checks the file's structure, and that no row has lost its owner.
func wantSound(t testing.TB, path string) {
	t.Helper()
	db := connect(t, path)
	same(t, "integrity", query(t, db, "PRAGMA integrity_check"), []string{"ok"})
	same(t, "broken references", query(t, db, "PRAGMA foreign_key_check"), nil)
	same(t, "cases without a version", query(t, db, "SELECT name FROM cases WHERE id NOT IN (SELECT case_id FROM versions)"), nil)
}

// snapshot returns the content of each file in a folder, by name.
func snapshot(t testing.TB, dir string) map[string]string {
	t.Helper()
	entries, err := os.ReadDir(dir)
	check(t, err)
	files := make(map[string]string)
	for _, entry := range entries {
		content, err := os.ReadFile(filepath.Join(dir, entry.Name()))
		check(t, err)
		files[entry.Name()] = string(content)
	}
	return files
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func same[T any](t testing.TB, what string, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) { // far quicker than a diff
		t.Errorf("%s (-want +got):\n%s", what, cmp.Diff(want, got))
	}
}

// wantError checks an error's cause, and that its message has certain words.
func wantError(t testing.TB, err, cause error, words ...string) {
	t.Helper()
	if err == nil || cause != nil && !errors.Is(err, cause) {
		t.Fatalf("got error %v, want %v", err, cause)
	}
	for _, word := range words {
		if !strings.Contains(err.Error(), word) {
			t.Errorf("got message %q, want %q in it", err, word)
		}
	}
}
