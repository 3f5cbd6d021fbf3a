package plan

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/capplan/capplan/solver/schema"
)

const (
	// MaxPoints is the most points on the grid of one sweep.
	MaxPoints = 10_000

	defaultPoints = 11
	stepSlack     = 1e-9 // of a step: 0.3 / 0.1 is not quite 3
	rangeForms    = "write FROM..TO, FROM..TO step SIZE, FROM..TO points COUNT, or a list such as 10,20,50"
)

// Range is an edit with many values.
type Range struct {
	Target Target
	Op     Op
	Values []float64 // two or more, ascending

	written string // the values, as they were given
}

var (
	spanPattern = regexp.MustCompile(`(?i)^(.+?)(?:\.\.| to )(.+?)(?:\s*(step|by|points)\s*([^a-z].*)?)?$`)
	// A group such as 000 or 050 is part of a number with thousands separators. Any
	// other group of three is taken for one only if the list is out of order.
	groupPattern      = regexp.MustCompile(`,0\d\d\b`)
	maybeGroupPattern = regexp.MustCompile(`\d,\d{3}\b`)
)

// ParseRange reads an edit whose value is a span or a list:
//
//	co2_price=0..100                       11 points
//	co2_price=0..100 step 5
//	demand*=0.9..1.1 points 41
//	plants[fuel=NG].fuel_price*=80%,100%,150%
//
// Its error is an *EditError.
func ParseRange(text string) (Range, error) { return ParseRangeOf(Model, text) }

// ParseRangeOf is ParseRange for the cases of any model.
func ParseRangeOf(model *schema.Model, text string) (Range, error) {
	target, op, rest, err := model.CutEdit(text)
	if err != nil {
		return Range{}, err
	}
	r := Range{Target: Target{target}, Op: op, written: strings.Join(strings.Fields(rest), " ")}
	if r.Values, err = r.parseValues(); err != nil {
		return Range{}, &EditError{Edit: text, Reason: err}
	}
	if op == OpDivide && slices.Contains(r.Values, 0) {
		return Range{}, &EditError{Edit: text, Reason: errors.New("nothing can be divided by 0")}
	}
	slices.Sort(r.Values)
	if r.Values = slices.Compact(r.Values); len(r.Values) < 2 {
		return Range{}, &EditError{Edit: text, Reason: errors.New("it needs two different values at least; " + rangeForms)}
	}
	return r, nil
}

// String writes the range so that ParseRange reads it back.
func (r Range) String() string { return r.Target.String() + string(r.Op) + r.written }

// Column returns the column that the range varies.
func (r Range) Column() *schema.Column { return r.Target.Target.Column }

// At returns the edit for one value.
func (r Range) At(value float64) Edit { return r.Target.Edit(r.Op, value) }

// IsWhole reports whether only whole values make sense, as for years.
func (r Range) IsWhole() bool {
	return r.Column().Unit.IsWhole() && r.Op != OpMultiply && r.Op != OpDivide
}

// Ends returns the lowest value and the highest.
func (r Range) Ends() (low, high float64) { return r.Values[0], r.Values[len(r.Values)-1] }

// Standing returns the value that leaves case c as it stands. It is blank for a
// range that sets cells which are blank, or which differ.
func (r Range) Standing(c *Case) Optional { return r.StandingIn(c) }

// StandingIn is Standing for the cases of any model.
func (r Range) StandingIn(c schema.Case) Optional {
	switch r.Op {
	case OpMultiply, OpDivide:
		return Some(1)
	case OpAdd, OpSubtract:
		return Some(0)
	default:
		held, _ := r.Target.Held(c, OpSet) // none, if it matches nothing
		if held = slices.Compact(held); len(held) == 1 {
			return held[0]
		}
		return Optional{}
	}
}

func (r Range) parseValues() ([]float64, error) {
	span := spanPattern.FindStringSubmatch(r.written)
	switch {
	case !r.Column().Numeric():
		return nil, fmt.Errorf("%s holds text, and only numbers can be varied", r.Column().Name)
	case r.Column().Name == probabilityColumn.Name:
		return nil, errors.New("probabilities must add up to 1, so one cannot be varied alone; set them together in a variant")
	case strings.Contains(r.written, ":"), strings.Contains(r.written, "..."), span == nil && !strings.Contains(r.written, ","):
		return nil, errors.New(rangeForms)
	case span != nil:
		return r.parseSpan(span[1:3], strings.ToLower(span[3]), span[4])
	default:
		return r.parseList()
	}
}

func (r Range) parseList() ([]float64, error) {
	values, err := r.parseNumbers(strings.Split(r.written, ","))
	ordered := slices.IsSorted(values) || slices.IsSortedFunc(values, func(a, b float64) int { return cmp.Compare(b, a) })
	if groupPattern.MatchString(r.written) || !ordered && maybeGroupPattern.MatchString(r.written) {
		return nil, errors.New("commas separate the values of a list; write each like 1250.5 or 2e6, without commas, from the least to the greatest")
	}
	return values, err
}

func (r Range) parseNumbers(texts []string) (numbers []float64, err error) {
	numbers = make([]float64, len(texts))
	for i, text := range texts {
		if numbers[i], err = r.Column().ParseOperand(r.Op, strings.TrimSpace(text)); err != nil {
			return nil, err
		}
	}
	return numbers, nil
}

// parseSpan includes both ends, even if the last step is then a short one.
func (r Range) parseSpan(endTexts []string, spacing, amount string) ([]float64, error) {
	if strings.ContainsAny(strings.TrimSuffix(strings.TrimSpace(endTexts[1]), " %"), " /") {
		return nil, errors.New(rangeForms)
	}
	ends, err := r.parseNumbers(endTexts)
	if err != nil || ends[0] == ends[1] {
		return ends, err
	}
	low, high := slices.Min(ends), slices.Max(ends)
	step, err := r.parseStep(high-low, spacing, amount)
	if err != nil {
		return nil, err
	}
	steps := math.Ceil((high-low)/step - stepSlack)
	if !(steps < MaxPoints) {
		return nil, fmt.Errorf("it has more than the %d points that a sweep may have; take larger steps, as break-evens are refined between them anyway", MaxPoints)
	}
	values := []float64{low, high}
	decimals := max(0, 6-int(math.Floor(math.Log10(step))))
	for i := 1.0; i < steps; i++ {
		value, _ := strconv.ParseFloat(strconv.FormatFloat(low+i*step, 'f', decimals, 64), 64) // 0.3, not 0.30000000000000004
		if value == 0 {
			value = 0 // not −0
		}
		values = append(values, value)
	}
	return values, nil
}

func (r Range) parseStep(width float64, spacing, amount string) (float64, error) {
	switch spacing {
	case "step", "by":
		step, err := r.Column().ParseOperand(r.Op, amount)
		switch {
		case err != nil:
		case step <= 0:
			err = errors.New("the step must be above 0")
		case step > width*(1+stepSlack):
			err = errors.New("the step is wider than the range; " + rangeForms)
		}
		return step, err
	case "points":
		points, err := strconv.Atoi(amount)
		if err != nil || points < 2 {
			return 0, fmt.Errorf("%q is not a count of points; give a whole number, 2 or more", amount)
		}
		return width / float64(points-1), nil
	default:
		if r.IsWhole() {
			return math.Ceil(width / (defaultPoints - 1)), nil
		}
		return width / (defaultPoints - 1), nil
	}
}
