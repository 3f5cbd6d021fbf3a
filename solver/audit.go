package solver

import (
	"fmt"
	"math"

	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/piecewise"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
)

// rounding is the relative difference that two computations of one figure may show.
const rounding = 1e-9

// account is everything that follows from a plan's decisions, worked out from
// the case by arithmetic alone, and every rule that those decisions break.
type account struct {
	*plan.Case
	costs            plan.Costs
	bands            []plan.BandResult
	limits           []plan.LimitUse
	buildProbability float64
	broken           []plan.LimitUse // each is among the faults too
	faults           []error
}

// output is a row of the dispatch, with its names looked up.
type output struct {
	band int
	mw   float64
}

func audit(c *plan.Case, dispatch []plan.Dispatch, builds []plan.Build) *account {
	a := &account{Case: c, bands: make([]plan.BandResult, len(c.Bands))}
	for j, band := range c.Bands {
		a.bands[j].Band = band.Name
	}
	byPlant := a.addDispatch(dispatch)
	a.addBuilds(builds)
	a.addLimits(byPlant)
	return a
}

func (a *account) faultf(format string, args ...any) {
	a.faults = append(a.faults, fmt.Errorf(format, args...))
}

// addDispatch prices the fleet's output, and returns it by plant.
func (a *account) addDispatch(dispatch []plan.Dispatch) [][]output {
	plants := list.Positions(a.Plants, func(p plan.Plant) string { return p.Name })
	bands := list.Positions(a.Bands, func(b plan.Band) string { return b.Name })
	byPlant := make([][]output, len(a.Plants))
	for _, d := range dispatch {
		i, isPlant := plants[d.Plant]
		j, isBand := bands[d.Band]
		if !isPlant || !isBand || !a.Plants[i].Serves(j) || !(d.MW >= 0) {
			a.faultf("plant %q cannot give %v MW to band %q", d.Plant, d.MW, d.Band)
			continue
		}
		byPlant[i] = append(byPlant[i], output{j, d.MW})

		p := &a.Plants[i]
		energy := d.MW * a.Bands[j].Hours
		fuel := energy * p.HeatRateIn(j)
		a.costs.FleetFuel += fuel * p.FuelPrice.Or(0)
		a.costs.FleetVOM += energy * p.VOMPerMWh
		a.costs.FleetCO2 += fuel * p.CO2PerFuel * a.CO2Price
		a.bands[j].CoveredMW += d.MW
	}
	return byPlant
}

// addBuilds prices the new plant, and checks that it meets each level of demand.
// The builds come in the order of bands and levels.
func (a *account) addBuilds(builds []plan.Build) {
	candidates := list.Positions(a.Candidates, func(c plan.Candidate) string { return c.Name })
	builtIn := make([]bool, len(a.Scenarios))
	noBuild := 1.0
	for j := range a.Bands {
		band := &a.bands[j]
		for l := range levelCount(a.Case, j) {
			demand, supply, built := level(a.Case, j, l), band.CoveredMW, false
			for ; len(builds) > 0 && builds[0].Level == l && builds[0].Band == band.Band; builds = builds[1:] {
				a.addBuild(&builds[0], j, &demand, candidates)
				supply, built = supply+builds[0].MW, true
			}
			if !piecewise.Covers(supply, demand.DemandMW) {
				a.faultf("band %q gets %v MW when its demand is %v MW", band.Band, supply, demand.DemandMW)
			}
			if built {
				band.BuildProbability += demand.Probability
			}
			if built && a.Joint() {
				builtIn[l] = true
			}
		}
		band.BuildProbability = certainWithinRounding(band.BuildProbability)
		noBuild *= 1 - band.BuildProbability
	}
	if len(builds) > 0 {
		a.faultf("a build of %q is for level %d of band %q, which the case does not have at that place", builds[0].Candidate, builds[0].Level, builds[0].Band)
	}

	if !a.Joint() {
		a.buildProbability = 1 - noBuild
	}
	for s, built := range builtIn {
		if built {
			a.buildProbability = certainWithinRounding(a.buildProbability + a.Scenarios[s].Probability)
		}
	}
}

