package reports

import (
	"fmt"
	"slices"
	"strings"

	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/words"
)

const allFutures = "All futures"

// branch is a run of years in which the same futures decide as one.
type branch struct {
	c           *expansion.Case
	first, last int   // years
	futures     []int // ascending, so that the one whose decisions they share comes first
	parent      *branch
	depth       int // how many branches lead to it
	orders      []expansion.Order
	closures    []expansion.Retirement
}

// growTree cuts a plan into branches, so that a shared decision appears once. Each
// branch comes before those that grow from it. The near term is a branch of its own.
func growTree(c *expansion.Case, p expansion.Plan) []*branch {
	futures := c.AllFutures()
	children := map[*branch][]*branch{}
	current := make([]*branch, len(futures)) // the branch of each future, in the year before
	for year := c.FirstYear; year <= c.LastYear; year++ {
		groups := make([][]int, len(futures))
		for s := range futures {
			decider := c.Decider(s, year)
			groups[decider] = append(groups[decider], s)
		}
		for decider, group := range groups {
			if group == nil {
				continue
			}
			b := current[decider]
			if b == nil || !slices.Equal(b.futures, group) || year == c.NearTermEnd()+1 {
				b = &branch{c: c, first: year, futures: group, parent: b}
				children[b.parent] = append(children[b.parent], b)
			}
			b.last = year
			for _, s := range group {
				current[s] = b
			}
		}
	}
	var tree []*branch
	var walk func(parent *branch, depth int)
	walk = func(parent *branch, depth int) {
		for _, b := range children[parent] {
			b.depth = depth
			b.takeDecisions(p)
			tree = append(tree, b)
			walk(b, depth+1)
		}
	}
	walk(nil, 0)
	return tree
}

func (b *branch) takeDecisions(p expansion.Plan) {
	name := b.c.AllFutures()[b.futures[0]].Name
	holds := func(future string, year int) bool { return year >= b.first && year <= b.last && future == name }
	b.orders = list.Where(p.Orders, func(o expansion.Order) bool { return holds(o.Future, o.Year) })
	b.closures = list.Where(p.Retirements, func(r expansion.Retirement) bool { return holds(r.Future, r.Year) })
}

// name says whose branch it is: "All futures", "Central" or "Central and 2 more".
func (b *branch) name() string {
	futures := b.c.AllFutures()
	switch len(b.futures) {
	case 1:
		return futures[b.futures[0]].Name
	case len(futures):
		return allFutures
	default:
		return fmt.Sprintf("%s and %d more", futures[b.futures[0]].Name, len(b.futures)-1)
	}
}

func (b *branch) probability() float64 {
	return min(1, list.Sum(b.futures, func(s int) float64 { return b.c.AllFutures()[s].Probability }))
}

// capital returns the overnight cost of one of the branch's orders, averaged over its
// futures, which may pay different prices.
func (b *branch) capital(order expansion.Order, timeline *expansion.Timeline) float64 {
	k := candidateIndex(b.c, order.Candidate)
	var price float64
	for _, s := range b.futures {
		weight := 1 / float64(len(b.futures))
		if all := b.probability(); all > 0 {
			weight = b.c.AllFutures()[s].Probability / all
		}
		price += weight * timeline.Conditions[s][order.InService-b.c.FirstYear].CapitalCost[k]
	}
	return order.MW * price
}

func candidateIndex(c *expansion.Case, name string) int {
	return slices.IndexFunc(c.Candidates, func(k expansion.Candidate) bool { return k.Name == name })
}

// purchase is some orders of one candidate, taken together.
type purchase struct {
	candidate string
	units     int
	mw        float64 // the most that are in service at once
	renewed   bool    // some orders replace others, as with a yearly contract
}

// purchases sums orders up by candidate, the largest first.
func purchases(c *expansion.Case, orders []expansion.Order) (all []purchase) {
	for _, candidate := range c.Candidates {
		own := list.Where(orders, func(o expansion.Order) bool { return o.Candidate == candidate.Name })
		p, ordered := purchase{candidate: candidate.Name}, 0.0
		for _, order := range own {
			var together float64
			for _, other := range own {
				if other.InService <= order.InService && order.InService < other.InService+candidate.LifeYears {
					together += other.MW
				}
			}
			p.mw = max(p.mw, together)
			p.units += order.Units
			ordered += order.MW
		}
		if p.renewed = ordered > p.mw*(1+1e-9); ordered > 0 {
			all = append(all, p)
		}
	}
	return list.LargestFirst(all, func(p purchase) float64 { return p.mw })
}

func (p purchase) String() string {
	if p.renewed {
		return fmt.Sprintf("up to %s of %s at a time", present.RoundMW(p.mw), p.candidate)
	}
	return present.Lot(p.candidate, "", p.units, p.mw)
}

// closedPlants names the largest few plants of some closures, and adds up all.
func closedPlants(c *expansion.Case, closures []expansion.Retirement) (names string, mw float64) {
	const most = 4
	capacity := func(name string) float64 {
		return c.Plants[slices.IndexFunc(c.Plants, func(p expansion.Plant) bool { return p.Name == name })].CapacityMW
	}
	plants := list.Map(closures, func(r expansion.Retirement) string { return r.Plant })
	return words.Few(list.LargestFirst(plants, capacity), most, "other plant"), list.Sum(plants, capacity)
}

// actionWords says in a sentence what to do: "Order …, and close …". It is blank if nothing is.
func actionWords(c *expansion.Case, orders []expansion.Order, closures []expansion.Retirement) string {
	const mostCandidates = 6
	var actions []string
	if len(orders) > 0 {
		bought := list.Map(purchases(c, orders), purchase.String)
		actions = append(actions, "order "+words.Few(bought, mostCandidates, "other candidate"))
	}
	if len(closures) > 0 {
		names, mw := closedPlants(c, closures)
		actions = append(actions, fmt.Sprintf("close %s (%s)", names, present.RoundMW(mw)))
	}
	return strings.Join(actions, "; ")
}
