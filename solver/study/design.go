package study

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/capplan/capplan/solver/fixedcharge"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/words"
)

const (
	// DefaultSwing is the share by which a tornado moves each of the main inputs.
	DefaultSwing = 0.1

	// exactGap is the gap of what-ifs. Near a break-even two decisions cost almost
	// the same, and the default gap would accept either.
	exactGap = fixedcharge.MinGap

	// mostFuels is as many fuels as a tornado varies one by one.
	mostFuels = 12
)

// Design asks for a sweep. Zero stands for the default of each number.
type Design struct {
	Ranges []plan.Range

	// Tornado moves one input at a time: to the ends of each range or, without
	// ranges, each of the case's main inputs down and up by Swing.
	Tornado bool
	Swing   float64

	// Precision is how closely break-evens are located, in the first range's own
	// numbers. The default is the power of ten at or below a 10,000th of its width.
	Precision float64

	Gap       float64       // for each point
	TimeLimit time.Duration // for each point
}

// DesignError says why a sweep cannot be made as it was asked for.
type DesignError struct{ Reason string }

func (e *DesignError) Error() string { return e.Reason }

func badDesign(format string, args ...any) error { return &DesignError{fmt.Sprintf(format, args...)} }

// NewStudy checks a design against a valid case, and returns a study without points.
func NewStudy(c *plan.Case, d Design) (*plan.Study, error) {
	s := &plan.Study{Kind: plan.Grid, Ranges: d.Ranges, Gap: cmp.Or(d.Gap, exactGap), TimeLimit: d.TimeLimit}
	var err error
	if d.Tornado {
		s.Kind = plan.Tornado
		if len(d.Ranges) == 0 {
			s.Ranges, err = mainInputs(c, cmp.Or(d.Swing, DefaultSwing))
		}
	} else {
		s.Precision, err = checkGrid(d)
	}
	if err != nil {
		return nil, err
	}
	return s, checkEdits(c, s)
}

// checkGrid returns the precision.
func checkGrid(d Design) (float64, error) {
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
	return cmp.Or(d.Precision, max(powerBelow((high-low)/1e4), finest)), nil
}

// powerBelow returns the power of ten at or below v, give or take rounding.
func powerBelow(v float64) float64 { return math.Pow10(int(math.Floor(math.Log10(v) + 1e-9))) }

// checkEdits refuses a range that reaches nothing, and a study that has no valid point.
func checkEdits(c *plan.Case, s *plan.Study) error {
	for _, r := range s.Ranges {
		_, err := c.Apply(r.At(r.Values[0]))
		if edit, ok := errors.AsType[*plan.EditError](err); ok {
			return &plan.EditError{Edit: r.String(), Reason: edit.Reason}
		}
	}
	var first error
	for _, at := range s.Places() {
		_, err := c.Apply(s.Edits(at)...)
		if err == nil {
			return nil
		}
		first = cmp.Or(first, err)
	}
	return fmt.Errorf("no point of the sweep gives a valid case. At the first: %w", first)
}

// mainInputs returns a range for each of the main inputs that the case fills in.
func mainInputs(c *plan.Case, swing float64) ([]plan.Range, error) {
	if !(swing > 0 && swing <= 1) {
		return nil, badDesign("the swing is %v; give a share above 0 and up to 1, such as 0.1", swing)
	}
	var burnt, limited []string
	for _, plant := range c.Plants {
		if !slices.Contains(burnt, plant.Fuel) {
			burnt = append(burnt, plant.Fuel)
		}
	}
	for _, fuel := range c.Fuels {
		limited = append(limited, fuel.Name)
	}
	targets := slices.Concat(
		[]string{"demand", "co2_price", "fleet_co2_cap_t"},
		byFuel("plants", "fuel_price", burnt), byFuel("fuels", "annual_limit", limited), byFuel("fuels", "annual_minimum", limited),
		[]string{
			"plants.capacity_mw", "plants.vom_per_mwh", "plants.hourly_fuel_limit", "plants.annual_fuel_limit", "plants.annual_energy_limit_mwh",
			"candidates.fixed_cost", "candidates.cost_per_mw", "candidates.cost_per_mwh",
		})
	var ranges []plan.Range
	for _, target := range targets {
		r, err := plan.ParseRange(fmt.Sprintf("%s*=%v,%v", target, words.Round(1-swing, 12), words.Round(1+swing, 12)))
		if err != nil {
			return nil, err
		}
		// A target that matches nothing has no numbers, like one that is blank.
		if numbers, _ := r.Target.Numbers(c); slices.ContainsFunc(numbers, func(v float64) bool { return v != 0 }) {
			ranges = append(ranges, r)
		}
	}
	if len(ranges) == 0 {
		return nil, badDesign("every main input of the case is zero or blank; name the ranges to rank")
	}
	return ranges, nil
}

// byFuel returns a target for each fuel, or one for them all if they are many or just one.
func byFuel(sheet, column string, fuels []string) []string {
	if len(fuels) > mostFuels || slices.Equal(fuels, []string{""}) {
		return []string{sheet + "." + column}
	}
	targets := make([]string, len(fuels))
	for i, fuel := range fuels {
		targets[i] = fmt.Sprintf(`%s[fuel="%s"].%s`, sheet, strings.ReplaceAll(fuel, `"`, `""`), column)
	}
	return targets
}