func certainWithinRounding(probability float64) float64 {
	if probability > 1-schema.ProbabilityTolerance {
		return 1
	}
	return probability
}

func (a *account) addBuild(b *plan.Build, j int, demand *plan.Level, candidates map[string]int) {
	k, isKnown := candidates[b.Candidate]
	if !isKnown || !a.Candidates[k].OfferedIn(b.Band) {
		a.faultf("candidate %q is not on offer for band %q", b.Candidate, b.Band)
		return
	}
	c, units, hours := &a.Candidates[k], float64(b.Units), a.Bands[j].Hours
	if b.Units < 1 || !(b.MW >= 0) || c.UnitMW.Set && !piecewise.Covers(units*c.UnitMW.Value, b.MW) {
		a.faultf("%d units of %q cannot give %v MW to band %q", b.Units, b.Candidate, b.MW, b.Band)
	}
	if b.DemandMW != demand.DemandMW || b.Probability != demand.Probability || b.Scenario != demand.Scenario {
		a.faultf("a build of %q for band %q names a scenario, demand or probability that the case does not have", b.Candidate, b.Band)
	}
	cost := units*c.FixedCost + b.MW*c.YearlyCostPerMW(hours, a.CO2Price)
	if !agree(b.Cost, cost) {
		a.faultf("a build of %q for band %q is said to cost %v, but costs %v", b.Candidate, b.Band, b.Cost, cost)
	}

	mw := demand.Probability * b.MW
	a.costs.NewFixed += demand.Probability * units * c.FixedCost
	a.costs.NewCapacity += mw * c.CostPerMW
	a.costs.NewEnergy += mw * hours * c.CostPerMWh
	a.costs.NewCO2 += mw * hours * c.CO2PerMWh * a.CO2Price
	a.bands[j].ExpectedNewMW += mw
	a.bands[j].ExpectedNewCost += demand.Probability * cost
}

// addLimits measures the use of each limit. A limit may be missed by as much
// output as counts as no shortfall.
func (a *account) addLimits(byPlant [][]output) {
	limits := outputLimits(a.Case)
	a.limits = make([]plan.LimitUse, 0, len(limits))
	for _, l := range limits {
		weight, used, perMW := l.weight(), 0.0, 0.0
		for _, i := range l.plants {
			for _, o := range byPlant[i] {
				w := weight(a.Plants[i].HeatRateIn(o.band), a.Plants[i].CO2PerFuel, a.Bands[o.band].Hours)
				used, perMW = used+w*o.mw, max(perMW, w)
			}
		}
		room := l.Bound - used
		if l.Kind == plan.FuelMinimum {
			room = -room
		}
		a.addLimit(l.Limit, used, room, perMW*piecewise.Tolerance+rounding*l.Bound)
	}
	for j, l := range buildLimits(a.Case) {
		band := a.bands[j]
		a.addLimit(l, band.BuildProbability, l.Bound-band.BuildProbability, 2*schema.ProbabilityTolerance)
		floor := leastCover(a.Demand(j), l.Bound)
		a.limits[len(a.limits)-1].Binding = floor > 0 && piecewise.Covers(floor, band.CoveredMW)
	}
}

func (a *account) addLimit(l plan.Limit, used, room, slack float64) {
	if room < -slack {
		a.faultf("%s is %v, but the plan comes to %v", l, l.Bound, used)
		a.broken = append(a.broken, plan.LimitUse{Limit: l, Used: used})
	}
	a.limits = append(a.limits, plan.LimitUse{Limit: l, Used: used, Binding: room <= slack})
}

// agree reports whether two figures differ by rounding at most.
func agree(a, b float64) bool { return math.Abs(a-b) <= rounding*math.Abs(b) }

// levelCount and level read Case.Demand without making a copy of it.
func levelCount(c *plan.Case, band int) int { return len(c.Scenarios) + len(c.Bands[band].Levels) }

func level(c *plan.Case, band, l int) plan.Level {
	if c.Joint() {
		s := &c.Scenarios[l]
		return plan.Level{Scenario: s.Name, DemandMW: s.DemandMW[band], Probability: s.Probability}
	}
	return c.Bands[band].Levels[l]
}
