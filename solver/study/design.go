package study

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/fixedcharge"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
	"github.com/capplan/capplan/solver/words"
)

const (
	// DefaultSwing is the share by which a tornado moves each of the main inputs.
	DefaultSwing = 0.1

	// exactGap is the gap of what-ifs. Near a break-even two decisions cost almost
	// the same, and the default gap would accept either.
	exactGap = fixedcharge.MinGap

	// expansionPointTime is the default time limit for all the solves of one point of
	// an expansion case, whose last gap may otherwise take hours to close.
	expansionPointTime = 2 * time.Minute

	// mostApart is as many fuels, or candidates, as a tornado varies one by one.
	mostApart = 12
)

// Design asks for a sweep. Zero stands for the default of each number.
type Design struct {
	Ranges []plan.Range

	// Tornado moves one input at a time: to the ends of each range or, without
	// ranges, each of the case's main inputs down and up by Swing.
	Tornado bool
	Swing   float64

	// Precision is how closely break-evens are located, in the first range's own
	// numbers. The default is the power of ten at or below a 10,000th of its width,
	// or a 100th for an expansion case.
	Precision float64

	Gap       float64       // for each point
	TimeLimit time.Duration // for each point
}

// DesignError says why a sweep cannot be made as it was asked for.
type DesignError struct{ Reason string }

func (e *DesignError) Error() string { return e.Reason }

func badDesign(format string, args ...any) error { return &DesignError{fmt.Sprintf(format, args...)} }

// NewStudy checks a design against a valid case, and returns a study without points.
func NewStudy(c *plan.Case, d Design) (*plan.Study, error) { return NewStudyOf(c, d) }

// NewStudyOf is NewStudy for a case of either model, whose ranges must be of that model.
func NewStudyOf(c schema.Case, d Design) (*plan.Study, error) {
	s := &plan.Study{Kind: plan.Grid, Ranges: d.Ranges, Gap: cmp.Or(d.Gap, exactGap), TimeLimit: d.TimeLimit}
	parts := 1e4
	if c.Schema() == expansion.Model {
		s.Input.Expansion, parts = true, 100
		s.Gap, s.TimeLimit = cmp.Or(d.Gap, expansion.DefaultGap), cmp.Or(d.TimeLimit, expansionPointTime)
	}
	var err error
	if d.Tornado {
		s.Kind = plan.Tornado
		if len(d.Ranges) == 0 {
			s.Ranges, err = mainInputs(c, cmp.Or(d.Swing, DefaultSwing))
		}
	} else {
		s.Precision, err = checkGrid(d, parts)
	}
	if err != nil {
		return nil, err
	}
	return s, checkEdits(c, s)
}

// checkGrid returns the precision, which by default cuts the first range into so many parts.
func checkGrid(d Design, parts float64) (float64, error) {
	if len(d.Ranges) < 1 || len(d.Ranges) > 2 {
		return 0, badDesign("a sweep varies one or two inputs, not %d; a tornado ranks any number of them", len(d.Ranges))
	}
	points := 1
	for _, r := range d.Ranges {
		points *= len(r.Values)
	}
	low, high := d.Ranges[0].Ends()
	finest := powerBelow(max(-low, high) / 1e9)
	switch {
	case points > plan.MaxPoints:
		return 0, badDesign("the grid has %d points, and a sweep may have %d; take larger steps, as break-evens are refined between them anyway", points, plan.MaxPoints)
	case len(d.Ranges) == 2 && d.Ranges[0].Target.String() == d.Ranges[1].Target.String():
		return 0, badDesign("both ranges vary %s; give it one range", d.Ranges[0].Target)
	case d.Precision != 0 && !(d.Precision >= finest):
		return 0, badDesign("a precision of %v is finer than the solver can tell; give %v or more", d.Precision, finest)
	}
	if d.Ranges[0].IsWhole() {
		return max(1, math.Floor(d.Precision)), nil
	}
	return cmp.Or(d.Precision, max(powerBelow((high-low)/parts), finest)), nil
}

// powerBelow returns the power of ten at or below v, give or take rounding.
func powerBelow(v float64) float64 { return math.Pow10(int(math.Floor(math.Log10(v) + 1e-9))) }

// checkEdits refuses a range that reaches nothing, and a study that has no valid point.
func checkEdits(c schema.Case, s *plan.Study) error {
	for _, r := range s.Ranges {
		_, err := schema.Apply(c, r.Target.Target.Edit(r.Op, r.Values[0]))
		if edit, ok := errors.AsType[*plan.EditError](err); ok {
			return &plan.EditError{Edit: r.String(), Reason: edit.Reason}
		}
	}
	var first error
	for _, at := range s.Places() {
		_, err := s.CaseAt(c, at)
		if err == nil {
			return nil
		}
		first = cmp.Or(first, err)
	}
	return fmt.Errorf("no point of the sweep gives a valid case. At the first: %w", first)
}

// mainInputs returns a range for each of the main inputs that the case fills in.
func mainInputs(c schema.Case, swing float64) ([]plan.Range, error) {
	if !(swing > 0 && swing <= 1) {
		return nil, badDesign("the swing is %v; give a share above 0 and up to 1, such as 0.1", swing)
	}
	var ranges []plan.Range
	for _, target := range mainTargets(c) {
		r, err := plan.ParseRangeOf(c.Schema(), fmt.Sprintf("%s*=%v,%v", target, words.Round(1-swing, 12), words.Round(1+swing, 12)))
		if err != nil {
			return nil, err
		}
		// A target that matches nothing holds nothing, like one that is blank.
		if held, _ := r.Target.Held(c, r.Op); slices.ContainsFunc(held, func(v plan.Optional) bool { return v.Value != 0 }) {
			ranges = append(ranges, r)
		}
	}
	if len(ranges) == 0 {
		return nil, badDesign("every main input of the case is zero or blank; name the ranges to rank")
	}
	return ranges, nil
}

func mainTargets(c schema.Case) []string {
	fuels := c.Schema().Sheet("Fuels").Columns[0]
	burnt, limited := fuels.Names(c), fuels.Texts(c)
	if c, ok := c.(*expansion.Case); ok {
		return slices.Concat(
			[]string{"forecast", "discount_rate", "reserve_margin", "co2_price", "co2_cap_t", "capital_limit", "plants.fom_per_mw"},
			apart("fuel_price%s", "fuel", burnt), apart("annual_limit%s", "fuel", burnt), apart("annual_minimum%s", "fuel", burnt),
			apart("capital_cost_per_mw%s", "candidate", namesOf(c, "Candidates")))
	}
	return slices.Concat(
		[]string{"demand", "co2_price", "fleet_co2_cap_t"},
		apart("plants%s.fuel_price", "fuel", burnt), apart("fuels%s.annual_limit", "fuel", limited), apart("fuels%s.annual_minimum", "fuel", limited),
		[]string{
			"plants.capacity_mw", "plants.vom_per_mwh", "plants.hourly_fuel_limit", "plants.annual_fuel_limit", "plants.annual_energy_limit_mwh",
			"candidates.fixed_cost", "candidates.cost_per_mw", "candidates.cost_per_mwh",
		})
}

// apart fills in a target for each different name, or one for them all if they are
// many or just a blank.
func apart(target, selector string, names []string) []string {
	names = list.Unique(names)
	if len(names) > mostApart || slices.Equal(names, []string{""}) {
		return []string{fmt.Sprintf(target, "")}
	}
	return list.Map(names, func(name string) string { return fmt.Sprintf(target, "["+selector+"="+schema.Quote(name)+"]") })
}
