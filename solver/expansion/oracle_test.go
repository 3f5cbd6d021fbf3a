package expansion_test

import (
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats/scalar"

	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/expansion/expansiontest"
	"github.com/capplan/capplan/solver/expansion/internal/oracle"
	"github.com/capplan/capplan/solver/plan"
)

var seedFactor = flag.Uint64("more", 1, "try this many times as many seeded cases")

// seeds returns how many cases a test tries.
func seeds(usual uint64) uint64 {
	if testing.Short() {
		return usual / 4
	}
	return usual * *seedFactor
}

// solveExactly returns a verified result at the finest gap that users ask for.
func solveExactly(t *testing.T, c *expansion.Case) *expansion.Result {
	t.Helper()
	options := expansion.DefaultOptions()
	options.Gap = expansion.ExactGap
	r, err := expansion.Solve(t.Context(), c, options)
	if err != nil {
		t.Fatalf("%s: %v", c.Name, err)
	}
	if err := expansion.Verify(c, r); err != nil {
		t.Fatalf("%s: %v", c.Name, err)
	}
	if !r.IsExact() && r.Status != plan.Infeasible {
		t.Fatalf("%s ended %s at a gap of %v", c.Name, r.Status, r.Gap.Value)
	}
	return r
}

// leastCost returns the cost of a result's plan, or infinity if it has none.
func leastCost(r *expansion.Result) float64 { return r.ExpectedCost.Or(math.Inf(1)) }

func isWithin(share, a, b float64) bool {
	return a == b || !math.IsInf(a-b, 0) && scalar.EqualWithinAbsOrRel(a, b, 1e-3, share)
}

func TestOptimumMatchesEveryPlanOfATinyTree(t *testing.T) {
	t.Parallel()
	infeasible := 0
	for seed := range seeds(150) {
		c := expansiontest.Tiny(seed)
		r, want := solveExactly(t, c), oracle.New(c).Optimum(nil)
		if !isWithin(expansion.ExactGap, leastCost(r), want) || max(r.LowerBound.Value, r.RootBound.Value) > want*(1+1e-9)+1e-3 {
			t.Errorf("%s: got %v with bounds %v and %v, want %v", c.Name, leastCost(r), r.RootBound.Value, r.LowerBound.Value, want)
		}
		if r.Status == plan.Infeasible {
			infeasible++
			if len(r.Conflicts) == 0 {
				t.Errorf("%s is infeasible for no reason", c.Name)
			}
		}
	}
	if infeasible == 0 {
		t.Error("no case was infeasible")
	}
}

// checkYears compares each year of a result with a linear program of its hours, and
// its loss of load with every combination of outages. The years must add up.
func checkYears(t *testing.T, c *expansion.Case, r *expansion.Result) {
	t.Helper()
	o, expected := oracle.New(c), 0.0
	for s, future := range c.AllFutures() {
		path, presentValue := o.Path(r.Plan, s), 0.0
		for y, year := range r.Years[s*c.Years():][:c.Years()] {
			if want := o.YearCost(path, s, y); !isWithin(1e-7, year.Cost, want) || !isWithin(1e-12, year.Costs.Total(), year.Cost) {
				t.Errorf("%s, %s, %d: got %v in parts %+v, want %v", c.Name, year.Future, year.Year, year.Cost, year.Costs, want)
			}
			if hours, mwh := o.LossOfLoad(path, s, y); !isWithin(1e-7, year.LOLEHours, hours) || !isWithin(1e-6, year.EUEMWh, mwh) {
				t.Errorf("%s, %s, %d: loses %v h and %v MWh, want %v and %v", c.Name, year.Future, year.Year, year.LOLEHours, year.EUEMWh, hours, mwh)
			}
			if year.CO2 > year.CO2Cap.Or(year.CO2)*(1+1e-7)+1e-3 || !isWithin(1e-9, year.Costs.Unserved, year.UnservedMWh*c.UnservedCost) {
				t.Errorf("%s: the figures of operation do not fit: %+v", c.Name, year)
			}
			presentValue += year.Cost / math.Pow(1+c.DiscountRate, float64(y))
		}
		if !isWithin(1e-12, r.Futures[s].Cost, presentValue) {
			t.Errorf("%s, %s: costs %v, but its years come to %v", c.Name, future.Name, r.Futures[s].Cost, presentValue)
		}
		expected += future.Probability * presentValue
	}
	if !isWithin(1e-12, r.ExpectedCost.Value, expected) {
		t.Errorf("%s: costs %v, but its futures come to %v", c.Name, r.ExpectedCost.Value, expected)
	}
}

