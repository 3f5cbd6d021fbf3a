package words_test

import (
	"fmt"

	"github.com/capplan/capplan/solver/words"
)

func ExampleCount() {
	fmt.Println(words.Capitalize(words.List([]string{"énergie", words.Count(1, "band"), words.Count(1200, "node")})))
	// Output: Énergie, 1 band and 1,200 nodes
}

func ExampleDuration() {
	for _, seconds := range []float64{0.000421, 0.25, 0.9999, 3.14, 59.99, 125} {
		fmt.Println(words.Duration(seconds))
	}
	// Output:
	// 0.42 ms
	// 250 ms
	// 1.0 s
	// 3.1 s
	// 1 min 0 s
	// 2 min 5 s
}

func ExampleSuggest() {
	plants := []string{"Quay", "Harbour"}
	fmt.Println(words.Suggest("harbor", plants))
	fmt.Println(words.Suggest("Qauy", plants))
	fmt.Println(words.Suggest("Mill", plants))
	// Output:
	// did you mean "Harbour"?
	// did you mean "Quay"?
	// choose from "Harbour", "Quay"
}

func ExampleFold() {
	fmt.Println(words.Fold("Gas_Turbine ２"), words.Fold("Unit 1 11"))
	// Output: gasturbine2 unit1 11
}

func ExampleFew() {
	plants := []string{"Quay", "Dock", "Pier", "Mole"}
	fmt.Println(words.Few(plants, 3, "other plant"))
	fmt.Println(words.Few(plants, 4, "other plant"))
	// Output:
	// Quay, Dock and 2 other plants
	// Quay, Dock, Pier and Mole
}
