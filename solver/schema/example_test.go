package schema_test

import (
	"errors"
	"fmt"

	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/plan/plantest"
	"github.com/capplan/capplan/solver/schema"
)

// A reader fills in a case of any model through its schema alone.
func ExampleModel() {
	c := plan.Model.New()
	bands := plan.Model.Sheet("Load bands")
	bands.Rows.Resize(c, 1)
	err := errors.Join(
		bands.Column("name").Set(c, 0, schema.Value{Text: "Base"}),
		bands.Column("Duration").Set(c, 0, schema.Number(9000)))
	if err != nil {
		panic(err)
	}
	invalid, _ := errors.AsType[*schema.InvalidError](c.Validate())
	fmt.Println(invalid.Faults[0])
	// Output: Bands, band "Base": hours is 9000 but must be above 0 and at most 8784
}

func ExampleSheet_Table() {
	table := plan.Model.Sheet("Plants").Table(plantest.Harbour())
	for row := range table.Rows {
		for i, column := range table.Columns[2:6] {
			fmt.Printf("%s (%s): %q\n", column.Label(), column.Unit.In("USD"), row[2+i])
		}
	}
	// Output:
	// capacity (MW): "15"
	// availability (0 to 1): ""
	// heat rate (fuel per MWh): "10"
	// fuel price (USD per unit of fuel): "2"
}

func ExampleApply() {
	before := plantest.Harbour()
	edit, err := plan.Model.ParseEdit("plants[fuel=gas].fuel_price*=1.1")
	if err != nil {
		panic(err)
	}
	after, err := schema.Apply(before, edit)
	if err != nil {
		panic(err)
	}
	for _, change := range schema.Diff(before, after) {
		fmt.Println(change.Column.Label(), "of", change.Name, "from", change.Old, "to", change.New)
	}
	// Output: fuel price of Quay from 2 to 2.2
}

func ExampleHash() {
	typed, calculated := plantest.Harbour(), plantest.Harbour()
	typed.CO2Price, calculated.CO2Price = 3.3, 3.3000000000000003
	fmt.Println(schema.Hash(typed, plan.Model.Sheets...) == calculated.Hash())
	// Output: true
}

func ExampleScaleProbabilities() {
	chances := []float64{0.333, 0.333, 0.333}
	sum, ok := schema.ScaleProbabilities(len(chances), func(i int) *float64 { return &chances[i] })
	fmt.Printf("%.3f %v %.6f\n", sum, ok, chances[0])
	// Output: 0.999 true 0.333333
}
