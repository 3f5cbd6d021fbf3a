package demand_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/capplan/capplan/importer/demand"
)

// exampleHistory reads a year of 80 MW, with 120 MW and some wind in one hour of each day.
func exampleHistory(options demand.ReadOptions) *demand.History {
	text := []byte("Hour,Load (MW),Wind (MW)\n")
	for hour := range 8760 {
		text = fmt.Appendf(text, "%d,%d,%d\n", hour+1, 80+40*(hour%24/23), 30*(hour%24/23))
	}
	folder, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	path := filepath.Join(folder, "load-2023.csv")
	_ = os.WriteFile(path, text, 0o600) // Read reports a file that is missing.
	history, err := demand.Read(context.Background(), []string{path}, options)
	_ = os.RemoveAll(folder)
	if err != nil {
		log.Fatal(err)
	}
	return history
}

func ExampleBuild() {
	model, err := demand.Build(exampleHistory(demand.ReadOptions{}), demand.BuildOptions{Bands: 2})
	if err != nil {
		log.Fatal(err)
	}
	for j, band := range model.Bands {
		fmt.Println(model.Scenarios[0].DemandMW[j], "MW for", band.Hours, "hours")
	}
	// Output:
	// 80 MW for 8760 hours
	// 40 MW for 365 hours
}

func ExampleBuildWeathers() {
	history := exampleHistory(demand.ReadOptions{Outputs: []demand.Output{{Profile: "wind", Column: "Wind", CapacityMW: 50}}})
	weathers, err := demand.BuildWeathers(history, false)
	if err != nil {
		log.Fatal(err)
	}
	hours := weathers.Hours
	fmt.Println(hours.Weather[23], hours.Load[22:24], hours.Profiles[0].Values[22:24])
	// Output: 2023 [80 120] [0 0.6]
}
