package workbench

import (
	"context"
	"io"
	"runtime"

	"github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/milp"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
	"github.com/capplan/capplan/store"
)

// model is a case with what the use cases need to know of its kind. Whatever follows
// from the sheets alone, such as edits and warnings, comes from its schema instead.
type model interface {
	size() string
	program(form milp.Form) (*milp.Program, milp.Form, error)

	// solve returns a run that has only its result so far.
	solve(ctx context.Context, options plan.Options) (Solved, error)
	verify(s Solved) error

	// save stores a run and lets go of its logs, which are large. load adds to a stored
	// run whatever Store.Run leaves out, and loadLogs adds the logs.
	save(ctx context.Context, db *store.Store, s Solved) error
	load(ctx context.Context, db *store.Store, s *Solved) error
	loadLogs(ctx context.Context, db *store.Store, s Solved) error

	// assess also tries the plan on options.Against, which is of the same model, unless that is zero.
	assess(ctx context.Context, db *store.Store, s Solved, options AssessOptions) (Assessed, error)
	quickAssess(ctx context.Context, db *store.Store, s Solved) (Assessed, error)
	assessmentDocument(a Assessed) *document.Document

	document(s Solved) *document.Document
	searchDocument(s Solved, band string) *document.Document
	logs(s Solved) (nodes, cuts Log)
	writeReport(w io.Writer, s Solved) error
}

func modelOf(c schema.Case) model {
	if c, ok := c.(*expansion.Case); ok {
		return manyYears{c}
	}
	return oneYear{c.(*plan.Case)}
}

// DefaultOptions returns the options of a plain solve of a version, which depend on its model.
func DefaultOptions(v plan.Version) plan.Options {
	if v.Expansion {
		options := expansion.DefaultOptions()
		options.Threads = runtime.GOMAXPROCS(0) // The plan is the same on any number of cores.
		return options
	}
	return plan.DefaultOptions()
}

// Size says in words how large a case is: "12 plants, 4 bands, …".
func Size(c schema.Case) string { return modelOf(c).size() }

// Currency returns the currency of a case, which may be blank.
func Currency(c schema.Case) string { return schema.Setting(c, "currency").Text }
