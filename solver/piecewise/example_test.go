package piecewise_test

import (
	"fmt"

	"github.com/capplan/capplan/solver/piecewise"
)

func ExampleExpect() {
	const mostPieces = 100
	menu, err := piecewise.NewMenu([]piecewise.Option{{Fixed: 500, Variable: 60}}, 20, mostPieces)
	if err != nil {
		panic(err)
	}
	cost, err := piecewise.Expect(&menu, []piecewise.Outcome{{Demand: 10, Probability: 0.5}, {Demand: 20, Probability: 0.5}}, 0, mostPieces)
	if err != nil {
		panic(err)
	}
	fmt.Println(cost.At(0), cost.At(10), cost.At(20))
	// Output: 1400 550 0
}
