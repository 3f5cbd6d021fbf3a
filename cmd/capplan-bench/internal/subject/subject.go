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

// Name returns a case's name.
func Name(c schema.Case) string { return schema.Setting(c, "name").Text }

// DefaultOptions returns those of a case's model, but on one thread.
func DefaultOptions(c schema.Case) plan.Options {
	options := plan.DefaultOptions()
	if _, ok := c.(*expansion.Case); ok {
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

// Solve solves a case.
func Solve(ctx context.Context, c schema.Case, options plan.Options) (Result, error) {
	if c, ok := c.(*plan.Case); ok {
		r, err := solver.Solve(ctx, c, options)
		if err == nil {
			r.NodeLog, r.CutLog = nil, nil
		}
		return Result{Result: r}, err
	}
	r, err := expansion.Solve(ctx, c.(*expansion.Case), options)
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

// ParseRun reads the JSON that capplan prints for a run of a case.
func ParseRun(c schema.Case, printed []byte) (Result, error) {
	if _, ok := c.(*plan.Case); ok {
		r := new(plan.Result)
		return Result{Result: r}, json.Unmarshal(printed, r)
	}
	r := new(expansion.Result)
	err := json.Unmarshal(printed, r)
	return withTotals(r), err
}

// Verify checks a result as the verify command does.
func Verify(c schema.Case, r Result) error {
	if c, ok := c.(*plan.Case); ok {
		return solver.Verify(c, r.Result)
	}
	return expansion.Verify(c.(*expansion.Case), r.Expansion)
}

// Export is a case as a program for a peer.
type Export struct {
	*milp.Program
	Form string

	// Price returns the true cost of the plan in a peer's solution, or an error that
	// names a limit which it breaks.
	Price func(solution map[string]float64) (float64, error)
}

// NewExport states a case as a program. The form is for a one-year case, and may be blank.
func NewExport(c schema.Case, form milp.Form) (Export, error) {
	if c, ok := c.(*plan.Case); ok {
		m, err := milp.New(c, form)
		if err != nil {
			return Export{}, err
		}
		price := func(solution map[string]float64) (float64, error) { return priceOneYear(c, m, solution) }
		return Export{&m.Program, string(m.Form()), price}, nil
	}
	m, err := milp.NewExpansion(c.(*expansion.Case))
	if err != nil {
		return Export{}, err
	}
	price := func(solution map[string]float64) (float64, error) {
		r, err := expansion.Price(c.(*expansion.Case), m.Plan(solution))
		if err != nil {
			return 0, err
		}
		return r.ExpectedCost.Or(math.Inf(1)), nil
	}
	return Export{&m.Program, "expansion", price}, nil
}
