package dispatch

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/capplan/capplan/solver/expansion/internal/simplex"
)

// randomYear has round figures, so that ties between costs and between demand and
// capacity are common.
func randomYear(random *rand.Rand) *Year {
	round := func(most int, unit float64) float64 { return float64(random.IntN(most+1)) * unit }
	rows := 1 + random.IntN(24)
	weather := &Weather{Profiles: make([][]float64, 2)}
	for range rows {
		weather.Load = append(weather.Load, round(12, 10))
		weather.Weight = append(weather.Weight, 24/float64(rows))
		for i := range weather.Profiles {
			weather.Profiles[i] = append(weather.Profiles[i], round(4, 0.25))
		}
	}
	y := &Year{Weathers: []*Weather{weather}, LoadScale: 1, UnservedCost: 20 + round(1, 500), Efficiency: 1 - round(2, 0.25)}
	y.Limits = []Limit{{round(9, 200), math.Inf(1)}, {-round(9, 100), 2}}[:random.IntN(3)]
	for range 1 + random.IntN(7) {
		plant := Plant{MW: round(4, 10), Profile: NoProfile, EnergyLimit: math.Inf(1)}
		if random.IntN(4) == 0 {
			plant.StorageHours = 1 + round(3, 1)
			y.Plants = append(y.Plants, plant)
			continue
		}
		plant.Cost, plant.Profile = round(6, 5), max(NoProfile, random.IntN(5)-3)
		if random.IntN(3) == 0 {
			plant.EnergyLimit = round(10, 30)
		}
		if random.IntN(3) == 0 { // a reservoir, so that pools are common
			y.Plants = append(y.Plants, Plant{MW: plant.MW, Profile: NoProfile, EnergyLimit: round(10, 30)})
			continue
		}
		for i, perMWh := range []float64{round(2, 1), -min(plant.Cost/2, round(2, 1))}[:len(y.Limits)] {
			if perMWh != 0 {
				plant.Uses = append(plant.Uses, Use{i, perMWh})
			}
		}
		y.Plants = append(y.Plants, plant)
	}
	return y
}

func randomUnits(random *rand.Rand, y *Year) (units []float64) {
	for range y.Plants {
		units = append(units, float64(random.IntN(5))/2)
	}
	return units
}

// linearProgram returns the cost of the dispatch with a column for each plant and hour.
func linearProgram(y *Year, units []float64) float64 {
	var cost, hi []float64
	term := func(column int32, value float64) simplex.Term { return simplex.Term{Index: column, Value: value} }
	column := func(price, most float64) int32 {
		cost, hi = append(cost, price), append(hi, most)
		return int32(len(cost) - 1)
	}
	var power, energy float64
	for g, plant := range y.Plants {
		if plant.StorageHours > 0 {
			power += units[g] * plant.MW
			energy += units[g] * plant.MW * plant.StorageHours
		}
	}
	weather := y.Weathers[0]
	balances, levels := make([][]simplex.Term, len(weather.Load)), make([][]simplex.Term, len(weather.Load))
	own, shared := make([][]simplex.Term, len(y.Plants)), make([][]simplex.Term, len(y.Limits))
	var level []simplex.Term
	for row, w := range weather.Weight {
		charge, discharge := column(0, power), column(0, power)
		level = append(level, term(charge, y.Efficiency), term(discharge, -1))
		levels[row] = level
		balances[row] = []simplex.Term{term(column(w*y.UnservedCost, 1e3), 1), term(charge, -1), term(discharge, 1)}
		for g, plant := range y.Plants {
			mw := units[g] * plant.MW
			if plant.StorageHours > 0 {
				continue
			} else if plant.Profile != NoProfile {
				mw *= weather.Profiles[plant.Profile][row]
			}
			output := column(w*plant.Cost, mw)
			balances[row] = append(balances[row], term(output, 1))
			own[g] = append(own[g], term(output, w))
			for _, use := range plant.Uses {
				shared[use.Limit] = append(shared[use.Limit], term(output, w*use.PerMWh))
			}
		}
	}
	for i, limit := range y.Limits {
		if !math.IsInf(limit.Penalty, 1) {
			shared[i] = append(shared[i], term(column(limit.Penalty, 1e4), -1))
		}
	}
	lp := simplex.New(cost, make([]float64, len(cost)), hi)
	for row, load := range weather.Load {
		lp.AddRow(balances[row], load, load)
		lp.AddRow(levels[row], 0, energy)
	}
	for g, plant := range y.Plants {
		if !math.IsInf(plant.EnergyLimit, 1) {
			lp.AddRow(own[g], 0, units[g]*plant.EnergyLimit)
		}
	}
	for i, limit := range y.Limits {
		lp.AddRow(shared[i], math.Inf(-1), limit.Amount)
	}
	if lp.Solve(math.Inf(1), 10_000) != simplex.Optimal {
		return math.NaN()
	}
	return lp.Objective()
}

