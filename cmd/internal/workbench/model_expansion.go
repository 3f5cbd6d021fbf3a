package workbench

import (
	"context"
	"errors"
	"io"

	"github.com/capplan/capplan/reports"
	"github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/milp"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/remedy"
	"github.com/capplan/capplan/solver/words"
	"github.com/capplan/capplan/store"
)

// manyYears is the model of an expansion case.
type manyYears struct{ c *expansion.Case }

func (m manyYears) size() string { return present.ExpansionSize(m.c) }

func (m manyYears) program(form milp.Form) (*milp.Program, milp.Form, error) {
	if form != "" && form != milp.Plain {
		return nil, "", remedy.Add(errors.New("an expansion case has only the plain form"), "leave out %s", remedy.Form)
	}
	written, err := milp.NewExpansion(m.c)
	if err != nil {
		return nil, "", err
	}
	return &written.Program, milp.Plain, nil
}

func (m manyYears) solve(ctx context.Context, options plan.Options) (Solved, error) {
	if options.Method != plan.BranchAndCut {
		unsuited := badRequest("an expansion case is solved by branch-and-cut, and the method %s is only for one-year cases", options.Method)
		return Solved{}, remedy.Add(unsuited, "leave out %s", remedy.Method)
	}
	result, err := expansion.Solve(ctx, m.c, options)
	if err != nil {
		return Solved{}, err
	}
	return Solved{Case: m.c, Run: &plan.Run{Result: result.Totals()}, Expansion: result}, nil
}

func (m manyYears) verify(s Solved) error { return expansion.Verify(m.c, s.Expansion) }

func (manyYears) save(ctx context.Context, db *store.Store, s Solved) error {
	err := db.SaveExpansionRun(ctx, s.Run, s.Expansion)
	s.Expansion.NodeLog, s.Expansion.CutLog = nil, nil
	return err
}

func (manyYears) load(ctx context.Context, db *store.Store, s *Solved) (err error) {
	s.Expansion, err = db.ExpansionResult(ctx, s.Run.ID)
	return err
}

func (manyYears) loadLogs(ctx context.Context, db *store.Store, s Solved) (err error) {
	s.Expansion.NodeLog, err = db.ExpansionNodes(ctx, s.Run.ID, store.Page{})
	if err != nil {
		return err
	}
	s.Expansion.CutLog, err = db.ExpansionCuts(ctx, s.Run.ID, store.Page{})
	return err
}

func (m manyYears) report(s Solved) reports.ExpansionRun {
	return reports.ExpansionRun{Case: m.c, Run: s.Run, Result: s.Expansion}
}

func (m manyYears) document(s Solved) *document.Document { return m.report(s).Document(s.focus) }

func (m manyYears) logs(s Solved) (nodes, cuts Log) {
	return Log{s.Expansion.NodeLog, m.report(s).NodeTable()}, Log{s.Expansion.CutLog, m.report(s).CutTable()}
}

func (m manyYears) writeReport(w io.Writer, s Solved) error {
	return m.report(s).Write(w, s.focus)
}

// FocusOn chooses the future and the year that an expansion run's document shows in
// detail. Where one is blank or zero, the document chooses it.
func (s *Solved) FocusOn(future string, year int) error {
	c, isExpansion := s.Case.(*expansion.Case)
	switch {
	case future == "" && year == 0:
		return nil
	case !isExpansion:
		return badRequest("%s is a one-year case, so it has no years or futures to choose from", s.Run.Input.Case)
	case year != 0 && (year < c.FirstYear || year > c.LastYear):
		return badRequest("the plan has no year %d: it runs from %d to %d", year, c.FirstYear, c.LastYear)
	}
	if future != "" {
		names := list.Map(c.AllFutures(), func(f expansion.Future) string { return f.Name })
		i := words.Index(names, future)
		if i < 0 {
			return badRequest("the case has no future %q; %s", future, words.Suggest(future, names))
		}
		future = names[i]
	}
	s.focus = reports.Focus{Future: future, Year: year}
	return nil
}

// Focus returns what FocusOn chose.
func (s Solved) Focus() reports.Focus { return s.focus }

// WeekDocument shows the hardest week of an expansion run that has a plan.
func (s Solved) WeekDocument() (*document.Document, error) {
	return manyYears{s.Case.(*expansion.Case)}.report(s).WeekDocument(s.focus)
}

func (m manyYears) searchDocument(s Solved, _ string) *document.Document {
	return m.report(s).SearchDocument()
}
