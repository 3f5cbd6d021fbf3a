// Package milp writes a one-year or an expansion case as a mixed-integer linear
// program, in the LP and MPS formats that other solvers read.
//
// The program is built from the case and the model's equations, and not from
// the formulation that package solver uses. So when another solver reaches
// capplan's optimum on it, that checks the formulation as well as the search.
package milp

import (
	"errors"
	"fmt"
	"slices"

	"github.com/capplan/capplan/solver/plan"
)

// Form is a way of stating the second stage.
type Form string

// The forms. Both have the same optimum.
const (
	// Plain is the deterministic equivalent. It can state any case.
	Plain Form = "plain"
	// Strong has the convex envelope of each band's expected cost as its
	// relaxation, so it solves much faster. It needs one unsized candidate a band.
	Strong Form = "strong"
)

// ErrForm reports a form that does not exist, or cannot state the case.
var ErrForm = errors.New("cannot use that form")

// Model is a one-year case as a program. Its Scale is 1 or a million.
type Model struct {
	Program
	c    *plan.Case
	form Form

	outputs [][]int // the column of x_ij, by plant and band, or absent
	covers  []int   // the column of χ_j
	limits  int     // how many of the rows are the first stage's
}

// New states a case in the given form. A blank form is Strong where that
// applies, and otherwise Plain. The case must not change while the model is in use.
func New(c *plan.Case, form Form) (*Model, error) {
	if err := c.Validate(); err != nil {
		return nil, err
	}
	m := &Model{c: c}
	m.Program = Program{block: newMaster(), legend: m.describe}
	bands := m.secondStage()
	var err error
	if m.form, err = chooseForm(form, bands); err != nil {
		return nil, err
	}
	m.addFleet(bands)
	for _, b := range bands {
		if m.form == Strong {
			m.addStrong(b)
		} else {
			m.addPlain(b)
		}
	}
	m.scale = m.chooseScale(bands)
	return m, nil
}

// Form returns the form that the model has.
func (m *Model) Form() Form { return m.form }

func chooseForm(asked Form, bands []band) (Form, error) {
	j := slices.IndexFunc(bands, func(b band) bool { return b.obstacle() != "" })
	switch {
	case asked != "" && asked != Plain && asked != Strong:
		return "", fmt.Errorf("%w: there is no form %q; use plain or strong", ErrForm, asked)
	case asked == Strong && j >= 0:
		return "", fmt.Errorf("%w: the strong form needs one candidate for each band, with unit_mw blank, and band %q %s. Use the plain form",
			ErrForm, bands[j].Name, bands[j].obstacle())
	case asked == Plain || j >= 0:
		return Plain, nil
	}
	return Strong, nil
}

// chooseScale keeps the objective near the size that solvers' absolute
// tolerances expect. It goes by the cheapest supply that is not free, so that
// one prohibitive cost cannot push all the others below those tolerances.
func (m *Model) chooseScale(bands []band) float64 {
	const million, large = 1e6, 1e7
	total := 0.0
	for _, b := range bands {
		cheapest := unbounded
		consider := func(cost float64) {
			if cost > 0 {
				cheapest = min(cheapest, cost)
			}
		}
		for _, outputs := range m.outputs {
			if x := outputs[b.index]; x != absent {
				consider(m.columns[x].cost * b.meanMW())
			}
		}
		for _, o := range b.offers {
			consider(o.FixedCost + o.perMW*b.meanMW())
		}
		if cheapest < unbounded {
			total += cheapest
		}
	}
	if total >= large {
		return million
	}
	return 1
}