func (p Plane) at(units []float64) float64 {
	value := p.Constant
	for g, saving := range p.Savings {
		value -= saving * units[g]
	}
	return value
}

func isNear(a, b float64) bool { return math.Abs(a-b) <= 1e-5+1e-8*math.Abs(b) }

func TestCostMatchesALinearProgramAndNoPlaneExceedsIt(t *testing.T) {
	var d Dispatcher
	for seed := range uint64(1000) {
		random := rand.New(rand.NewPCG(seed, 1))
		y := randomYear(random)
		var prices Prices
		var planes []Plane
		for range 3 {
			units := randomUnits(random, y)
			want := linearProgram(y, units)
			cost, plane := d.Cost(y, units, &prices, 1e-10)
			if !isNear(cost, want) || !isNear(plane.at(units), want) {
				t.Fatalf("seed %d: cost %v and plane %v, want %v", seed, cost, plane.at(units), want)
			}
			for _, earlier := range planes {
				if earlier.at(units) > want+1e-5 {
					t.Fatalf("seed %d: a plane gives %v for a fleet that costs %v", seed, earlier.at(units), want)
				}
			}
			planes = append(planes, plane)
		}
	}
}

func TestHoursAreFeasibleAndAddUpToTheYear(t *testing.T) {
	var d Dispatcher
	for seed := range uint64(1000) {
		random := rand.New(rand.NewPCG(seed, 2))
		y := randomYear(random)
		units, weather := randomUnits(random, y), y.Weathers[0]
		year := d.Output(y, weather, units)
		hourly := d.Hourly(y, weather, units, 0, len(weather.Load))
		for g, plant := range y.Plants {
			if year.MWh[g] > units[g]*plant.EnergyLimit+1e-6 {
				t.Fatalf("seed %d: plant %d gives %v MWh, beyond its limit", seed, g, year.MWh[g])
			}
		}
		level := 0.0
		for row, load := range weather.Load {
			flow := hourly.StorageMW[row]
			supply := flow + hourly.UnservedMW[row]
			for g := range y.Plants {
				supply += hourly.OutputMW[g][row]
				year.MWh[g] -= weather.Weight[row] * hourly.OutputMW[g][row]
			}
			level -= max(flow, flow*y.Efficiency)
			if !isNear(supply, load) || level < -1e-6 || math.Abs(flow) > d.store.power+1e-6 {
				t.Fatalf("seed %d, row %d: supply %v for a load of %v, flow %v, level %v", seed, row, supply, load, flow, level)
			}
		}
		for g, plant := range y.Plants {
			missed := 0.0 // by its pool, which the hours share out in another way
			for other := range y.Plants {
				if compareKinds(&plant, &y.Plants[other]) == 0 && y.Plants[other].StorageHours == 0 {
					missed += year.MWh[other]
				}
			}
			if !isNear(missed, 0) {
				t.Fatalf("seed %d: the hours of plant %d miss its year by %v MWh", seed, g, missed)
			}
		}
	}
}
