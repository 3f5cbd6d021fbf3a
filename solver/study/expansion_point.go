package study

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/plan"
)

// leastHeld is the share of an order of any size that a plan must keep, to count as
// deciding the same. Its exact MW move smoothly with the inputs.
const leastHeld = 0.01

// expansionPoints solves the points of a sweep of an expansion case.
//
// Plans that cost almost the same can decide very differently, and which of them a
// solve ends on is chance. So each point first tries the near-term decisions of its
// solved neighbours, and has a decision of its own only if theirs are proven worse.
type expansionPoints struct {
	study *plan.Study
	solve ExpansionSolver

	mutex sync.Mutex
	plans map[plan.Place]expansion.Plan // for the neighbours to start from
}

// rival is a decision that the sweep has met, tried at one point.
type rival struct {
	*question
	choices []plan.Choice
}

// pointSolve is the work on one point.
type pointSolve struct {
	*expansionPoints
	free     *question
	starts   []expansion.Plan
	deadline deadline
}

// decide solves the edited case of a place, given the points that are known. The
// decision of the case as it stands is tried if those of the neighbours are beaten.
func (e *expansionPoints) decide(ctx context.Context, at plan.Place, c *expansion.Case, known *plan.Study) (plan.Point, error) {
	started, base := time.Now(), known.At(plan.Place{})
	var beside []plan.Point
	below, above := neighbours(known, at)
	for _, neighbour := range []*plan.Point{below, above} {
		if neighbour != nil {
			beside = append(beside, *neighbour)
		}
	}
	p := pointSolve{expansionPoints: e, free: newQuestion(c), deadline: deadlineIn(e.study.TimeLimit)}
	e.mutex.Lock()
	for _, other := range append(slices.Clip(beside), plan.Point{}) {
		if start, found := e.plans[other.Place]; found {
			p.starts = append(p.starts, start)
		}
	}
	e.mutex.Unlock()

	first, err := e.solve(ctx, c, expansion.Request{Options: p.options(e.study.Gap, 2), Starts: p.starts, Brief: true})
	if err != nil {
		return plan.Point{}, err
	}
	point := plan.Point{Place: at, Status: first.Status}
	if !first.Status.HasPlan() {
		if len(first.Conflicts) > 0 {
			point.Problem = strings.TrimSuffix(first.Conflicts[0].Message, ".")
		}
		return point, nil
	}
	p.free.record(first)

	patience := max(time.Since(started), leastTightening)
	chosen, tooClose, err := p.choose(ctx, beside, patience)
	if err == nil && chosen == nil && base != nil && !slices.ContainsFunc(beside, func(p plan.Point) bool { return p.SameDecision(base) }) {
		chosen, tooClose, err = p.choose(ctx, []plan.Point{*base}, patience)
	}
	if err != nil {
		return plan.Point{}, err
	}
	chosen = cmp.Or(chosen, p.free.best)
	e.mutex.Lock()
	e.plans[at] = chosen.Plan
	e.mutex.Unlock()

	if p.free.cost.proven {
		point.Status = plan.Optimal
	}
	point.ExpectedCost = plan.Some(p.free.cost.upper)
	point.Gap = plan.Gap(plan.Some(p.free.cost.lower), point.ExpectedCost)
	point.Choices, point.TooClose = nearTermChoices(c, chosen.Plan), tooClose
	point.ExpectedNewMW = plan.Some(0)
	for _, choice := range point.Choices {
		if choice.Candidate != "" {
			point.ExpectedNewMW.Value += choice.ExpectedMW
		}
	}
	return point, nil
}

// options gives a solve one of so many even shares of the time that the point has left.
func (p *pointSolve) options(gap float64, shares int) plan.Options {
	return plan.Options{Gap: gap, TimeLimit: p.deadline.share(1 / float64(shares))}
}

