package study

import (
	"context"
	"errors"
	"math"
	"math/bits"
	"slices"
	"time"

	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
)

// BridgeEnd is a case with the result, which must have a plan, that a bridge starts or ends at.
type BridgeEnd struct {
	Case   *plan.Case
	Result *plan.Result
}

// BridgeOptions steer the solves behind a bridge.
type BridgeOptions struct {
	TimeLimit time.Duration // for all of them together; zero: none

	// Progress, if set, hears of each finished solve.
	Progress func(done, total int)

	// Gap and Solve are for expansion cases. Gap is what each solve aims at first, and
	// zero is the default. If Solve is nil, a new expansion.Session does the solves.
	Gap   float64
	Solve ExpansionSolver
}

// NewBridge explains why last costs more or less than first.
//
// It solves every mixture of the two cases, taking each group of changed inputs
// from one or the other. A cause's amount is its Shapley value: what changing it
// adds to the optimum, averaged over all orders in which the changes can be made.
// Where a mixture has no cost, as few groups as possible are merged to avoid it.
//
// The time limit leaves a bridge unproven, and cancelling ctx returns its error.
func NewBridge(ctx context.Context, first, last BridgeEnd, options BridgeOptions) (*plan.Bridge, error) {
	if !first.Result.Status.HasPlan() || !last.Result.Status.HasPlan() {
		return nil, errors.New("a bridge needs a plan at each end")
	}
	var changed groupSet
	for _, change := range schema.Diff(first.Case, last.Case) {
		changed |= setOf(groupOf(change))
	}
	from, to := first.Result.ExpectedCost.Value, last.Result.ExpectedCost.Value
	if changed == 0 {
		return &plan.Bridge{Remainder: denoise(to-from, max(from, to)), Proven: true}, nil
	}
	costs, err := priceMixtures(ctx, first, last, changed, options)
	if err != nil {
		return nil, err
	}
	bridge := costs.overAllOrders(changed)
	bridge.Remainder = denoise((to-costs[changed].upper)-(from-costs[0].upper), max(from, to))
	return bridge, nil
}

// overAllOrders gives each cause its Shapley value. It needs every mixture.
func (costs mixtureCosts) overAllOrders(changed groupSet) *plan.Bridge {
	players := costs.finestSplit(nil, changed)
	bridge := &plan.Bridge{Proven: costs.areProven(unions(players))}
	for i, player := range players {
		others := slices.Delete(slices.Clone(players), i, i+1)
		cause := costs.cause(player, shapleyWeights(others))
		cause.Merged = costs.whyMerged(player, others)
		bridge.Causes = append(bridge.Causes, cause)
	}
	return bridge
}

func (costs mixtureCosts) areProven(sets []groupSet) bool {
	return !slices.ContainsFunc(sets, func(set groupSet) bool { return !costs[set].proven })
}

// denoise returns zero for an amount that is only the rounding of a cost.
func denoise(amount, cost float64) float64 {
	if math.Abs(amount) <= roundingNoise*cost {
		return 0
	}
	return amount
}

// roundingNoise is the share of a cost by which two sums for one plan may differ.
const roundingNoise = 1e-12

// mixtureCosts holds the optimum of each mixture, by the groups it has moved.
type mixtureCosts map[groupSet]mixtureCost

// mixtureCost is what is known of one optimum.
type mixtureCost struct {
	lower, upper float64
	proven       bool
	obstacle     plan.Obstacle // blank if there is a cost
}

// unions lists the union of each subset of the players. The bits of an element's
// index say which players it holds.
func unions(players []groupSet) []groupSet {
	sets := []groupSet{0}
	for _, player := range players {
		for _, set := range sets {
			sets = append(sets, set|player)
		}
	}
	return sets
}

// turn is a set of groups that have changed before a player does, and the share of
// the orders of change in which that is so.
type turn struct {
	after  groupSet
	weight float64
}

// shapleyWeights counts all n! orders, of which k!(n−1−k)! have just a given k of
// the others before the player.
func shapleyWeights(others []groupSet) (turns []turn) {
	factorial := func(n int) float64 { return math.Gamma(float64(n + 1)) }
	for members, set := range unions(others) {
		k := bits.OnesCount(uint(members))
		turns = append(turns, turn{set, factorial(k) * factorial(len(others)-k) / factorial(len(others)+1)})
	}
	return turns
}

// cause returns what a player adds to the optimum, on average over its turns, and
// how far from that the gaps of the solves allow the exact amount to be.
func (costs mixtureCosts) cause(player groupSet, turns []turn) plan.Cause {
	var amount, over, under, largest float64
	for _, turn := range turns {
		with, without := costs[turn.after|player], costs[turn.after]
		amount += turn.weight * (with.upper - without.upper)
		over += turn.weight * (with.upper - with.lower)
		under += turn.weight * (without.upper - without.lower)
		largest = max(largest, with.upper, without.upper)
	}
	amount = denoise(amount, largest)
	return plan.Cause{Groups: player.groups(), Amount: amount, Margin: max(over, under), Low: amount - over, High: amount + under}
}

// finestSplit adds the remaining groups to the players in every way, and returns
// the longest list of players all of whose mixtures have a cost. There are at most
// 203 ways, and the single player that holds every group always serves.
func (costs mixtureCosts) finestSplit(players []groupSet, remaining groupSet) (finest []groupSet) {
	if remaining == 0 {
		if slices.ContainsFunc(unions(players), func(set groupSet) bool { return costs[set].obstacle != "" }) {
			return nil
		}
		return players
	}
	next := remaining & -remaining
	for i := range len(players) + 1 {
		grown := slices.Clone(players)
		if i == len(players) {
			grown = append(grown, 0)
		}
		grown[i] |= next
		if split := costs.finestSplit(grown, remaining&^next); len(split) > len(finest) {
			finest = split
		}
	}
	return finest
}

// whyMerged returns the most basic obstacle to moving only a part of a player.
func (costs mixtureCosts) whyMerged(player groupSet, others []groupSet) plan.Obstacle {
	for _, obstacle := range []plan.Obstacle{plan.Unmixable, plan.MixtureInfeasible, plan.MixtureUnsolved} {
		for part := (player - 1) & player; part > 0; part = (part - 1) & player {
			if slices.ContainsFunc(unions(others), func(set groupSet) bool { return costs[set|part].obstacle == obstacle }) {
				return obstacle
			}
		}
	}
	return ""
}
