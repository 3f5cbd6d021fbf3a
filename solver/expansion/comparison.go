package expansion

import (
	"cmp"
	"maps"
	"slices"

	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/words"
)

// Comparison explains the step from one solved case to another.
type Comparison struct {
	// Bridge splits the change in present value among its causes. A horizon that
	// has moved is a cause of its own.
	Bridge *plan.Bridge

	// Realized names the plants of the later case that stand for orders of the
	// earlier plan. Their capital is now sunk, so they count under the horizon.
	Realized []string

	Moves []Move
}

// Move is an order or a closure whose year differs between two plans.
type Move struct {
	Candidate string   `json:"candidate"` // blank for a closure
	Plant     string   `json:"plant"`     // blank for an order
	Futures   []string `json:"futures"`   // of the second case; empty: all that the two share
	Units     int      `json:"units"`     // zero unless the MW are whole units in both cases
	MW        float64  `json:"mw"`
	From      int      `json:"from"` // its year in the first plan; zero: it is new
	To        int      `json:"to"`   // its year in the second plan; zero: it is dropped

	// ByHorizon is true of one that a plan has in a year that the other's horizon
	// leaves out. That is no change of mind.
	ByHorizon bool `json:"by_horizon"`

	// Keeping is how much more the second case would cost on the first plan's whole
	// schedule for this candidate or plant, with all else planned afresh.
	Keeping Finding `json:"keeping"`
}

// Years returns by how many years the decision is put off, or zero if only one plan has it.
func (m Move) Years() int {
	if m.From == 0 || m.To == 0 {
		return 0
	}
	return m.To - m.From
}

// IsProven reports whether the move is a changed decision: the old schedule is
// proven to cost more, or to fail. Any other move may be the solver's choice
// among plans that cost almost the same, and is too close to call.
func (m Move) IsProven() bool {
	return !m.ByHorizon && (m.Keeping.Status == Fails || m.Keeping.Status == Found && m.Keeping.Low > 0)
}

// Moves lists how plan q for case d differs from plan p for case c, earliest first,
// without their Keeping. Candidates, plants and futures are matched by name. What
// both plans decide in a year cancels out, and the rest is paired in order of year.
func Moves(c *Case, p Plan, d *Case, q Plan) []Move {
	var moves []Move
	counterparts := Counterparts(c, d)
	for _, future := range d.AllFutures() {
		old, shared := counterparts[future.Name]
		if !shared {
			continue
		}
		before, after := c.timetables(p, old), d.timetables(q, future.Name)
		subjects := maps.Clone(before)
		maps.Copy(subjects, after)
		for key := range subjects {
			for _, move := range before[key].movesTo(after[key], c, d) {
				moves = joinMove(moves, move, future.Name)
			}
		}
	}
	for i := range moves {
		if len(moves[i].Futures) == len(counterparts) {
			moves[i].Futures = []string{}
		}
	}
	earliest := func(m Move) int { return min(cmp.Or(m.From, m.To), cmp.Or(m.To, m.From)) }
	slices.SortStableFunc(moves, func(a, b Move) int {
		return cmp.Or(earliest(a)-earliest(b), cmp.Compare(a.Plant, b.Plant), cmp.Compare(a.Candidate, b.Candidate), a.From-b.From, a.To-b.To)
	})
	return moves
}

// Counterparts returns, for each future of d that has one, the future of c with
// which it is compared: that of the same name, or the only one. If no names are
// shared, the first futures are compared.
func Counterparts(c, d *Case) map[string]string {
	names := list.Map(c.AllFutures(), func(f Future) string { return f.Name })
	counterparts := map[string]string{}
	for _, future := range d.AllFutures() {
		if i := words.Index(names, future.Name); i >= 0 || len(names) == 1 {
			counterparts[future.Name] = names[max(i, 0)]
		}
	}
	if len(counterparts) == 0 {
		counterparts[d.AllFutures()[0].Name] = names[0]
	}
	return counterparts
}

// joinMove adds a future to the same move in other futures, or else adds the move.
func joinMove(moves []Move, move Move, future string) []Move {
	i := slices.IndexFunc(moves, func(m Move) bool {
		return m.Candidate == move.Candidate && m.Plant == move.Plant && m.From == move.From && m.To == move.To &&
			max(m.MW-move.MW, move.MW-m.MW) <= sameMW*m.MW && !slices.Contains(m.Futures, future)
	})
	if i < 0 {
		i, moves = len(moves), append(moves, move)
	}
	moves[i].Futures = append(moves[i].Futures, future)
	return moves
}

