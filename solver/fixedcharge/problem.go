// Package fixedcharge solves two-stage stochastic programs whose recourse has a
// fixed charge:
//
//	minimise   c'x + Σ_j Ψ_j(χ_j)
//	subject to the rows of A (≤, =, ≥) b,  x ≥ 0,  χ = Tx
//	Ψ_j(χ)  =  Σ_s p_js · g_j(ξ_js − χ)
//	g_j(d)  =  0 for d ≤ 0,  f_j + q_j·d for d > 0
//
// The first stage x tenders a supply χ_j against each random demand ξ_j, and
// any shortfall is made up once the demand is known. Entries of c, A, b, T and
// ξ may have either sign. A tender may have several options (f, q), and options
// may come in units of a limited size; g_j is then their cheapest mix.
//
// Ψ_j drops at each ξ_js, so the problem is not convex. Solve proves the optimum
// by branching on the range of each χ_j and cutting with the convex envelope of
// Ψ_j on that range.
package fixedcharge

import (
	"errors"
	"fmt"
	"math"

	"github.com/capplan/capplan/solver/lp"
	"github.com/capplan/capplan/solver/piecewise"
)

// Problem is an instance of the general problem.
type Problem struct {
	Cost        []float64 // c
	Constraints []Constraint
	Tenders     []Tender
}

// Constraint is a row of A with its element of b.
type Constraint struct {
	Terms []Term
	Sense Sense
	RHS   float64
}

// Sense is the relation of a constraint's terms to its right-hand side.
type Sense int

// The senses.
const (
	AtMost Sense = iota
	AtLeast
	Equal
)

// Tender is a row of T with the demand it faces and the ways to make up a shortfall.
type Tender struct {
	Terms   []Term
	Demand  []Outcome // the probabilities add up to 1
	Options []Option

	// Floor, if not nil, is the least supply allowed. It is stronger than the
	// same bound as a Constraint, because the cuts make use of it.
	Floor *float64
}

// Menu returns the cheapest ways to make up any shortfall that a supply leaves. Its
// only error is piecewise.ErrTooManyPieces.
func (t *Tender) Menu(supply float64) (piecewise.Menu, error) { return t.menu(supply, MaxPieces) }

func (t *Tender) menu(supply float64, maxPieces int) (piecewise.Menu, error) {
	largest := supply
	for _, o := range t.Demand {
		largest = max(largest, o.Demand)
	}
	return piecewise.NewMenu(t.Options, largest-supply, maxPieces)
}

type (
	// Term is a coefficient of one element of x.
	Term = lp.Term
	// Outcome is a demand ξ with its probability p.
	Outcome = piecewise.Outcome
	// Option is a fixed charge f, a cost q for each amount, and perhaps a unit size.
	Option = piecewise.Option
)

// MaxPieces is the most linear pieces that the functions Ψ of one problem may
// have together. A tender has about one for each outcome and each change of mix.
const MaxPieces = 1_500_000

// The errors of Solve.
var (
	// ErrMalformed reports data that do not state a problem.
	ErrMalformed = errors.New("malformed problem")
	// ErrUnsupported reports a problem that the method asked for cannot take.
	ErrUnsupported = errors.New("unsupported problem")
	// ErrNumerical reports that rounding errors defeated the simplex method.
	ErrNumerical = errors.New("the numbers differ too much in size to be solved reliably")
)

// TooLargeError reports a problem with more than MaxPieces pieces.
type TooLargeError struct {
	Tender int // the one that passed the limit
}

func (e *TooLargeError) Error() string {
	return fmt.Sprintf("tender %d takes the problem past %d pieces: use larger units or fewer outcomes", e.Tender, MaxPieces)
}

// Unwrap makes the error match ErrUnsupported.
func (e *TooLargeError) Unwrap() error { return ErrUnsupported }

// probabilitySlack is how far from 1 a tender's probabilities may add up.
const probabilitySlack = 1e-6

// Validate reports the first way in which p is malformed. Places count from zero.
func (p *Problem) Validate() error {
	for j, c := range p.Cost {
		if !finite(c) {
			return fmt.Errorf("%w: cost %d is %v", ErrMalformed, j, c)
		}
	}
	lastRow := make([]int32, len(p.Cost))
	for i, c := range p.Constraints {
		if err := c.validate(lastRow, i+1); err != nil {
			return fmt.Errorf("%w: constraint %d: %w", ErrMalformed, i, err)
		}
	}
	for j, t := range p.Tenders {
		if err := t.validate(lastRow, -j-1); err != nil {
			return fmt.Errorf("%w: tender %d: %w", ErrMalformed, j, err)
		}
	}
	return nil
}

func (c *Constraint) validate(lastRow []int32, row int) error {
	if !finite(c.RHS) {
		return fmt.Errorf("the right-hand side is %v", c.RHS)
	}
	if c.Sense < AtMost || c.Sense > Equal {
		return fmt.Errorf("sense %d is unknown", c.Sense)
	}
	return validateTerms(c.Terms, lastRow, row)
}

func (t *Tender) validate(lastRow []int32, row int) error {
	total := 0.0
	for s, o := range t.Demand {
		if !finite(o.Demand) || !amount(o.Probability) {
			return fmt.Errorf("outcome %d has demand %v and probability %v", s, o.Demand, o.Probability)
		}
		total += o.Probability
	}
	if math.Abs(total-1) > probabilitySlack {
		return fmt.Errorf("the probabilities add up to %v, not 1", total)
	}
	if len(t.Options) == 0 {
		return errors.New("there is no option to make up a shortfall")
	}
	for k, o := range t.Options {
		if !amount(o.Fixed) || !amount(o.Variable) || !amount(o.Size) {
			return fmt.Errorf("option %d has f %v, q %v and size %v: each must be finite and not negative", k, o.Fixed, o.Variable, o.Size)
		}
	}
	if t.Floor != nil && !finite(*t.Floor) {
		return fmt.Errorf("the floor is %v", *t.Floor)
	}
	return validateTerms(t.Terms, lastRow, row)
}

// validateTerms checks a row, given a tag for it and the tag of the last row
// that named each column.
func validateTerms(terms []Term, lastRow []int32, row int) error {
	for _, t := range terms {
		switch {
		case t.Column < 0 || t.Column >= len(lastRow):
			return fmt.Errorf("column %d is not among the %d that have a cost", t.Column, len(lastRow))
		case !finite(t.Value):
			return fmt.Errorf("the coefficient of column %d is %v", t.Column, t.Value)
		case lastRow[t.Column] == int32(row):
			return fmt.Errorf("column %d appears twice", t.Column)
		}
		lastRow[t.Column] = int32(row)
	}
	return nil
}

func finite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }
func amount(v float64) bool { return v >= 0 && v <= math.MaxFloat64 }
