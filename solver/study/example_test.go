package study_test

import (
	"context"
	"fmt"

	"github.com/capplan/capplan/solver"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/plan/plantest"
	"github.com/capplan/capplan/solver/study"
)

func solvedHarbour(change func(*plan.Case)) study.BridgeEnd {
	c := plantest.Harbour()
	change(c)
	result, err := solver.Solve(context.Background(), c, plan.DefaultOptions())
	if err != nil {
		panic(err)
	}
	return study.BridgeEnd{Case: c, Result: result}
}

func ExampleNewBridge() {
	first := solvedHarbour(func(*plan.Case) {})
	last := solvedHarbour(func(c *plan.Case) { c.Plants[0].FuelPrice, c.Candidates[0].FixedCost = plan.Some(2.5), 700 })
	bridge, err := study.NewBridge(context.Background(), first, last, study.BridgeOptions{})
	if err != nil {
		panic(err)
	}
	for _, cause := range bridge.Causes {
		fmt.Printf("%s %+.0f\n", cause.Groups, cause.Amount)
	}
	// Output:
	// [fuel prices] +7500
	// [candidates] +100
}

func ExampleAssess() {
	run := solvedHarbour(func(*plan.Case) {})
	assessment, err := study.Assess(context.Background(), run.Case, run.Result, study.AssessOptions{})
	if err != nil {
		panic(err)
	}
	fmt.Printf("knowing demand would save %.0f\n", assessment.EVPI.Value.Value)
	// Output: knowing demand would save 5000
}

func ExampleHindsight() {
	old, now := solvedHarbour(func(*plan.Case) {}), plantest.Harbour()
	now.Bands[0].Levels = []plan.Level{{DemandMW: 10, Probability: 1}}
	hindsight, err := study.Hindsight(context.Background(), old.Case, old.Result, now, 0)
	if err != nil {
		panic(err)
	}
	fmt.Printf("committing 15 MW for a demand of 10 wasted %.0f\n", hindsight.Regret.Value.Value)
	// Output: committing 15 MW for a demand of 10 wasted 10000
}

func ExampleSweep() {
	c := plantest.Harbour()
	capacity, _ := plan.ParseRange("plants[Quay].capacity_mw=12..24 step 3")
	s, err := study.NewStudy(c, study.Design{Ranges: []plan.Range{capacity}, Precision: 0.1})
	if err != nil {
		panic(err)
	}
	if err := study.Sweep(context.Background(), c, s, func([]plan.Point) error { return nil }, nil); err != nil {
		panic(err)
	}
	for _, flip := range s.BreakEvens() {
		fmt.Println("new plant is no longer needed between", flip.Below.Value, "and", flip.Above.Value, "MW")
	}
	// Output: new plant is no longer needed between 19.9 and 20 MW
}
