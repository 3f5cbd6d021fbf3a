package study

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
)

const (
	// mostForAllOrders is as many causes as are changed in every order, which takes
	// 14 solves. Each further one would double that.
	mostForAllOrders = 4

	// leastTightening is how long finer solves may take even after quick first ones.
	leastTightening = 3 * time.Second
)

// ExpansionEnd is an expansion case with a result that has a plan.
type ExpansionEnd struct {
	Case   *expansion.Case
	Result *expansion.Result
}

// CompareExpansions explains why last's present value differs from first's, and
// which orders and closures moved.
//
// If the horizons differ, the earlier case is first put on the later one's horizon,
// and that step is a cause of its own. The other causes are found from there as
// NewBridge finds them. Each move is tested by holding last's case to first's
// schedule for that candidate or plant. Solves that leave a sign open go on to
// finer gaps, for about as long again as the first ones took.
//
// The time limit leaves wider intervals, and cancelling ctx returns its error.
func CompareExpansions(ctx context.Context, first, last ExpansionEnd, options BridgeOptions) (*expansion.Comparison, error) {
	if !first.Result.Status.HasPlan() || !last.Result.Status.HasPlan() {
		return nil, errors.New("a bridge needs a plan at each end")
	}
	started, b := time.Now(), newBench(options, last.Result.Plan, first.Result.Plan)
	way := newExpansionBridge(first, last)
	moves := newMoveTests(first, last, way.to)
	if err := way.findFooting(ctx, b); err != nil {
		return nil, err
	}
	if err := b.solveAll(ctx, slices.Concat(way.unsolved(), moves.questions), b.Gap, b.deadline.share(0.8)); err != nil {
		return nil, err
	}

	until := b.deadline.atMost(max(time.Since(started), leastTightening))
	for gap := b.Gap; gap > expansion.ExactGap && time.Now().Before(until.Time); {
		gap = max(gap/10, expansion.ExactGap)
		open := moves.open()
		if slices.ContainsFunc(way.bridge().Causes, plan.Cause.IsTooClose) {
			open = append(open, way.questions()...)
		} else if len(open) > 0 {
			open = append(open, way.to)
		}
		if err := b.solveAll(ctx, open, gap, until.share(1)); err != nil {
			return nil, err
		}
	}
	tested := moves.tested() // This may better the last plan, which the bridge must know.
	return &expansion.Comparison{Bridge: way.bridge(), Realized: way.realized, Moves: tested}, nil
}

// expansionBridge leads from the case with the earlier horizon to the other. So
// swapping the two only changes the signs.
type expansionBridge struct {
	from, to    *question // of the first case and the last
	stored      float64   // the difference of their stored costs
	isBackwards bool      // the last has the earlier horizon

	early       *question // nil if the horizons are the same
	base, late  *expansion.Case
	realized    []string
	changed     groupSet
	mixtures    map[groupSet]*question // of base and late
	withHorizon groupSet               // the groups that must change with the horizon
}

func newExpansionBridge(first, last ExpansionEnd) *expansionBridge {
	w := &expansionBridge{from: newQuestion(first.Case), to: newQuestion(last.Case)}
	w.from.record(first.Result)
	w.to.record(last.Result)
	w.stored = last.Result.ExpectedCost.Value - first.Result.ExpectedCost.Value
	early, late := w.from, w.to
	order := cmp.Or(last.Case.FirstYear-first.Case.FirstYear, last.Case.LastYear-first.Case.LastYear)
	if order < 0 {
		w.isBackwards = true
		early, late, first = late, early, last
	}
	w.base, w.late = early.c, late.c
	w.mixtures = map[groupSet]*question{}
	if order != 0 {
		w.early = early
		w.base, w.realized = rolled(first, late.c)
	} else {
		w.mixtures[0] = early
	}
	w.changed = changedGroups(w.base, w.late)
	w.mixtures[w.changed] = late
	return w
}

func (w *expansionBridge) mixture(set groupSet) *question {
	if w.mixtures[set] == nil {
		c, fits := expansionMixture{mixture[*expansion.Case]{w.base, w.late, set}}.build()
		w.mixtures[set] = newQuestion(c)
		if !fits {
			w.mixtures[set].cost.obstacle = plan.Unmixable
		}
	}
	return w.mixtures[set]
}

