package expansion_test

import (
	"math"
	"testing"
	"time"

	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/expansion/expansiontest"
	"github.com/capplan/capplan/solver/plan"
)

func eachCandidate(change func(*expansion.Candidate)) func(*expansion.Case) {
	return func(c *expansion.Case) {
		for k := range c.Candidates {
			change(&c.Candidates[k])
		}
	}
}

// Figures that are valid but far apart strain every tolerance. Each solve must still end
// with a proof, and with a plan that passes its check.
func TestExtremeFiguresAreStillProven(t *testing.T) {
	extremes := map[string]func(*expansion.Case){
		"dear unserved load": func(c *expansion.Case) { c.UnservedCost = 1e8 },
		"free unserved load": func(c *expansion.Case) { c.UnservedCost = 1e-3 },
		"steep discount":     func(c *expansion.Case) { c.DiscountRate = 0.5 },
		"no CO2":             func(c *expansion.Case) { c.CO2Cap = plan.Some(0) },
		"poor storage":       func(c *expansion.Case) { c.StorageEfficiency = plan.Some(0.01) },
		"free plant":         eachCandidate(func(k *expansion.Candidate) { k.CapitalCostPerMW, k.FOMPerMW = 0, 0 }),
		"dear plant":         eachCandidate(func(k *expansion.Candidate) { k.CapitalCostPerMW *= 1e4 }),
		"huge units":         eachCandidate(func(k *expansion.Candidate) { k.UnitMW.Value *= 300 }),
		"tiny units":         eachCandidate(func(k *expansion.Candidate) { k.UnitMW.Value /= 3000 }),
	}
	for name, change := range extremes {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			for seed := range seeds(20) {
				c := expansiontest.Small(seed)
				change(c)
				options := expansion.DefaultOptions()
				options.Gap, options.TimeLimit = 1e-5, time.Minute
				r, err := expansion.Solve(t.Context(), c, options)
				if err != nil {
					t.Fatalf("seed %d: %v", seed, err)
				}
				if r.Status != plan.Optimal && r.Status != plan.Infeasible || math.IsNaN(r.ExpectedCost.Value) {
					t.Errorf("seed %d: it ended %s at a gap of %v", seed, r.Status, r.Gap.Value)
				}
			}
		})
	}
}
