package expansion_test

import (
	"context"
	"fmt"
	"log"

	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/plan"
)

// miningTown has one plant, and learns in 2028 whether a mine will raise its peak in 2029.
func miningTown() *expansion.Case {
	peak := func(future string, in2029 float64) expansion.Trend {
		figures := []expansion.Figure{{Year: 2027, Value: 100}, {Year: 2028, Value: 120}, {Year: 2029, Value: in2029}}
		return expansion.Trend{Future: future, Quantity: expansion.QuantityPeakMW, Figures: figures}
	}
	return &expansion.Case{
		FirstYear: 2027, LastYear: 2029, UnservedCost: 5000, ReserveMargin: plan.Some(0),
		Plants: []expansion.Plant{{Name: "Old", CapacityMW: 100, Technology: expansion.Technology{VOMPerMWh: 50}}},
		Candidates: []expansion.Candidate{{
			Name: "Engine", UnitMW: plan.Some(30), LeadYears: 1, CapitalCostPerMW: 1e6, LifeYears: 20,
			Technology: expansion.Technology{VOMPerMWh: 50},
		}},
		Futures: []expansion.Future{{Name: "Quiet", Probability: 0.5}, {Name: "Mine", Probability: 0.5, KnownIn: 2028}},
		Outlook: []expansion.Trend{peak("Quiet", 120), peak("Mine", 180)},
		Hours:   expansion.Hours{Load: []float64{1, 0.5}},
	}
}

func ExampleSolve() {
	c := miningTown()
	result, err := expansion.Solve(context.Background(), c, expansion.DefaultOptions())
	if err != nil {
		log.Fatal(err)
	}
	for _, order := range result.Orders {
		fmt.Printf("%s, %d: %d × %s\n", order.Future, order.Year, order.Units, order.Candidate)
	}
	fmt.Printf("%.0f, exact: %t, verified: %t\n", result.ExpectedCost.Value, result.IsExact(), expansion.Verify(c, result) == nil)
	// Output:
	// Quiet, 2027: 1 × Engine
	// Mine, 2027: 1 × Engine
	// Mine, 2028: 2 × Engine
	// 126045000, exact: true, verified: true
}

func ExamplePrice() {
	// This plan orders for the mine a year before anyone can know of it.
	_, err := expansion.Price(miningTown(), expansion.Plan{Orders: []expansion.Order{
		{Future: "Quiet", Year: 2027, Candidate: "Engine", Units: 1, MW: 30, InService: 2028},
		{Future: "Mine", Year: 2027, Candidate: "Engine", Units: 3, MW: 90, InService: 2028},
	}})
	fmt.Println(err)
	// Output: in 2027 of "Mine", the decisions differ from those of "Quiet", which it cannot yet be told from
}

func ExampleSession_Solve() {
	// What would it cost to be ready for the mine without waiting for the news?
	request := expansion.Request{
		Options:      expansion.DefaultOptions(),
		Restrictions: []expansion.Restriction{{Candidate: "Engine", From: 2028, To: 2028, Max: plan.Some(0)}},
	}
	result, err := expansion.NewSession().Solve(context.Background(), miningTown(), request)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.0f\n", result.ExpectedCost.Value)
	// Output: 130545000
}

func ExampleHardestWeek() {
	week, err := expansion.HardestWeek(miningTown(), expansion.Plan{}, "Mine", 2029)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(week.DemandMW, week.UnservedMW)
	// Output: [180 90] [80 0]
}
