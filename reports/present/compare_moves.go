package present

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/words"
)

// MoveVerdict says whether a difference between two plans is a change of mind.
type MoveVerdict string

// The verdicts.
const (
	MoveNeeded    MoveVerdict = "needed"            // the old schedule no longer meets the limits
	MovePays      MoveVerdict = "pays"              // the old schedule is proven to cost more
	MoveTied      MoveVerdict = "same cost"         // the old schedule is proven to cost no more
	MoveTooClose  MoveVerdict = "too close to call" // the gaps leave it open
	MoveUntested  MoveVerdict = "not tested"        // the time ran out, or there were too many
	MoveByHorizon MoveVerdict = "horizon"           // only one of the two cases covers its year
)

// VerdictOn judges a move by what keeping the old schedule would cost.
func VerdictOn(m expansion.Move) MoveVerdict {
	switch {
	case m.ByHorizon:
		return MoveByHorizon
	case m.Keeping.Status == expansion.Fails:
		return MoveNeeded
	case m.IsProven():
		return MovePays
	case m.Keeping.Status == expansion.NotWorkedOut:
		return MoveUntested
	case m.Keeping.IsExact():
		return MoveTied
	default:
		return MoveTooClose
	}
}

// Shift says in a few words how a decision moved: "2 years later", "new" or "dropped".
func Shift(m expansion.Move) string {
	switch {
	case m.ByHorizon && m.From == 0:
		return "outside the first horizon"
	case m.ByHorizon:
		return "outside the last horizon"
	case m.From == 0:
		return "new"
	case m.To == 0:
		return "dropped"
	case m.Years() < 0:
		return words.Count(-m.Years(), "year") + " earlier"
	default:
		return words.Count(m.Years(), "year") + " later"
	}
}

// moveSentences tells of the earliest changes that are proven, and counts the rest. A
// difference that is not proven is never told as a change.
func (c *Comparison) moveSentences() (sentences []string) {
	const most = 6
	if len(c.Moves) == 0 {
		return []string{"The plan stands: both runs order and close the same plant in the same years."}
	}
	counts := map[MoveVerdict]int{}
	for _, m := range c.Moves {
		counts[VerdictOn(m)]++
	}
	proven := slices.DeleteFunc(slices.Clone(c.Moves), func(m expansion.Move) bool { return !m.IsProven() })
	end := c.Last().Expansion.Case.NearTermEnd()
	isNearTerm := func(m expansion.Move) bool { return min(cmp.Or(m.From, m.To), cmp.Or(m.To, m.From)) <= end }
	switch {
	case len(proven) == 0:
		sentences = append(sentences, "No order or closure is proven to change.")
	case end >= c.Last().Expansion.Case.FirstYear && !slices.ContainsFunc(proven, isNearTerm):
		sentences = append(sentences, fmt.Sprintf("No decision that is due by %d is proven to change.", end))
	}
	for _, m := range proven[:min(len(proven), most)] {
		sentences = append(sentences, moveSentence(m))
	}
	tally := func(n int, noun, format string) {
		if n > 0 {
			sentences = append(sentences, fmt.Sprintf(format, words.Count(n, noun)))
		}
	}
	tally(len(proven)-most, "later change", "The table of moves has %s.")
	tally(counts[MoveTooClose], "difference", "Too close to call: %s between the plans, where the old schedule may cost no more.")
	tally(counts[MoveTied], "difference", "No change of mind: %s between the plans, where the old schedule costs the same.")
	tally(counts[MoveUntested], "difference", "Not tested: %s between the plans.")
	tally(counts[MoveByHorizon], "decision", "No change of mind: %s in years that only one horizon covers.")
	return sentences
}

func moveSentence(m expansion.Move) string {
	verb, lot := "order", Lot(m.Candidate, m.Plant, m.Units, m.MW)
	if m.Plant != "" {
		verb = "close"
	}
	var sentence string
	switch {
	case m.From == 0:
		sentence = fmt.Sprintf("also %s %s in %d", verb, lot, m.To)
	case m.To == 0:
		sentence = fmt.Sprintf("no longer %s %s in %d", verb, lot, m.From)
	default:
		sentence = fmt.Sprintf("%s %s %s, in %d instead of %d", verb, lot, Shift(m), m.To, m.From)
	}
	if len(m.Futures) > 0 {
		sentence = fmt.Sprintf("in %s, %s", words.List(firstFew(slices.Clone(m.Futures), "", "other future")), sentence)
	}
	return words.Capitalize(sentence) + "."
}
