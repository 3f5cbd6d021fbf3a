package risk

import (
	"cmp"
	"math"
	"slices"

	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/plan"
)

const (
	// Two plans are clearly different if the MW that they order of one candidate, or the
	// MW that they close, differ by this share of the mean peak. It is larger for a
	// candidate of any size, of which a little more or less is nearly always as good.
	clearShare          = 0.02
	clearShareOfAnySize = 0.05
	// mostAlternatives is how many are listed.
	mostAlternatives = 5
	// screeningGap is enough to tell whether a question is worth a proper solve.
	screeningGap = expansion.AlternativeMargin / 2
)

// alternatives looks for clearly different near-term plans, by asking for clearly
// more and clearly less of each thing than the plan has.
type alternatives struct {
	*inquiry
	planned   totals
	clearMW   totals // by how much each total must differ
	questions []*question
}

// totals are the MW that a near term orders of each candidate, and those that it closes.
type totals map[string]float64

// closed is the key of the closures, which have no candidate.
const closed = ""

func totalsOf(decisions []expansion.Decision) totals {
	t := totals{}
	for _, d := range decisions {
		t[d.Candidate] += d.MW
	}
	return t
}

func newAlternatives(in *inquiry, timeline *expansion.Timeline, nearTerm []expansion.Decision) *alternatives {
	a := &alternatives{inquiry: in, planned: totalsOf(nearTerm)}
	peakMW := meanPeak(in.c, timeline)
	a.clearMW = totals{closed: clearShare * peakMW}
	for _, candidate := range in.c.Candidates {
		a.clearMW[candidate.Name] = clearShareOfAnySize * peakMW
		if candidate.UnitMW.Set {
			a.clearMW[candidate.Name] = clearShare * peakMW
		}
	}
	if peakMW == 0 || in.c.NearTermEnd() < in.c.FirstYear {
		return a
	}
	for k := range in.c.Candidates {
		a.varyOrders(&in.c.Candidates[k])
	}
	a.varyClosures(nearTerm)
	return a
}

// meanPeak leaves out the years without load.
func meanPeak(c *expansion.Case, timeline *expansion.Timeline) float64 {
	sum, weight := 0.0, 0.0
	for s, future := range c.AllFutures() {
		for _, year := range timeline.Conditions[s] {
			if year.PeakMW > 0 {
				sum += future.Probability * year.PeakMW
				weight += future.Probability
			}
		}
	}
	return sum / cmp.Or(weight, 1)
}

func (a *alternatives) add(restrictions ...expansion.Restriction) {
	q := a.ask(a.whole, restrictions, a.optimum)
	if a.Gap > expansion.ExactGap {
		q.goal = max(q.goal, screeningGap)
	}
	a.questions = append(a.questions, q)
}

func (a *alternatives) varyOrders(candidate *expansion.Candidate) {
	first := max(a.c.FirstYear, candidate.FirstYear-candidate.LeadYears)
	if first > a.c.NearTermEnd() || !a.c.CanOrder(candidate, first) {
		return
	}
	more := expansion.Restriction{Candidate: candidate.Name, From: a.c.FirstYear, To: a.c.NearTermEnd()}
	less, mw := more, a.planned[candidate.Name]
	more.Min, less.Max = plan.Some(mw+a.clearMW[candidate.Name]), plan.Some(mw-a.clearMW[candidate.Name])
	a.add(more)
	if less.Max.Value >= 0 {
		a.add(less)
	}
}

// varyClosures asks for no closure at all, and for the plan's closures together with
// those that would save the most fixed cost for their size.
func (a *alternatives) varyClosures(nearTerm []expansion.Decision) {
	end := a.c.NearTermEnd()
	plants := slices.DeleteFunc(slices.Clone(a.c.Plants), func(p expansion.Plant) bool {
		return p.RetireFrom == 0 || p.RetireFrom > end || !p.InService(end)
	})
	slices.SortStableFunc(plants, func(p, q expansion.Plant) int { return cmp.Compare(q.FOMPerMW, p.FOMPerMW) })
	var none, more []expansion.Restriction
	furtherMW, clearMW := 0.0, a.clearMW[closed]
	for _, p := range plants {
		none = append(none, keepOpen(a.c, p.Name, "", end))
		isPlanned := slices.ContainsFunc(nearTerm, func(d expansion.Decision) bool { return d.Plant == p.Name })
		if isPlanned || furtherMW < clearMW {
			more = append(more, expansion.Restriction{Plant: p.Name, From: a.c.FirstYear, To: end, Min: plan.Some(1)})
		}
		if !isPlanned && furtherMW < clearMW {
			furtherMW += p.CapacityMW
		}
	}
	if a.planned[closed] >= clearMW && none != nil {
		a.add(none...)
	}
	if furtherMW >= clearMW {
		a.add(more...)
	}
}

func (a *alternatives) ceiling() float64 {
	return (1 + expansion.AlternativeMargin) * a.optimum.bestCost
}

// promising returns the questions that the screening did not rule out, with their proper goal.
func (a *alternatives) promising() (questions []*question) {
	for _, q := range a.questions {
		if q.lowerBound() <= a.ceiling() {
			q.goal = a.Gap
			questions = append(questions, q)
		}
	}
	return questions
}

// choose returns the cheapest answers that differ clearly from the plan and from each
// other. The questions must restrict nothing but the near term.
func (a *alternatives) choose(questions []*question) (chosen []*question) {
	slices.SortStableFunc(questions, func(p, q *question) int { return cmp.Compare(p.bestCost, q.bestCost) })
	listed := []totals{a.planned}
	for _, q := range questions {
		if q.bestCost > a.ceiling() || len(chosen) == mostAlternatives {
			break
		}
		t := totalsOf(a.c.NearTerm(q.best.plan))
		if !slices.ContainsFunc(listed, func(other totals) bool { return a.areAlike(t, other) }) {
			chosen, listed = append(chosen, q), append(listed, t)
		}
	}
	return chosen
}

func (a *alternatives) areAlike(t, other totals) bool {
	const slack = 1e-6
	for name, clearMW := range a.clearMW {
		if math.Abs(t[name]-other[name]) > clearMW*(1-slack) {
			return false
		}
	}
	return true
}
