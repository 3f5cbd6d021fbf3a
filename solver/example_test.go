package solver_test

import (
	"context"
	"fmt"

	"github.com/capplan/capplan/solver"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/plan/plantest"
)

func ExampleSolve() {
	result, err := solver.Solve(context.Background(), plantest.Harbour(), plan.DefaultOptions())
	if err != nil {
		panic(err)
	}
	fmt.Println(result.Status, result.ExpectedCost.Value, result.Dispatch)
	// Output: optimal 45250 [{Quay Peak 15}]
}

func ExampleVerify() {
	c := plantest.Harbour()
	result, _ := solver.Solve(context.Background(), c, plan.DefaultOptions())
	fmt.Println("holds:", solver.Verify(c, result) == nil)
	result.Dispatch[0].MW = 16
	fmt.Println("holds:", solver.Verify(c, result) == nil)
	// Output:
	// holds: true
	// holds: false
}

func ExamplePrice() {
	result, broken, err := solver.Price(plantest.Harbour(), []plan.Dispatch{{Plant: "Quay", Band: "Peak", MW: 10}})
	if err != nil {
		panic(err)
	}
	fmt.Println(result.ExpectedCost.Value, "with", len(broken), "limits broken")
	// Output: 50250 with 0 limits broken
}

func ExampleFormulate() {
	problem := solver.Formulate(plantest.Harbour())
	fmt.Printf("%+v\n", problem.Tenders[0].Options)
	// Output: [{Fixed:500 Variable:6000 Size:0}]
}
