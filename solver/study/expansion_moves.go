package study

import (
	"slices"

	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/words"
)

// mostTested is for how many candidates and plants the old schedule is priced. Those
// with the earliest moves come first.
const mostTested = 16

// moveTests finds out which moves between two plans are changed decisions.
type moveTests struct {
	moves     []expansion.Move
	optimum   *question // of the last case
	questions []*question
	subjects  [][2]string // the candidate or plant of each question
}

func newMoveTests(first, last ExpansionEnd, optimum *question) *moveTests {
	t := &moveTests{moves: expansion.Moves(first.Case, first.Result.Plan, last.Case, last.Result.Plan), optimum: optimum}
	for _, move := range t.moves {
		subject := [2]string{move.Candidate, move.Plant}
		if !move.ByHorizon && !slices.Contains(t.subjects, subject) && len(t.subjects) < mostTested {
			t.subjects = append(t.subjects, subject)
			t.questions = append(t.questions, newQuestion(last.Case, keeping(first, last.Case, move)...))
		}
	}
	return t
}

// open returns the questions whose gaps leave it open if the old schedule costs more.
func (t *moveTests) open() []*question {
	for _, q := range t.questions {
		t.optimum.offer(q.best)
	}
	return slices.DeleteFunc(slices.Clone(t.questions), func(q *question) bool { return !q.excess(t.optimum).IsTooClose() })
}

// tested returns the moves with what is known of each.
func (t *moveTests) tested() []expansion.Move {
	for _, q := range t.questions {
		t.optimum.offer(q.best)
	}
	moves := append([]expansion.Move{}, t.moves...)
	for i, move := range moves {
		if at := slices.Index(t.subjects, [2]string{move.Candidate, move.Plant}); at >= 0 && !move.ByHorizon {
			moves[i].Keeping = t.questions[at].excess(t.optimum)
		}
	}
	return moves
}

// keeping returns the restrictions that hold case c to an old plan's schedule for
// the subject of a move, in the futures and the years that both cases could decide.
func keeping(old ExpansionEnd, c *expansion.Case, move expansion.Move) (restrictions []expansion.Restriction) {
	candidate, plant := words.Spelling(namesOf(c, "Candidates"), move.Candidate), words.Spelling(namesOf(c, "Plants"), move.Plant)
	from, to := max(old.Case.FirstYear, c.FirstYear), min(old.Case.LastYear, c.LastYear)
	for _, end := range []*expansion.Case{old.Case, c} {
		if k := words.Index(namesOf(end, "Candidates"), candidate); k >= 0 {
			to = min(to, end.LastYear-end.Candidates[k].LeadYears)
		}
	}
	// An order that a longer lead has pushed past the horizon must still be asked for.
	to = max(to, move.From)
	counterparts := expansion.Counterparts(old.Case, c)
	for _, future := range c.AllFutures() {
		was, shared := counterparts[future.Name]
		amounts := map[int]float64{}
		for _, o := range old.Result.Orders {
			if o.Future == was && words.Fold(o.Candidate) == words.Fold(candidate) {
				amounts[o.Year] += o.MW
			}
		}
		for _, closure := range old.Result.Retirements {
			if closure.Future == was && words.Fold(closure.Plant) == words.Fold(plant) {
				amounts[closure.Year] = 1
				shared = shared && closure.Year >= from // There is no schedule left to keep.
			}
		}
		for year := from; year <= to && shared; year++ {
			amount := plan.Some(amounts[year])
			restrictions = append(restrictions, expansion.Restriction{
				Future: future.Name, Candidate: candidate, Plant: plant, From: year, To: year, Min: amount, Max: amount,
			})
		}
	}
	return restrictions
}