func TestBestPlanMatchesALinearProgramOfItsHours(t *testing.T) {
	t.Parallel()
	for seed := range seeds(100) {
		c := expansiontest.Small(seed)
		if r := solveExactly(t, c); r.Status.HasPlan() {
			checkYears(t, c, r)
		}
	}
}

// Best plans shun dear states, such as unserved load beside an idle store, so this
// prices plans that are drawn at random.
func TestAnyPlanMatchesALinearProgramOfItsHours(t *testing.T) {
	t.Parallel()
	for seed := range seeds(200) {
		c := expansiontest.Small(seed)
		c.ReserveMargin, c.Orders = plan.Optional{}, nil
		c.Outlook = slices.DeleteFunc(c.Outlook, func(row expansion.Trend) bool {
			return row.Quantity == expansion.QuantityReserveMargin || row.Quantity == expansion.QuantityCapitalLimit
		})
		for k := range c.Candidates {
			c.Candidates[k].MaxMW, c.Candidates[k].MaxMWAYear = plan.Optional{}, plan.Optional{}
		}
		r, err := expansion.Price(c, randomPlan(c, seed))
		if err != nil {
			t.Fatalf("%s: %v", c.Name, err)
		}
		checkYears(t, c, r)
	}
}

// randomPlan seeds each year's draws by the future that decides then, so that
// futures which cannot be told apart draw the same.
func randomPlan(c *expansion.Case, seed uint64) (p expansion.Plan) {
	for s, future := range c.AllFutures() {
		isClosed := make([]bool, len(c.Plants))
		for year := c.FirstYear; year <= c.LastYear; year++ {
			draw := rand.New(rand.NewPCG(seed, uint64(year<<8+c.Decider(s, year))))
			for _, k := range c.Candidates {
				order := expansion.Order{Future: future.Name, Year: year, Candidate: k.Name, InService: year + k.LeadYears}
				order.MW = c.Plants[0].CapacityMW * draw.Float64()
				if k.UnitMW.Set {
					order.Units = 1 + draw.IntN(2)
					order.MW = float64(order.Units) * k.UnitMW.Value
				}
				if c.CanOrder(&k, year) && draw.IntN(3) == 0 {
					p.Orders = append(p.Orders, order)
				}
			}
			for i, plant := range c.Plants {
				if draw.IntN(4) == 0 && plant.RetireFrom != 0 && year >= plant.RetireFrom && plant.InService(year) && !isClosed[i] {
					isClosed[i] = true
					p.Retirements = append(p.Retirements, expansion.Retirement{Future: future.Name, Year: year, Plant: plant.Name})
				}
			}
		}
	}
	return p
}

// A session that has priced other cases must not let their cuts change an optimum.
func TestASessionCarriesNothingFalseFromCaseToCase(t *testing.T) {
	t.Parallel()
	request := expansion.Request{Options: expansion.DefaultOptions()}
	request.Gap = expansion.ExactGap
	for seed := range seeds(25) {
		session := expansion.NewSession()
		request.Starts = nil
		for name, edit := range nudges {
			c := expansiontest.Tiny(seed)
			edit(c)
			if c.Validate() != nil {
				continue // Other hours may not fit the forecast of energy.
			}
			r, err := session.Solve(t.Context(), c, request)
			if err != nil {
				t.Fatalf("%s with %s: %v", c.Name, name, err)
			}
			if want := oracle.New(c).Optimum(nil); !isWithin(expansion.ExactGap, leastCost(r), want) {
				t.Errorf("%s with %s: got %v, want %v", c.Name, name, leastCost(r), want)
			}
			request.Starts = append(request.Starts, r.Plan)
		}
	}
}

// nudges each change one thing that a dispatch depends on.
var nudges = map[string]func(*expansion.Case){
	"no change":        func(*expansion.Case) {},
	"cheap lost load":  func(c *expansion.Case) { c.UnservedCost /= 4 },
	"a loose cap":      func(c *expansion.Case) { c.CO2Cap.Value *= 3 },
	"a larger plant":   func(c *expansion.Case) { c.Plants[0].CapacityMW *= 2 },
	"more energy":      func(c *expansion.Case) { c.Plants[0].AnnualEnergyLimit.Value *= 2 },
	"a lower rate":     func(c *expansion.Case) { c.Candidates[0].HeatRate.Value /= 2 },
	"a longer store":   func(c *expansion.Case) { c.Candidates[0].StorageHours.Value *= 2 },
	"a wasteful store": func(c *expansion.Case) { c.StorageEfficiency = plan.Some(0.3) },
	"reversed hours":   func(c *expansion.Case) { c.Hours.Load[0], c.Hours.Load[1] = c.Hours.Load[1], c.Hours.Load[0] },
	"another wind": func(c *expansion.Case) {
		for _, profile := range c.Hours.Profiles {
			slices.Reverse(profile.Values)
		}
	},
}
