package expansion

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// schedule is a plan by index rather than by name.
type schedule struct {
	*fleet
	ordered  [][][]float64 // MW by future, year from the first, and candidate
	closedIn [][]int       // the year, by future and plant; zero for never
	faults   faults
}

// faults collects what is wrong with a plan.
type faults struct {
	list []error
	more int
}

func (f *faults) add(format string, args ...any) {
	const most = 25
	if len(f.list) == most {
		f.more++
		return
	}
	f.list = append(f.list, fmt.Errorf(format, args...))
}

// err returns the faults as one error, a line for each, or nil.
func (f *faults) err() error {
	if f.more > 0 {
		return errors.Join(errors.Join(f.list...), fmt.Errorf("and %d more", f.more))
	}
	return errors.Join(f.list...)
}

// newSchedule reads a plan. It notes a fault for each decision that the case has no
// place for, and leaves that decision out.
func newSchedule(f *fleet, p Plan) *schedule {
	s := &schedule{fleet: f}
	futures, plants := map[string]int{}, map[string]int{}
	for i, future := range f.AllFutures() {
		futures[future.Name] = i
		years := make([][]float64, f.Years())
		for y := range years {
			years[y] = make([]float64, len(f.Candidates))
		}
		s.ordered = append(s.ordered, years)
		s.closedIn = append(s.closedIn, make([]int, len(f.Plants)))
	}
	for i, plant := range f.Plants {
		plants[plant.Name] = i
	}

	for _, o := range p.Orders {
		future, isFuture := futures[o.Future]
		k := f.candidate(o.Candidate)
		switch {
		case !isFuture || k < 0:
			s.faults.add("the case has no candidate %q in a future %q", o.Candidate, o.Future)
		case !f.CanOrder(&f.Candidates[k], o.Year):
			s.faults.add("%q is ordered in %d of %q, so it would not enter service in a year that it may", o.Candidate, o.Year, o.Future)
		default:
			s.ordered[future][o.Year-f.FirstYear][k] += o.MW
			s.checkOrder(o, &f.Candidates[k])
		}
	}
	for _, r := range p.Retirements {
		future, isFuture := futures[r.Future]
		i, isPlant := plants[r.Plant]
		switch {
		case !isFuture || !isPlant:
			s.faults.add("the case has no plant %q in a future %q", r.Plant, r.Future)
		case f.Plants[i].RetireFrom == 0 || r.Year < max(f.Plants[i].RetireFrom, f.FirstYear) || r.Year > f.LastYear:
			s.faults.add("%q may not be closed in %d, as it is in %q", r.Plant, r.Year, r.Future)
		case s.closedIn[future][i] != 0:
			s.faults.add("%q is closed twice in %q", r.Plant, r.Future)
		default:
			s.closedIn[future][i] = r.Year
		}
	}
	return s
}

func (s *schedule) checkOrder(o Order, candidate *Candidate) {
	units := float64(o.Units)
	switch {
	case !(o.MW >= 0) || math.IsInf(o.MW, 1):
		s.faults.add("the order of %q in %d of %q is %v MW", o.Candidate, o.Year, o.Future, o.MW)
	case candidate.UnitMW.Set && !agree(o.MW, units*candidate.UnitMW.Value, 0), !candidate.UnitMW.Set && o.Units != 0:
		s.faults.add("the order of %q in %d of %q is %v MW, which is not %d whole units", o.Candidate, o.Year, o.Future, o.MW, o.Units)
	case o.InService != o.Year+candidate.LeadYears:
		s.faults.add("the order of %q in %d of %q is said to arrive in %d, but its lead time is %d years",
			o.Candidate, o.Year, o.Future, o.InService, candidate.LeadYears)
	}
}

// vintages yields each order of a candidate that is in service in year y of a future:
// the year from the first in which it arrived, and its MW.
func (s *schedule) vintages(future, y, k int) func(yield func(arrival int, mw float64) bool) {
	candidate := &s.Candidates[k]
	return func(yield func(int, float64) bool) {
		for arrival := max(candidate.LeadYears, y-candidate.LifeYears+1); arrival <= y; arrival++ {
			if !yield(arrival, s.ordered[future][arrival-candidate.LeadYears][k]) {
				return
			}
		}
	}
}

// runs reports whether a plant is in service in year y of a future.
func (s *schedule) runs(future, y, plant int) bool {
	year, closed := s.FirstYear+y, s.closedIn[future][plant]
	return s.Plants[plant].InService(year) && (closed == 0 || year < closed)
}

// units returns how much of each kind is in service in year y of a future.
func (s *schedule) units(future, y int) []float64 {
	units := make([]float64, len(s.kinds))
	for i, kind := range s.kindOf {
		if s.runs(future, y, i) {
			units[kind]++
		}
	}
	for k := range s.Candidates {
		for _, mw := range s.vintages(future, y, k) {
			units[s.candidateKind(k)] += mw
		}
	}
	return units
}

func (f *fleet) firmMW(units []float64) (mw float64) {
	for g := range f.kinds {
		mw += units[g] * f.kinds[g].mw * f.kinds[g].FirmPerMW()
	}
	return mw
}

// capitalOrdered returns the overnight cost of the orders in year y of a future.
func (s *schedule) capitalOrdered(future, y int) (cost float64) {
	for k, mw := range s.ordered[future][y] {
		if mw != 0 {
			cost += mw * s.Conditions[future][y+s.Candidates[k].LeadYears].CapitalCost[k]
		}
	}
	return cost
}

// plan lists the schedule's decisions by name.
func (s *schedule) plan() Plan {
	p := Plan{Orders: []Order{}, Retirements: []Retirement{}}
	for i, future := range s.AllFutures() {
		for y, orders := range s.ordered[i] {
			year := s.FirstYear + y
			for k, mw := range orders {
				if candidate := &s.Candidates[k]; mw > 0 {
					units := int(math.Round(mw / candidate.UnitMW.Or(math.Inf(1))))
					p.Orders = append(p.Orders, Order{future.Name, year, candidate.Name, units, mw, year + candidate.LeadYears})
				}
			}
			if !slices.Contains(s.closedIn[i], year) {
				continue
			}
			for plant, closed := range s.closedIn[i] {
				if closed == year {
					p.Retirements = append(p.Retirements, Retirement{future.Name, year, s.Plants[plant].Name})
				}
			}
		}
	}
	return p
}
