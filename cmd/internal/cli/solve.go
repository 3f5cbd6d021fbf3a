package cli

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/capplan/capplan/cmd/internal/api"
	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/reports"
	"github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/store"
)

func (a *app) solveCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "solve [CASE...]",
		Short: "Find and store the best plan for stored cases",
		Long: `Find the plan with the lowest expected cost for each case, and store it as a run.
For an expansion case that is the lowest expected present value.

Several cases are spread over the cores, and one that fails does not stop the
others. Ctrl-C stops early and stores the best plan so far, marked as unproven.`,
		Example: `  capplan solve fleet
  capplan solve fleet@2 --gap 0.1% --time-limit 30s
  capplan solve --all --json`,
		ValidArgsFunction: a.completeCases(-1),
	}
	all := cmd.Flags().Bool("all", false, "solve the newest version of every case that is not archived")
	options := solveFlags(cmd)
	cmd.Args = func(_ *cobra.Command, args []string) error {
		if *all == (len(args) > 0) {
			return errors.New("solve needs either the names of cases or --all")
		}
		return nil
	}

	cmd.Run = a.action(func(ctx context.Context, names []string) error {
		versions, err := a.versionsToSolve(ctx, names)
		if err != nil {
			return err
		}
		solved := a.keepSolved(a.solve(ctx, versions, options))
		runs := list.Map(solved, api.NewSolved)
		a.fail(a.print(runs, func() { a.printSolved(solved) }))
		return ctx.Err()
	})
	return cmd
}

// versionsToSolve finds the named versions or, without names, every case's newest.
func (a *app) versionsToSolve(ctx context.Context, names []string) (versions []plan.Version, err error) {
	if len(names) == 0 {
		cases, err := a.bench.Cases(ctx, false)
		return list.Map(cases, func(c store.CaseSummary) plan.Version { return c.Version }), err
	}
	versions = make([]plan.Version, len(names))
	for i, name := range names {
		if versions[i], err = a.bench.Version(ctx, name); err != nil {
			return nil, err
		}
	}
	return versions, nil
}

// solve solves while showing progress, and sets the exit code for an infeasible case.
func (a *app) solve(ctx context.Context, versions []plan.Version, options optionsFor) []workbench.Attempt {
	attempts := a.bench.SolveAll(ctx, versions, options, &meter{log: a.log, total: len(versions), began: time.Now()})
	a.log.Status("")
	for _, attempt := range attempts {
		if attempt.Err == nil && attempt.Run.Status == plan.Infeasible {
			a.exitWith(exitInfeasible)
		}
	}
	return attempts
}

// keepSolved returns the attempts that gave a run, and reports the others.
func (a *app) keepSolved(attempts []workbench.Attempt) (solved []workbench.Solved) {
	skipped := 0
	for _, attempt := range attempts {
		switch {
		case attempt.Err == nil:
			solved = append(solved, attempt.Solved)
		case errors.Is(attempt.Err, context.Canceled):
			skipped++
		default:
			a.fail(fmt.Errorf("%s: %w", attempt.Input.Case, attempt.Err))
		}
	}
	if skipped > 0 {
		a.log.Textf("Left %s unsolved.", present.Count(skipped, "case"))
	}
	return solved
}

// conflictsOf lists the limits that keep a run from having a plan.
func conflictsOf(run present.Compared) *document.Table {
	if run.Expansion != nil {
		return reports.ExpansionConflictTable(run.Expansion.Result.Conflicts)
	}
	return reports.ConflictTable(run.Run.Conflicts)
}

func (a *app) printSolved(solved []workbench.Solved) {
	if len(solved) == 0 {
		a.out.Textf("No case was solved.")
		return
	}
	if len(solved) == 1 {
		a.printResult(solved[0])
		a.suggest("For the Excel report", "report", runID(solved[0].Run.ID))
		return
	}
	runs := list.Map(solved, func(s workbench.Solved) plan.Run { return *s.Run })
	a.out.Table(reports.RunTable(runs))
	for _, s := range solved {
		if s.Run.Status == plan.Infeasible {
			a.out.Blank()
			a.out.Headingf("No plan can meet all the limits of %s:", s.Run.Input.Case)
			a.out.Table(conflictsOf(s.Compared()))
		}
	}
	a.suggest("To read a decision", "show", runID(solved[0].Run.ID))
}
