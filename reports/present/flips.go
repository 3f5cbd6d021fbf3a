package present

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
	"github.com/capplan/capplan/solver/words"
)

func flipFindings(s *plan.Study) []string {
	flips, along := s.BreakEvens(), "along "+InputName(s.Ranges[0])
	decision := TermsOf(s).Decision
	if len(s.Ranges) > 1 {
		along += ", taking each value of " + InputName(s.Ranges[1]) + " in turn"
	}
	if list.Count(s.GridPoints(), (*plan.Point).Settled) < 2 {
		return []string{"Too few points are proven to tell whether the " + decision + " flips."}
	}
	if len(flips) == 0 {
		return []string{fmt.Sprintf("The %s does not flip between any two proven points %s.", decision, along)}
	}
	sentence := fmt.Sprintf("The %s has %s %s", decision, Count(len(flips), "break-even"), along)
	wide := len(slices.DeleteFunc(flips, func(b plan.BreakEven) bool { return b.Within(s.Precision) }))
	if wide == 0 {
		return []string{fmt.Sprintf("%s, located to within %s.", sentence, Exact(s.Precision))}
	}
	why := "the decision flips too often, and the largest were narrowed first. Sweep a narrower range to look closer"
	switch {
	case !s.Finished:
		why = "the study is not finished"
	case slices.ContainsFunc(s.Points, func(p plan.Point) bool { return p.TooClose }):
		why = "points in between are too close to call"
	case slices.ContainsFunc(s.Points, func(p plan.Point) bool { return p.Probe && !p.Settled() }):
		why = "points in between are unproven or not valid"
	}
	return []string{sentence + ".", fmt.Sprintf("%s of them could not be narrowed to %s and may hold several flips, as %s.", Fixed(float64(wide), 0), Exact(s.Precision), why)}
}

// tooCloseFindings says at how many points of a grid the gaps leave the decision open.
func tooCloseFindings(s *plan.Study) []string {
	open := list.Where(s.GridPoints(), func(p *plan.Point) bool { return p.TooClose })
	if len(open) == 0 {
		return nil
	}
	return []string{fmt.Sprintf("At %s the decision is too close to call: another may be better, but by less than the gaps can prove. No flip is counted there.", Count(len(open), "point"))}
}

// holding says how far one input can move before the decision of the case as it
// stands flips. It says nothing unless a point next to where the input stands shares that decision.
func holding(c schema.Case, s *plan.Study) []string {
	r, base := s.Ranges[0], s.At(plan.Place{})
	standing := r.StandingIn(c)
	if low, high := r.Ends(); len(s.Ranges) > 1 || base == nil || base.Status != plan.Optimal || !standing.Set || standing.Value < low || standing.Value > high {
		return nil
	}
	line := s.Points[1:]
	same := func(i int) bool {
		return i >= 0 && i < len(line) && line[i].Status == plan.Optimal && !line[i].TooClose && base.SameDecision(&line[i])
	}
	from, _ := slices.BinarySearchFunc(line, plan.Place{Range: 1, Value: standing.Value}, func(p plan.Point, at plan.Place) int { return p.Compare(at) })
	to := from
	for same(from - 1) {
		from--
	}
	for same(to) {
		to++
	}
	if from == to {
		return nil
	}
	return []string{fmt.Sprintf("%s stands at %s, and the %s is the same at every point from %s to %s.", InputName(r), InputValue(r, standing.Value), TermsOf(s).Decision,
		InputValue(r, min(line[from].Value, standing.Value)), InputValue(r, max(line[to-1].Value, standing.Value)))}
}

// Bracket says where a break-even lies: "Between 41.27 and 41.28".
func Bracket(s *plan.Study, b plan.BreakEven) string {
	text := fmt.Sprintf("Between %s and %s", InputValue(s.Ranges[0], b.Below.Value), InputValue(s.Ranges[0], b.Above.Value))
	if b.Below.Second.Set {
		text += fmt.Sprintf(", with %s at %s", InputName(s.Ranges[1]), InputValue(s.Ranges[1], b.Below.Second.Value))
	}
	return text
}

// Flip says how the build decision changes from one settled point to another. It
// is blank if it does not.
func Flip(from, to *plan.Point) string {
	switch {
	case !from.Settled() || !to.Settled() || from.SameDecision(to):
		return ""
	case to.Status == plan.Infeasible:
		return strings.TrimSuffix("The case becomes infeasible: "+to.Problem, ": ") + "."
	case from.Status == plan.Infeasible:
		return "The case becomes feasible."
	}
	var changes []string
	if pairs := changedChoices(from, to); len(pairs) > 0 && pairs[0][0].Year != 0 {
		changes = nearTermChanges(pairs)
	} else {
		changes = list.Map(pairs, choiceChange)
	}
	return strings.Join(words.Abridge(changes, mostNamed, "And %s", "other change"), ". ") + "."
}

// changedChoices pairs the old and the new of each choice that differs. Those that
// move the most MW come first, since a sentence has room for only a few.
func changedChoices(from, to *plan.Point) [][2]plan.Choice {
	var pairs [][2]plan.Choice
	for _, old := range from.Choices {
		if now := to.ChoiceLike(old); !old.Same(now) {
			pairs = append(pairs, [2]plan.Choice{old, now})
		}
	}
	for _, now := range to.Choices {
		if old := from.ChoiceLike(now); old.MostUnits == 0 && old.Probability == 0 {
			pairs = append(pairs, [2]plan.Choice{old, now})
		}
	}
	return list.LargestFirst(pairs, func(pair [2]plan.Choice) float64 { return math.Abs(pair[1].ExpectedMW - pair[0].ExpectedMW) })
}

func choiceChange(pair [2]plan.Choice) string {
	switch old, now := pair[0], pair[1]; {
	case old.MostUnits == 0:
		return fmt.Sprintf("%s starts to build %s (%s chance)", now.Band, now.Candidate, Percent(now.Probability))
	case now.MostUnits == 0:
		return fmt.Sprintf("%s no longer builds %s (its chance was %s)", old.Band, old.Candidate, Percent(old.Probability))
	case Percent(old.Probability) != Percent(now.Probability):
		return fmt.Sprintf("%s builds %s with a chance of %s, not %s", now.Band, now.Candidate, Percent(now.Probability), Percent(old.Probability))
	case old.MostUnits != now.MostUnits:
		return fmt.Sprintf("%s builds up to %d × %s, not %d", now.Band, now.MostUnits, now.Candidate, old.MostUnits)
	default:
		return fmt.Sprintf("%s builds %s × %s on average, not %s", now.Band, trimmed(now.ExpectedUnits, 6), now.Candidate, trimmed(old.ExpectedUnits, 6))
	}
}
