package present

import (
	"fmt"
	"slices"

	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
	"github.com/capplan/capplan/solver/words"
)

// StudySubject says what a study varies: "CO2 price and Demand".
func StudySubject(s *plan.Study) string {
	if s.Kind == plan.Tornado {
		return "Tornado of " + Count(len(s.Ranges), "input")
	}
	return words.List(list.Map(s.Ranges, InputName))
}

// PointStatus names how a point ended, in a word or two.
func PointStatus(p *plan.Point) string {
	if p.Status == plan.Optimal && p.Gap.Value > plan.DefaultGap {
		return "Within " + Gap(p.Gap.Value)
	}
	return map[plan.Status]string{
		plan.Optimal: "Optimal", plan.Feasible: "Unproven", plan.Infeasible: "Infeasible", plan.Stopped: "No plan", plan.Refused: "Not valid",
	}[p.Status]
}

// StudyStatus says how much of a study is known. It is sound if the study is
// finished and every point is proven, whether optimal or infeasible.
func StudyStatus(s *plan.Study) (text string, sound bool) {
	counts, proven, widest := map[plan.Status]int{}, "proven optimal", 0.0
	for _, p := range s.GridPoints() {
		counts[p.Status]++
		if p.Status == plan.Optimal {
			widest = max(widest, p.Gap.Value)
		}
	}
	if widest > plan.DefaultGap {
		proven = "proven to within " + Gap(widest)
	}
	var parts []string
	for _, kind := range []struct {
		status plan.Status
		words  string
	}{
		{plan.Optimal, proven}, {plan.Infeasible, "infeasible"}, {plan.Feasible, "not proven"},
		{plan.Stopped, "stopped without a plan"}, {plan.Refused, "not valid"},
	} {
		if n := counts[kind.status]; n > 0 {
			parts = append(parts, Fixed(float64(n), 0)+" "+kind.words)
		}
	}
	total := len(s.Places())
	text = fmt.Sprintf("%s: %s.", Count(total, "point"), words.List(parts))
	switch {
	case !s.Finished && s.Solved == total:
		text = "Not finished: the break-evens are yet to be narrowed. " + text
	case !s.Finished:
		text = fmt.Sprintf("Not finished: %s of the %s are solved.", Fixed(float64(s.Solved), 0), Count(total, "point"))
	case counts[plan.Optimal] == total:
		text = fmt.Sprintf("All %s are %s.", Count(total, "point"), proven)
	}
	if base := s.At(plan.Place{}); base != nil && !base.Settled() {
		return text + " The case as it stands is not proven, and so neither are the changes from it.", false
	}
	if s.Gap > plan.DefaultGap && !s.Input.Expansion { // There, a flip is proven whatever the gap.
		return fmt.Sprintf("%s The gap allowed was %s, so flips may be missed or be chance.", text, Gap(s.Gap)), false
	}
	return text, s.Finished && counts[plan.Optimal]+counts[plan.Infeasible] == total
}

// StudyFindings is StudyFindingsOf for a one-year case.
func StudyFindings(c *plan.Case, s *plan.Study) []string { return StudyFindingsOf(c, s) }

// StudyFindingsOf says in a few sentences what a study of a case shows.
func StudyFindingsOf(c schema.Case, s *plan.Study) []string {
	var sentences []string
	terms := TermsOf(s)
	money := func(v float64) string { return RoundMoney(v, schema.Setting(c, "currency").Text) }
	if base := s.At(plan.Place{}); base != nil && base.ExpectedCost.Set {
		sentences = append(sentences, fmt.Sprintf("As the case stands, the %s is %s%s.", terms.Cost, money(base.ExpectedCost.Value), terms.Period))
		if choices := NearTermChoices(s, base); choices != "" {
			sentences = append(sentences, fmt.Sprintf("Its near-term decision is to %s.", choices))
		}
	} else if base != nil && base.Status == plan.Infeasible {
		sentences = append(sentences, "As it stands, the case is infeasible.")
	}
	if s.Kind == plan.Tornado {
		return append(sentences, tornadoFindings(s, money)...)
	}
	var costs []float64
	for _, p := range s.GridPoints() {
		if p.ExpectedCost.Set {
			costs = append(costs, p.ExpectedCost.Value)
		}
	}
	if len(costs) == 0 {
		return append(sentences, "No point that was solved has a plan.")
	}
	if low, high := slices.Min(costs), slices.Max(costs); Money(low, "") == Money(high, "") {
		sentences = append(sentences, fmt.Sprintf("The cost is %s%s at every point that has a plan.", money(low), terms.Period))
	} else {
		sentences = append(sentences, fmt.Sprintf("Over the grid, the cost runs from %s to %s%s.", money(low), money(high), terms.Period))
	}
	return slices.Concat(sentences, holding(c, s), flipFindings(s), tooCloseFindings(s))
}

func tornadoFindings(s *plan.Study, money func(float64) string) []string {
	const mostSwings = 3 // that a sentence gives
	var widest, breaking, flipping, open []string
	terms := TermsOf(s)
	for _, swing := range s.Swings() {
		name := InputName(swing.Range)
		if swing.Width.Value > 0 && len(widest) < mostSwings {
			widest = append(widest, fmt.Sprintf("%s by %s", name, money(swing.Width.Value)))
		}
		if (swing.Low.Status == plan.Infeasible) != (swing.High.Status == plan.Infeasible) {
			breaking = append(breaking, name)
		}
		if SwingFlips(s, swing) != "" {
			flipping = append(flipping, name)
		} else if swing.Low.TooClose || swing.High.TooClose {
			open = append(open, name)
		}
	}
	about := func(format string, names []string) []string {
		return words.Sentence(format, names, mostNamed, "other input")
	}
	sentences := slices.Concat(
		about("The case is infeasible at one end of %s.", breaking),
		about("These move the "+terms.Cost+" most, from one end of their range to the other: %s.", widest),
		about("The "+terms.Decision+" changes with %s.", flipping),
		about("Whether the decision changes with %s is too close to call.", open))
	if base := s.At(plan.Place{}); s.Finished && base != nil && base.Status == plan.Optimal && len(flipping)+len(open) == 0 {
		return append(sentences, "No proven plan builds differently from the case as it stands.")
	}
	return sentences
}

// SwingFlips says at which ends of a swing a proven plan builds differently from the
// case as it stands: "low", "high", "both", or a blank.
func SwingFlips(s *plan.Study, swing plan.Swing) string {
	base := s.At(plan.Place{})
	differs := func(p *plan.Point) bool {
		return base.Status == plan.Optimal && p.Status == plan.Optimal && !p.TooClose && !base.SameDecision(p)
	}
	switch low, high := differs(swing.Low), differs(swing.High); {
	case low && high:
		return "both"
	case low:
		return "low"
	case high:
		return "high"
	default:
		return ""
	}
}

// CostChange returns how much more a point costs than the case as it stands.
func CostChange(s *plan.Study, p *plan.Point) plan.Optional {
	base := s.At(plan.Place{})
	if base == nil || !base.ExpectedCost.Set || !p.ExpectedCost.Set {
		return plan.Optional{}
	}
	return plan.Some(Step(base.ExpectedCost.Value, p.ExpectedCost.Value))
}

// EditTexts returns the edits that make a point's case, as variant takes them.
func EditTexts(s *plan.Study, p *plan.Point) []string {
	return list.Map(s.Edits(p.Place), plan.Edit.String)
}
