package plan_test

import (
	"fmt"

	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/plan/plantest"
)

func ExampleCase_Validate() {
	c := plantest.Harbour()
	c.Plants[0].Availability = plan.Some(85)
	fmt.Println(c.Validate())
	// Output: Plants, plant "Quay": availability is 85 but must be from 0 to 1; for a percentage, write 85% or 0.85
}

func ExampleCase_Apply() {
	before := plantest.Harbour()
	edit, _ := plan.ParseEdit("demand[Peak]*=1.1")
	after, err := before.Apply(edit)
	if err != nil {
		panic(err)
	}
	for _, change := range plan.Diff(before, after) {
		fmt.Println(change.Column, "in", change.Band, "from", change.Old, "to", change.New)
	}
	// Output:
	// demand_mw in Peak from 10 to 11
	// demand_mw in Peak from 20 to 22
}

func ExampleParseRange() {
	r, err := plan.ParseRange("co2_price=0..100 step 30")
	if err != nil {
		panic(err)
	}
	fmt.Println(r.Values, r.At(30))
	// Output: [0 30 60 90 100] co2_price=30
}
