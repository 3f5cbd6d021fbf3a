package expansion

import (
	"context"
	"fmt"
	"math"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/capplan/capplan/solver/expansion/internal/search"
	"github.com/capplan/capplan/solver/words"
)

// conflicts explains why a case has no plan. It lets the reserve fall short, finds the
// plan that falls short least, and reports the first year in which each future does.
func (f *fleet) conflicts(ctx context.Context, restrictions []Restriction) []Conflict {
	m := formulate(f, restrictions)
	for j := range m.Columns {
		m.Columns[j].Cost = 0
	}
	m.Constant = 0
	for stage := range m.Stages {
		if terms, needed := m.reserve(stage); needed > 0 {
			// An earlier year weighs more, so that it is not sacrificed to a later one.
			weight := math.Pow(0.8, float64(m.Stages[stage].Year))
			shortfall := m.addColumn(search.Column{Stage: stage, Cost: weight, Hi: needed / m.mw}, "")
			m.addRow(stage, appendTerm(terms, shortfall, m.mw), needed, math.Inf(1))
		}
	}
	ctx, cancel := context.WithTimeout(ctx, 10*time.Second)
	defer cancel()
	var solution search.Solution
	if !m.isInfeasible {
		solution = search.Solve(ctx, &m.Model, search.Settings{Gap: 1e-4, Threads: 1, Started: time.Now(), Sizes: search.DefaultSizes})
	}
	if solution.X == nil {
		return f.forcedConflicts()
	}

	return m.schedule(solution.X).shortfalls()
}

// shortfalls reports the first year in which each future misses its reserve. Futures
// that do so in the same way share a conflict, under the name of the first.
func (s *schedule) shortfalls() []Conflict {
	var conflicts []Conflict
	futures := s.AllFutures()
	isReported := make([]bool, len(futures))
	for y := range s.Years() {
		for future := range futures {
			missing, required := s.missingMW(future, y), s.Conditions[future][y].RequiredMW()
			if missing == 0 || isReported[future] {
				continue
			}
			var names []string
			for other := future; other < len(futures); other++ {
				if !isReported[other] && s.Conditions[other][y].RequiredMW() == required && s.missingMW(other, y) == missing {
					isReported[other] = true
					names = append(names, futures[other].Name)
				}
			}
			conflicts = append(conflicts, Conflict{
				Future: futures[future].Name, Year: s.FirstYear + y, MissingMW: missing, Causes: s.causes(future, y),
				Message: fmt.Sprintf("%s, firm capacity is %s MW short of the %s MW that the reserve margin calls for.",
					s.when(y, names), figure(missing), figure(required.Value)),
			})
		}
	}
	if len(conflicts) == 0 {
		return []Conflict{{Year: s.FirstYear, Causes: []string{}, Message: "Firm capacity falls short of the reserve by less than a millionth. Lower reserve_margin slightly."}}
	}
	return conflicts
}

// when opens a sentence with year y, and with the futures concerned if the case has any.
func (c *Case) when(y int, futures []string) string {
	text := fmt.Sprintf("In %d", c.FirstYear+y)
	if len(c.Futures) > 0 {
		text += fmt.Sprintf(", in the future %q", futures[0])
	}
	if len(futures) > 1 {
		text += " and " + words.Count(len(futures)-1, "other")
	}
	return text
}

func figure(v float64) string { return humanize.Commaf(words.Round(v, 6)) }

// causes says of each candidate why no more of it serves year y of a future.
func (s *schedule) causes(future, y int) []string {
	if len(s.Candidates) == 0 {
		return []string{"The case has no candidates."}
	}
	causes := make([]string, len(s.Candidates))
	for k, candidate := range s.Candidates {
		causes[k] = fmt.Sprintf("%q %s.", candidate.Name, s.cause(future, y, k))
	}
	return causes
}

func (s *schedule) cause(future, y, k int) string {
	candidate := &s.Candidates[k]
	year, step := s.FirstYear+y, candidate.UnitMW.Or(s.scaleMW()*1e-4)
	switch {
	case candidate.FirmPerMW() == 0:
		return "counts nothing towards the reserve"
	case y < candidate.LeadYears && candidate.FirstYear <= s.FirstYear+candidate.LeadYears:
		return fmt.Sprintf("takes %s to build, so it cannot arrive before %d", words.Count(candidate.LeadYears, "year"), s.FirstYear+candidate.LeadYears)
	case year < candidate.FirstYear:
		return fmt.Sprintf("has a first_year of %d", candidate.FirstYear)
	}
	var inService, allowed float64
	hasRoom, isCapitalLimited := false, false
	for arrival, mw := range s.vintages(future, y, k) {
		_, most := s.orderRange(k, s.FirstYear+arrival-candidate.LeadYears)
		inService, allowed = inService+mw, allowed+most
		if mw+step <= most*(1+tolerance) {
			hasRoom = true
			isCapitalLimited = isCapitalLimited || s.hasCapitalLimit(future, arrival-candidate.LeadYears)
		}
	}
	switch {
	case inService+step > candidate.MaxMW.Or(math.Inf(1))*(1+tolerance):
		return fmt.Sprintf("has no room for more under its max_mw of %s", figure(candidate.MaxMW.Value))
	case !hasRoom:
		return fmt.Sprintf("is held to %s MW by max_mw_a_year or by Orders, in the years from which it could arrive in time", figure(inService))
	case isCapitalLimited:
		return "would have to be ordered in a year whose capital_limit has no room for it"
	}
	return "would break its max_mw in another year or future"
}

// hasCapitalLimit reports whether any future that shares year y with this one limits its orders.
func (s *schedule) hasCapitalLimit(future, y int) bool {
	for other, years := range s.Conditions {
		if years[y].CapitalLimit.Set && s.Decider(other, s.FirstYear+y) == s.Decider(future, s.FirstYear+y) {
			return true
		}
	}
	return false
}

// forcedConflicts explains a case whose forced orders alone break a limit on building.
func (f *fleet) forcedConflicts() []Conflict {
	s := newSchedule(f, Plan{})
	for future := range s.ordered {
		for y, orders := range s.ordered[future] {
			for k, candidate := range f.Candidates {
				orders[k], _ = f.orderRange(k, f.FirstYear+y)
				if size := candidate.UnitMW; size.Set {
					orders[k] = math.Ceil(orders[k]/size.Value-1e-9) * size.Value
				}
			}
		}
	}
	for y := range f.Years() {
		for future, name := range f.AllFutures() {
			s.checkBuilding(future, y)
			if len(s.faults.list) == 0 {
				continue
			}
			conflict := Conflict{Future: name.Name, Year: f.FirstYear + y, Message: f.when(y, []string{name.Name}) +
				", the least that Orders calls for, in whole units, breaks a limit on building."}
			for _, fault := range s.faults.list {
				conflict.Causes = append(conflict.Causes, words.Capitalize(fault.Error())+".")
			}
			return []Conflict{conflict}
		}
	}
	return []Conflict{{Year: f.FirstYear, Causes: []string{}, Message: "The decisions that are held break a limit on building."}}
}
