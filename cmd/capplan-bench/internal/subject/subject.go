// Package subject lets the benchmarks treat one-year and expansion cases alike.
package subject

import (
	"context"
	"encoding/json"
	"math"

	"github.com/capplan/capplan/solver"
	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/milp"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
)

// Case is a case of either model. Exactly one of its fields is set.
type Case struct {
	OneYear   *plan.Case
	Expansion *expansion.Case
}

// Of returns the cases as subjects.
func Of[C schema.Case](cases ...C) []Case {
	subjects := make([]Case, len(cases))
	for i, c := range cases {
		subjects[i].OneYear, _ = any(c).(*plan.Case)
		subjects[i].Expansion, _ = any(c).(*expansion.Case)
	}
	return subjects
}

// Content returns the field that is set.
func (c Case) Content() schema.Case {
	if c.Expansion != nil {
		return c.Expansion
	}
	return c.OneYear
}

// Name returns the case's name.
func (c Case) Name() string {
	if c.Expansion != nil {
		return c.Expansion.Name
	}
	return c.OneYear.Name
}

// DefaultOptions returns those of the case's model, but on one thread.
func (c Case) DefaultOptions() plan.Options {
	options := plan.DefaultOptions()
	if c.Expansion != nil {
		options = expansion.DefaultOptions()
	}
	options.Threads = 1
	return options
}

// Result is a result without its logs. For an expansion case, the embedded result
// has only the status and the totals.
type Result struct {
	*plan.Result
	Expansion *expansion.Result
}

// Solve solves the case.
func (c Case) Solve(ctx context.Context, options plan.Options) (Result, error) {
	if c.OneYear != nil {
		r, err := solver.Solve(ctx, c.OneYear, options)
		if err == nil {
			r.NodeLog, r.CutLog = nil, nil
		}
		return Result{Result: r}, err
	}
	r, err := expansion.Solve(ctx, c.Expansion, options)
	if err != nil {
		return Result{}, err
	}
	r.NodeLog, r.CutLog = nil, nil
	return withTotals(r), nil
}

func withTotals(r *expansion.Result) Result {
	totals := r.Totals()
	return Result{&totals, r}
}

// ParseRun reads the JSON that capplan prints for a run of the case.
func (c Case) ParseRun(printed []byte) (Result, error) {
	if c.OneYear != nil {
		r := new(plan.Result)
		return Result{Result: r}, json.Unmarshal(printed, r)
	}
	r := new(expansion.Result)
	err := json.Unmarshal(printed, r)
	return withTotals(r), err
}

// Verify checks a result as the verify command does.
func (c Case) Verify(r Result) error {
	if c.Expansion != nil {
		return expansion.Verify(c.Expansion, r.Expansion)
	}
	return solver.Verify(c.OneYear, r.Result)
}

// Export is a case as a program for a peer.
type Export struct {
	*milp.Program
	Form string

	// Price returns the true cost of the plan in a peer's solution, or an error that
	// names a limit which it breaks.
	Price func(solution map[string]float64) (float64, error)
}

// Export states the case as a program. The form is for a one-year case, and may be blank.
func (c Case) Export(form milp.Form) (Export, error) {
	if c.OneYear != nil {
		m, err := milp.New(c.OneYear, form)
		if err != nil {
			return Export{}, err
		}
		price := func(solution map[string]float64) (float64, error) { return priceOneYear(c.OneYear, m, solution) }
		return Export{&m.Program, string(m.Form()), price}, nil
	}
	m, err := milp.NewExpansion(c.Expansion)
	if err != nil {
		return Export{}, err
	}
	price := func(solution map[string]float64) (float64, error) {
		r, err := expansion.Price(c.Expansion, m.Plan(solution))
		if err != nil {
			return 0, err
		}
		return r.ExpectedCost.Or(math.Inf(1)), nil
	}
	return Export{&m.Program, "expansion", price}, nil
}
