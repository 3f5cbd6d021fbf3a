package present

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/list"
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

// MoveAction is the Action that was moved.
func MoveAction(m expansion.Move) string {
	return Action(expansion.Decision{Candidate: m.Candidate, Plant: m.Plant, Units: m.Units, MW: m.MW})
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

// Rescheduling is all the moves of one candidate or plant, apart from those that are due
// to the horizon. They were tested together, and so have one verdict.
type Rescheduling struct {
	Subject   string
	FirstYear int // in which the two schedules differ
	Moves     []expansion.Move
}

// Reschedulings gathers the moves by candidate or plant, the earliest first.
func (c *Comparison) Reschedulings() (all []Rescheduling) {
	moves := list.Where(c.Moves, func(m expansion.Move) bool { return !m.ByHorizon })
	for _, own := range list.GroupBy(moves, func(m expansion.Move) [2]string { return [2]string{m.Candidate, m.Plant} }) {
		first := own[0]
		all = append(all, Rescheduling{cmp.Or(first.Candidate, first.Plant), min(cmp.Or(first.From, first.To), cmp.Or(first.To, first.From)), own})
	}
	return all
}

// moveSentences tells of the earliest changes that are proven. A difference that is not
// proven is never told as a change.
func (c *Comparison) moveSentences() (sentences []string) {
	const most = 6
	changes := c.Reschedulings()
	switch {
	case len(c.Moves) == 0:
		return []string{"The plan stands: both runs order and close the same plant in the same years."}
	case len(changes) == 0:
		return []string{"The plan stands in the years that both horizons cover."}
	}
	proven := list.Where(changes, func(r Rescheduling) bool { return r.Moves[0].IsProven() })
	switch now := c.Last().Expansion.Case; {
	case len(proven) == 0:
		sentences = append(sentences, "No order or closure is proven to change.")
	case now.NearTermEnd() >= now.FirstYear && proven[0].FirstYear > now.NearTermEnd():
		sentences = append(sentences, fmt.Sprintf("No decision that is due by %d is proven to change.", now.NearTermEnd()))
	}
	for _, change := range list.First(proven, most) {
		sentences = append(sentences, c.changeSentence(change)+" "+c.keepingSentence(change.Moves[0].Keeping))
	}
	if len(proven) > most {
		sentences = append(sentences, fmt.Sprintf("The table of schedules has %s.", words.Count(len(proven)-most, "further change")))
	}
	subjects := map[MoveVerdict][]string{}
	for _, change := range changes {
		verdict := VerdictOn(change.Moves[0])
		subjects[verdict] = append(subjects[verdict], change.Subject)
	}
	return slices.Concat(sentences,
		words.Sentence("The plans differ on %s, but that is too close to call: the old schedule may cost no more.", subjects[MoveTooClose], mostNamed, "other"),
		words.Sentence("The plans differ on %s, but the old schedule costs the same.", subjects[MoveTied], mostNamed, "other"),
		words.Sentence("The plans differ on %s, but it was not tested whether that matters.", subjects[MoveUntested], mostNamed, "other"))
}

// changeSentence gives a lone move in full. Of many it gives the outcome in the near
// term, since the pairing of orders differs from future to future.
func (c *Comparison) changeSentence(change Rescheduling) string {
	first := change.Moves[0]
	if len(change.Moves) == 1 {
		return moveSentence(first)
	}
	before, now := c.First().Expansion, c.Last().Expansion
	from, to := max(before.Case.FirstYear, now.Case.FirstYear), min(before.Case.NearTermEnd(), now.Case.NearTermEnd())
	ordered := func(e *Expansion) (mw float64) {
		for _, d := range e.NearTerm() {
			if d.Year >= from && d.Year <= to && words.Fold(d.Candidate) == words.Fold(first.Candidate) {
				mw += d.MW
			}
		}
		return mw
	}
	rest := fmt.Sprintf("Its schedule has %s in all.", words.Count(len(change.Moves), "move"))
	switch {
	case len(first.Futures) == 0 && first.Units > 0:
		return moveSentence(first) + " " + rest
	case first.Candidate != "" && MW(ordered(before)) != MW(ordered(now)):
		return fmt.Sprintf("Order %s of %s by %d, instead of %s. %s", MW(ordered(now)), change.Subject, to, MW(ordered(before)), rest)
	default:
		return fmt.Sprintf("Reschedule %s, in %s from %d on.", change.Subject, words.Count(len(change.Moves), "move"), change.FirstYear)
	}
}

func (c *Comparison) keepingSentence(keeping expansion.Finding) string {
	// Even exact solves leave a millionth of the whole cost open, which shows in a small difference.
	rounded := words.Round(keeping.Value, 3)
	switch {
	case keeping.Status == expansion.Fails:
		return "The old schedule no longer meets the limits."
	case keeping.IsExact():
		return fmt.Sprintf("The old schedule would cost %s more.", RoundMoney(rounded, c.Currency()))
	default:
		return fmt.Sprintf("The old schedule would cost %s to %s more.", RoundMoney(keeping.Low, ""), RoundMoney(keeping.High, c.Currency()))
	}
}

func moveSentence(m expansion.Move) string {
	action := MoveAction(m)
	var sentence string
	switch {
	case m.From == 0:
		sentence = fmt.Sprintf("also %s in %d", action, m.To)
	case m.To == 0:
		sentence = fmt.Sprintf("no longer %s in %d", action, m.From)
	default:
		sentence = fmt.Sprintf("%s %s, in %d instead of %d", action, Shift(m), m.To, m.From)
	}
	if len(m.Futures) > 0 {
		sentence = fmt.Sprintf("in %s, %s", words.Few(m.Futures, mostNamed, "other future"), sentence)
	}
	return words.Capitalize(sentence) + "."
}
