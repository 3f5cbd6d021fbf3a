// Package oracle works out expansion cases the slow and obvious way, for tests: it
// dispatches by a linear program with every hour in it, and plans by trying every
// plan. It shares nothing with the solver but the resolved Outlook.
package oracle

import (
	"fmt"
	"math"
	"slices"

	"github.com/capplan/capplan/solver/expansion"
)

// rounding is the share by which a limit may be missed.
const rounding = 1e-9

// Oracle answers questions about one case. It is not safe for concurrent use.
type Oracle struct {
	c          *expansion.Case
	timeline   *expansion.Timeline
	operations map[string]float64
}

// New returns the oracle of a valid case.
func New(c *expansion.Case) *Oracle {
	timeline, err := c.Timeline()
	if err != nil {
		panic(err)
	}
	return &Oracle{c, timeline, map[string]float64{}}
}

// Path is the decisions of one future.
type Path struct {
	OrderedMW [][]float64 // by year from the first, and then by candidate
	ClosedIn  []int       // by plant; zero: never
}

func (o *Oracle) newPath() Path {
	path := Path{ClosedIn: make([]int, len(o.c.Plants))}
	for range o.c.Years() {
		path.OrderedMW = append(path.OrderedMW, make([]float64, len(o.c.Candidates)))
	}
	return path
}

// Path returns what a plan decides in a future.
func (o *Oracle) Path(p expansion.Plan, future int) Path {
	path, name := o.newPath(), o.c.AllFutures()[future].Name
	for _, order := range p.Orders {
		if order.Future == name {
			k := slices.IndexFunc(o.c.Candidates, func(k expansion.Candidate) bool { return k.Name == order.Candidate })
			path.OrderedMW[order.Year-o.c.FirstYear][k] += order.MW
		}
	}
	for _, r := range p.Retirements {
		if r.Future == name {
			path.ClosedIn[slices.IndexFunc(o.c.Plants, func(p expansion.Plant) bool { return p.Name == r.Plant })] = r.Year
		}
	}
	return path
}

// asset is a plant, or all of a candidate, that is in service.
type asset struct {
	*expansion.Plant     // for a candidate, only its Technology and CapacityMW
	units            int // zero for a candidate of any size
}

// fleet returns what is in service in year y of a future, and the annuities on it.
func (o *Oracle) fleet(path Path, future, y int) (assets []asset, annuities float64) {
	year := o.c.FirstYear + y
	for i := range o.c.Plants {
		if p := &o.c.Plants[i]; p.InService(year) && (path.ClosedIn[i] == 0 || year < path.ClosedIn[i]) {
			assets = append(assets, asset{p, 1})
		}
	}
	for k, candidate := range o.c.Candidates {
		a := asset{Plant: &expansion.Plant{Technology: candidate.Technology}}
		for ordered := range y + 1 {
			arrival := ordered + candidate.LeadYears
			if arrival <= y && y < arrival+candidate.LifeYears {
				a.CapacityMW += path.OrderedMW[ordered][k]
				annuities += path.OrderedMW[ordered][k] * o.timeline.Conditions[future][arrival].CapitalCost[k] / o.annuityFactor(candidate.LifeYears)
			}
		}
		a.units = int(math.Round(a.CapacityMW / candidate.UnitMW.Or(math.Inf(1))))
		assets = append(assets, a)
	}
	return assets, annuities
}

// annuityFactor returns what one unit of money at the end of each year of a life is worth.
func (o *Oracle) annuityFactor(life int) (worth float64) {
	for range life {
		worth = (worth + 1) / (1 + o.c.DiscountRate)
	}
	return worth
}

// YearCost returns the cost of year y of a future, undiscounted. It is infinite if
// the path breaks a limit in that year.
func (o *Oracle) YearCost(path Path, future, y int) float64 {
	assets, cost := o.fleet(path, future, y)
	if !o.keepsLimits(path, assets, future, y) {
		return math.Inf(1)
	}
	sizes := []any{future, y}
	for _, a := range assets {
		cost += a.CapacityMW * a.FOMPerMW
		sizes = append(sizes, a.Name, a.CapacityMW)
	}
	key, now := fmt.Sprintln(sizes...), &o.timeline.Conditions[future][y]
	if _, isKnown := o.operations[key]; !isKnown {
		for _, w := range now.Weathers {
			o.operations[key] += o.dispatch(assets, now, &o.timeline.Weathers[w]) / float64(len(now.Weathers))
		}
	}
	return cost + o.operations[key]
}

func (o *Oracle) keepsLimits(path Path, assets []asset, future, y int) bool {
	years, isKept := o.timeline.Conditions[future], true
	require := func(least, most float64) { isKept = isKept && least <= most*(1+rounding) }
	firmMW, capital := 0.0, 0.0
	for _, a := range assets {
		firmMW += a.CapacityMW * a.FirmShare.Or(a.Availability.Or(1))
	}
	if margin := years[y].ReserveMargin; margin.Set {
		require((1+margin.Value)*years[y].PeakMW, firmMW)
	}
	for k, candidate := range o.c.Candidates {
		require(assets[len(assets)-len(o.c.Candidates)+k].CapacityMW, candidate.MaxMW.Or(math.Inf(1)))
		mw, arrival := path.OrderedMW[y][k], y+candidate.LeadYears
		if arrival >= len(years) || o.c.FirstYear+arrival < candidate.FirstYear {
			require(mw, 0)
			continue
		}
		capital += mw * years[arrival].CapitalCost[k]
		require(mw, candidate.MaxMWAYear.Or(mw))
		for _, limit := range o.c.Orders {
			if limit.Candidate == candidate.Name && limit.Year == o.c.FirstYear+y {
				require(limit.MinMW.Or(0), mw)
				require(mw, limit.MaxMW.Or(mw))
			}
		}
	}
	require(capital, years[y].CapitalLimit.Or(capital))
	return isKept
}

// Cost returns the present value of a path in a future.
func (o *Oracle) Cost(path Path, future int) (cost float64) {
	for y := o.c.Years() - 1; y >= 0; y-- {
		cost = cost/(1+o.c.DiscountRate) + o.YearCost(path, future, y)
	}
	return cost
}