// choose tries the decisions of some points. It returns the plan of one that is not
// proven worse than the best, or nil if all are. While the gaps leave the choice
// open it solves to finer ones, for as long as its patience lasts.
func (p *pointSolve) choose(ctx context.Context, points []plan.Point, patience time.Duration) (chosen *expansion.Result, tooClose bool, err error) {
	c := p.free.c
	var rivals, untried []*rival
	for _, point := range points {
		isListed := slices.ContainsFunc(rivals, func(r *rival) bool { return slices.EqualFunc(r.choices, point.Choices, plan.Choice.Same) })
		if !point.Status.HasPlan() || isListed {
			continue
		}
		r := &rival{question: newQuestion(c, holding(c, point.Choices)...), choices: point.Choices}
		if slices.EqualFunc(nearTermChoices(c, p.free.best.Plan), r.choices, plan.Choice.Same) {
			r.offer(p.free.best)
			r.cost.lower = p.free.cost.lower
		} else {
			untried = append(untried, r)
		}
		rivals = append(rivals, r)
	}
	if err := p.try(ctx, untried, p.study.Gap); err != nil {
		return nil, false, err
	}
	chosen, tooClose = p.verdict(rivals)

	finer := *p
	finer.deadline = p.deadline.atMost(patience)
	for gap := p.study.Gap; tooClose && gap > expansion.ExactGap && time.Now().Before(finer.deadline.Time); {
		gap = max(gap/10, expansion.ExactGap)
		if err := finer.try(ctx, append([]*rival{{question: p.free}}, rivals...), gap); err != nil {
			return nil, false, err
		}
		chosen, tooClose = p.verdict(rivals)
	}
	return chosen, tooClose, nil
}

// try solves for each rival that is still open, and offers its plan to the free question.
func (p *pointSolve) try(ctx context.Context, rivals []*rival, gap float64) error {
	for i, r := range rivals {
		if r.isExact() || r.question != p.free && r.isBeaten(p.free) {
			continue
		}
		starts := append([]expansion.Plan{p.free.best.Plan}, p.starts...)
		if err := r.solve(ctx, p.solve, p.options(gap, len(rivals)-i), starts); err != nil {
			return err
		}
		p.free.offer(r.best)
	}
	return nil
}

func (r *rival) isBeaten(free *question) bool {
	excess := r.excess(free)
	return excess.Status == expansion.Fails || excess.Low > 0
}

// verdict returns the plan of the first rival that is as good as the best plan found.
// The choice is too close if there is none, or if another rival might yet be better.
func (p *pointSolve) verdict(rivals []*rival) (chosen *expansion.Result, tooClose bool) {
	rivals = slices.DeleteFunc(slices.Clone(rivals), func(r *rival) bool { return r.isBeaten(p.free) })
	if len(rivals) == 0 {
		return nil, false
	}
	best := slices.IndexFunc(rivals, func(r *rival) bool { return r.best != nil && r.excess(p.free).Value == 0 })
	if best < 0 {
		return cmp.Or(rivals[0].best, p.free.best), true
	}
	mayDiffer := func(r *rival) bool { return r.best == nil || r.excess(p.free).High > 0 }
	return rivals[best].best, len(rivals) > 1 && slices.ContainsFunc(rivals, mayDiffer)
}

// nearTermChoices returns a plan's near-term decisions as the choices of a point.
func nearTermChoices(c *expansion.Case, p expansion.Plan) (choices []plan.Choice) {
	for _, d := range c.NearTerm(p) {
		choices = append(choices, plan.Choice{
			Year: d.Year, Candidate: d.Candidate, Plant: d.Plant,
			Probability: 1, MostUnits: d.Units, ExpectedUnits: float64(d.Units), ExpectedMW: d.MW,
		})
	}
	return choices
}

// holding returns the restrictions that allow a case just those near-term choices:
// the same closures and numbers of units, and any amount where a size was free.
func holding(c *expansion.Case, choices []plan.Choice) []expansion.Restriction {
	unitMW := map[string]plan.Optional{}
	for _, candidate := range c.Candidates {
		unitMW[candidate.Name] = candidate.UnitMW
	}
	var decisions []expansion.Decision
	for _, choice := range choices {
		d := expansion.Decision{Year: choice.Year, Candidate: choice.Candidate, Plant: choice.Plant, MW: choice.ExpectedMW}
		if unit := unitMW[d.Candidate]; unit.Set && choice.MostUnits > 0 {
			d.MW = float64(choice.MostUnits) * unit.Value
		}
		decisions = append(decisions, d)
	}
	restrictions := c.Hold(decisions, c.NearTermEnd())
	for i, r := range restrictions {
		if r.Candidate != "" && r.Min.Value > 0 && !unitMW[r.Candidate].Set {
			restrictions[i].Min, restrictions[i].Max = plan.Some(leastHeld*r.Min.Value), plan.Optional{}
		}
	}
	return restrictions
}