// sameMW is the share within which two sizes are the same.
const sameMW = 1e-6

// timetable is what one future's plan decides about one candidate or plant.
type timetable struct {
	candidate, plant string
	size             float64         // of a unit or of the plant; zero: any size
	amounts          map[int]float64 // by year: the MW ordered, or 1 for the closure
}

// timetables returns a future's timetables, by the folded name of their subject.
func (c *Case) timetables(p Plan, future string) map[[2]string]timetable {
	all := map[[2]string]timetable{}
	add := func(s timetable, year int, amount float64) {
		key := [2]string{words.Fold(s.candidate), words.Fold(s.plant)}
		if all[key].amounts == nil {
			s.amounts = map[int]float64{}
			all[key] = s
		}
		all[key].amounts[year] += amount
	}
	for _, o := range p.Orders {
		if k := c.candidate(o.Candidate); o.Future == future && k >= 0 {
			add(timetable{candidate: o.Candidate, size: c.Candidates[k].UnitMW.Or(0)}, o.Year, o.MW)
		}
	}
	for _, r := range p.Retirements {
		if i := slices.IndexFunc(c.Plants, func(p Plant) bool { return p.Name == r.Plant }); r.Future == future && i >= 0 {
			add(timetable{plant: r.Plant, size: c.Plants[i].CapacityMW}, r.Year, 1)
		}
	}
	return all
}

// movesTo returns the moves from a schedule of case c to one of case d.
func (s timetable) movesTo(next timetable, c, d *Case) (moves []Move) {
	type lot struct {
		year   int
		amount float64
	}
	// surplus lists by year what one schedule has beyond the other.
	surplus := func(own, other timetable) (lots []lot) {
		for _, year := range slices.Sorted(maps.Keys(own.amounts)) {
			if more := own.amounts[year] - other.amounts[year]; more > sameMW*own.amounts[year] {
				lots = append(lots, lot{year, more})
			}
		}
		return lots
	}
	named := Move{Candidate: cmp.Or(next.candidate, s.candidate), Plant: cmp.Or(next.plant, s.plant)}
	size := cmp.Or(next.size, s.size)
	add := func(from, to int, amount float64) {
		move := named
		move.From, move.To, move.MW = from, to, amount
		units := amount / size
		switch whole := int(units + 0.5); {
		case move.Plant != "":
			move.MW = size
		case size > 0 && cmp.Or(s.size, size) == size && max(units-float64(whole), float64(whole)-units) < sameMW*units:
			move.Units = whole
		}
		move.ByHorizon = to == 0 && !d.hasRoomFor(move, from) || from == 0 && !c.hasRoomFor(move, to)
		moves = append(moves, move)
	}
	// What lies before the other's horizon has been done or not, and has not moved.
	pastBy := func(other *Case, lots []lot) int {
		past, _ := slices.BinarySearchFunc(lots, other.FirstYear, func(l lot, year int) int { return l.year - year })
		return past
	}
	lost, gained := surplus(s, next), surplus(next, s)
	pastLost, pastGained := lost[:pastBy(d, lost)], gained[:pastBy(c, gained)]
	lost, gained = lost[len(pastLost):], gained[len(pastGained):]
	for len(lost) > 0 && len(gained) > 0 {
		amount := min(lost[0].amount, gained[0].amount)
		add(lost[0].year, gained[0].year, amount)
		for _, lots := range []*[]lot{&lost, &gained} {
			(*lots)[0].amount -= amount
			if (*lots)[0].amount <= sameMW*amount {
				*lots = (*lots)[1:]
			}
		}
	}
	for _, l := range slices.Concat(pastLost, lost) {
		add(l.year, 0, l.amount)
	}
	for _, l := range slices.Concat(pastGained, gained) {
		add(0, l.year, l.amount)
	}
	return moves
}

// hasRoomFor reports whether a decision in a year would take effect within the horizon.
func (c *Case) hasRoomFor(m Move, year int) bool {
	lead := 0
	if k := words.Index(candidateNames(c), m.Candidate); k >= 0 {
		lead = c.Candidates[k].LeadYears
	}
	return year >= c.FirstYear && year+lead <= c.LastYear
}
