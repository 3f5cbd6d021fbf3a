package milp_test

import (
	"fmt"
	"strings"

	"github.com/capplan/capplan/solver/milp"
	"github.com/capplan/capplan/solver/plan/plantest"
)

func ExampleNew() {
	model, err := milp.New(plantest.Harbour(), "")
	if err != nil {
		panic(err)
	}
	var file strings.Builder
	if err := model.WriteLP(&file); err != nil {
		panic(err)
	}
	for line := range strings.Lines(file.String()) {
		if isSection := 'A' <= line[0] && line[0] <= 'Z'; isSection {
			fmt.Print(line)
		}
	}
	// Output:
	// Minimize
	// Subject To
	// Bounds
	// Generals
	// End
}
