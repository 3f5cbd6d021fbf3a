package suite_test

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/capplan/capplan/cmd/capplan-bench/internal/subject"
	"github.com/capplan/capplan/cmd/capplan-bench/internal/suite"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
)

// statistics averages, over the cases, what makes one easy or hard.
func statistics(cases []schema.Case) map[string]float64 {
	means := map[string]float64{}
	for _, either := range cases {
		c := either.(*plan.Case)
		add := func(name string, v float64, of int) { means[name] += v / float64(of*len(cases)) }
		var demands, charges []float64
		for j, band := range c.Bands {
			var mw []float64
			for _, level := range band.Levels {
				mw = append(mw, level.DemandMW)
			}
			mean := stat.Mean(mw, nil)
			demands, charges = append(demands, mean), append(charges, c.Candidates[j].FixedCost)
			add("demand", mean, len(c.Bands))
			add("spread of demand", (slices.Max(mw)-slices.Min(mw))/mean, len(c.Bands))
			add("fixed cost", charges[j], len(c.Bands))
			add("cost of new energy", c.Candidates[j].CostPerMWh, len(c.Bands))
		}
		for _, p := range c.Plants {
			add("fleet's share of demand", p.HourlyFuelLimit.Value/p.HeatRate.Value/stat.Mean(demands, nil), len(c.Bands))
			add("cost of old energy", p.HeatRate.Value*p.FuelPrice.Value, len(c.Plants))
		}
		add("1 + correlation of fixed cost with demand", 1+stat.Correlation(demands, charges, nil), 1)
	}
	return means
}

func names(cases []schema.Case) (names []string) {
	for _, c := range cases {
		names = append(names, subject.Name(c))
	}
	slices.Sort(names)
	return names
}

func TestFreshCasesResembleTheReferenceOnes(t *testing.T) {
	const shared = "../../../../../shared/cases"
	if _, err := os.Stat(shared); err != nil {
		t.Skip("needs the reference cases in ../shared, beside the repository")
	}
	for _, shape := range []string{"grid", "hard", "large"} {
		generate := suite.Shapes[shape]
		reference, err := suite.Read(filepath.Join(shared, shape))
		if err != nil {
			t.Fatal(err)
		}
		if got, want := names(generate(1)), names(reference); !slices.Equal(got, want) {
			t.Errorf("got the cases %v, want %v", got, want)
		}
		fresh := statistics(slices.Concat(generate(1), generate(2), generate(3)))
		for name, want := range statistics(reference) {
			if t.Logf("%s: %s is %.4g, against %.4g", shape, name, fresh[name], want); math.Abs(fresh[name]/want-1) > 0.12 {
				t.Errorf("%s: %s is too far off", shape, name)
			}
		}
	}
}

func TestRandomCasesUseEveryColumn(t *testing.T) {
	used := map[string]bool{}
	note := func(feature string, present bool) { used[feature] = used[feature] || present }
	for seed := range uint64(80) {
		c := suite.Random(seed + 1)
		note("joint scenarios", c.Joint())
		note("co2_price", c.CO2Price > 0)
		note("fleet_co2_cap_t", c.FleetCO2Cap.Set)
		for _, p := range c.Plants {
			note("availability", p.Availability.Set)
			note("hourly_fuel_limit", p.HourlyFuelLimit.Set)
			note("annual_fuel_limit", p.AnnualFuelLimit.Set)
			note("annual_energy_limit_mwh", p.AnnualEnergyLimit.Set)
			note("a barred band", !p.Serves(0))
		}
		for _, f := range c.Fuels {
			note("annual_limit", f.AnnualLimit.Set)
			note("annual_minimum", f.AnnualMinimum.Set)
		}
		note("max_build_probability", c.Bands[0].MaxBuildProbability.Set)
		note("unit_mw", c.Candidates[0].UnitMW.Set)
	}
	for feature, present := range used {
		if !present {
			t.Errorf("no case has %s", feature)
		}
	}
	if !used["annual_limit"] {
		t.Error("no case limits a fuel")
	}
}
