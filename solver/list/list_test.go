package list_test

import (
	"fmt"
	"strings"

	"github.com/capplan/capplan/solver/list"
)

func Example() {
	fuels := []string{"Gas", "Coal", "Gas", "Wind"}
	isLong := func(fuel string) bool { return len(fuel) > 3 }
	fmt.Println(list.Map(list.Unique(fuels), strings.ToUpper))
	fmt.Println(list.Where(fuels, isLong), list.Find(fuels, isLong), list.Count(fuels, isLong))
	fmt.Println(list.Sum(fuels, func(fuel string) int { return len(fuel) }))
	fmt.Println(list.Map([]string{}, strings.ToUpper) != nil)
	// Output:
	// [GAS COAL WIND]
	// [Coal Wind] Coal 2
	// 14
	// true
}

func ExampleGroupBy() {
	groups := list.GroupBy([]string{"Gas", "Coal", "Wind", "Hydro"}, func(fuel string) int { return len(fuel) })
	fmt.Println(groups)
	fmt.Println(list.LargestFirst(groups, func(group []string) int { return len(group) }))
	// Output:
	// [[Gas] [Coal Wind] [Hydro]]
	// [[Coal Wind] [Gas] [Hydro]]
}