// findFooting finds a mixture on the later horizon that has a plan. That is the
// earlier case itself if it can be, or else that with one group changed, or else all.
func (w *expansionBridge) findFooting(ctx context.Context, b *bench) error {
	if w.early == nil || w.changed == 0 {
		return nil
	}
	for _, sets := range [][]groupSet{{0}, w.changed.singles()} {
		questions := list.Map(sets, w.mixture)
		if err := b.solveAll(ctx, questions, b.Gap, b.deadline.share(0.3)); err != nil {
			return err
		}
		if i := slices.IndexFunc(questions, func(q *question) bool { return q.best != nil }); i >= 0 {
			w.withHorizon = sets[i]
			return nil
		}
	}
	w.withHorizon = w.changed
	return nil
}

func (set groupSet) singles() []groupSet { return list.Map(set.groups(), setOf) }

// sets lists the mixtures that the bridge needs, without the groups that change with the horizon.
func (w *expansionBridge) sets() (sets []groupSet) {
	rest := w.changed &^ w.withHorizon
	players := rest.singles()
	if len(players) <= mostForAllOrders {
		return unions(players)
	}
	var before groupSet
	for _, player := range players {
		sets = append(sets, before, rest&^before)
		before |= player
	}
	return sets
}

// questions returns each question that the bridge rests on, once.
func (w *expansionBridge) questions() []*question {
	questions := []*question{w.from, w.to}
	for _, set := range w.sets() {
		questions = append(questions, w.mixture(set|w.withHorizon))
	}
	return list.Unique(questions)
}

// unsolved returns those that have not reached a gap. An end is among them if its run was cut short.
func (w *expansionBridge) unsolved() []*question {
	return slices.DeleteFunc(w.questions(), func(q *question) bool { return q.cost.proven })
}

func (w *expansionBridge) bridge() *plan.Bridge {
	costs, rest := mixtureCosts{}, w.changed&^w.withHorizon
	for _, set := range w.sets() {
		costs[set] = w.mixture(set | w.withHorizon).cost
	}
	bridge := &plan.Bridge{Proven: true}
	switch players := rest.singles(); {
	case len(players) > mostForAllOrders:
		bridge = costs.overTwoOrders(players)
	case len(players) > 0:
		bridge = costs.overAllOrders(rest)
	}
	if w.early != nil {
		step := setOf(expansion.GroupHorizon) | w.withHorizon
		ends := mixtureCosts{0: w.early.cost, step: costs[0]}
		horizon := ends.cause(step, []turn{{0, 1}})
		horizon.Merged = w.mixture(0).cost.obstacle
		bridge.Causes = slices.Insert(bridge.Causes, 0, horizon)
		bridge.Proven = bridge.Proven && ends.areProven([]groupSet{0, step})
	}
	explained := 0.0
	for i := range bridge.Causes {
		cause := &bridge.Causes[i]
		if w.isBackwards {
			cause.Amount, cause.Low, cause.High = 0-cause.Amount, 0-cause.High, 0-cause.Low // never −0
		}
		explained += cause.Amount
	}
	bridge.Remainder = denoise(w.stored-explained, 10*max(w.from.cost.upper, w.to.cost.upper))
	return bridge
}

// overTwoOrders gives each cause the mean of what it adds in the order of the players
// and in the reverse. That is its Shapley value unless three or more interact. A
// player is merged with the next if either order has no cost between them.
func (costs mixtureCosts) overTwoOrders(players []groupSet) *plan.Bridge {
	bridge := &plan.Bridge{Proven: true, TwoOrders: true}
	var all, before, player groupSet
	for _, next := range players {
		all |= next
	}
	var merged plan.Obstacle
	for _, next := range players {
		player |= next
		after := all &^ before &^ player
		if obstacle := cmp.Or(costs[before|player].obstacle, costs[after].obstacle); obstacle != "" {
			merged = cmp.Or(merged, obstacle)
			continue
		}
		cause := costs.cause(player, []turn{{before, 0.5}, {after, 0.5}})
		cause.Merged = merged
		bridge.Causes = append(bridge.Causes, cause)
		bridge.Proven = bridge.Proven && costs.areProven([]groupSet{before | player, after})
		before, player, merged = before|player, 0, ""
	}
	return bridge
}
