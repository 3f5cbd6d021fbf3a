package store_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"

	"github.com/capplan/capplan/solver"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/store"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// scratchStore opens a new database, which done closes and deletes.
func scratchStore() (db *store.Store, done func()) {
	dir := must(os.MkdirTemp("", "example"))
	db = must(store.Open(context.Background(), filepath.Join(dir, "capplan.db")))
	return db, func() {
		_ = db.Close()
		_ = os.RemoveAll(dir)
	}
}

func island() *plan.Case {
	return &plan.Case{
		Name:       "Island",
		Plants:     []plan.Plant{{Name: "Hydro", CapacityMW: plan.Some(100), VOMPerMWh: 2}},
		Bands:      []plan.Band{{Name: "Base", Hours: 1000, Levels: []plan.Level{{DemandMW: 80, Probability: 1}}}},
		Candidates: []plan.Candidate{{Name: "Diesel", FixedCost: 1e6, CostPerMWh: 200}},
	}
}

// A case is stored, solved and read back.
func Example() {
	ctx := context.Background()
	db, done := scratchStore()
	defer done()

	version, _, err := db.Import(ctx, island(), plan.Version{Note: "first round"})
	if err != nil {
		panic(err)
	}
	result := must(solver.Solve(ctx, must(db.Case(ctx, version)), plan.DefaultOptions()))
	if err := db.SaveRun(ctx, &plan.Run{Input: version, Result: *result}); err != nil {
		panic(err)
	}

	run := must(db.LatestRun(ctx, version))
	fmt.Printf("run %d of %s: %s, %.0f\n", run.ID, run.Input.Case, run.Status, run.ExpectedCost.Value)
	// Output: run 1 of Island: optimal, 160000
}

// Only new content makes a new version.
func ExampleStore_Save() {
	db, done := scratchStore()
	defer done()

	for _, co2Price := range []float64{0, 0, 50} {
		c := island()
		c.CO2Price = co2Price
		version, created, err := db.Save(context.Background(), store.Entry{Case: c})
		fmt.Println(version.Number, created, err)
	}
	// Output:
	// 1 true <nil>
	// 1 false <nil>
	// 2 true <nil>
}
