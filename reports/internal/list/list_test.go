package list_test

import (
	"fmt"

	"github.com/capplan/capplan/reports/internal/list"
)

func ExampleFew() {
	plants := []string{"Quay", "Dock", "Pier", "Mole"}
	fmt.Println(list.Few(plants, 3, "other plant"))
	fmt.Println(list.Few(plants, 4, "other plant"))
	// Output:
	// Quay, Dock and 2 other plants
	// Quay, Dock, Pier and Mole
}

func ExampleGroupBy() {
	groups := list.GroupBy([]string{"Gas", "Coal", "Wind", "Hydro"}, func(fuel string) int { return len(fuel) })
	fmt.Println(groups)
	fmt.Println(list.LargestFirst(groups, func(group []string) int { return len(group) }))
	// Output:
	// [[Gas] [Coal Wind] [Hydro]]
	// [[Coal Wind] [Gas] [Hydro]]
}
