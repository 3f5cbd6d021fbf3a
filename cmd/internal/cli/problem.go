package cli

import (
	"context"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/capplan/capplan/cmd/internal/api"
	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/reports"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/fixedcharge"
	"github.com/capplan/capplan/solver/words"
)

func (a *app) problemCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "problem FILE.json",
		Short: "Solve a general fixed-charge recourse problem",
		Long: `Solve a problem that need not be about power. Nothing is stored.

  minimise    c'x + the expected cost of shortfalls
  subject to  each row of Ax <=, = or >= b,  x >= 0

Row j of Tx faces a random demand xi[j]. A shortfall d costs f[j] + q[j]*d.

  {
    "c": [1, 2],
    "A": [[1, 1]], "senses": ["<="], "b": [10],
    "T": [[1, 0], [0, 1]],
    "q": [3, 4], "f": [10, 20],
    "xi": [[4, 8], [3, 5]],
    "p": [[0.5, 0.5], [0.75, 0.25]]
  }

Without senses, every row is an equation. xi has a list for each row of T. So has
p, or it is one list for all rows, or it is left out for equal chances. A single
q, f or sense applies to every row. A and b may be left out.

The exit code is 3 if the problem is infeasible, and 2 if it is unbounded or malformed.`,
		Example: `  capplan problem bakery.json
  capplan problem bakery.json --method dssp --json`,
		Args:              expect(1, 1, "a JSON file"),
		ValidArgsFunction: cobra.FixedCompletions([]string{"json"}, cobra.ShellCompDirectiveFilterFileExt),
	}
	options := searchFlags(cmd)

	cmd.Run = a.action(func(ctx context.Context, args []string) error {
		r, err := workbench.SolveProblem(ctx, args[0], *options)
		if err != nil {
			return err
		}
		a.exitWith(problemExits[r.Status])
		a.fail(a.print(api.NewProblem(*r), func() { a.printProblem(r) }))
		return ctx.Err()
	})
	return cmd
}

var problemExits = map[fixedcharge.Status]exitCode{fixedcharge.Infeasible: exitInfeasible, fixedcharge.Unbounded: exitBadInput}

func (a *app) printProblem(r *workbench.ProblemResult) {
	if r.Name != "" {
		a.out.Headingf("%s", r.Name)
	}
	switch r.Status {
	case fixedcharge.Infeasible:
		a.out.Headingf("The problem is infeasible: no x ≥ 0 meets every row of A.")
	case fixedcharge.Unbounded:
		a.out.Headingf("The problem is unbounded: the cost falls without end. Add a row of A that limits the variables with a negative cost.")
	case fixedcharge.Stopped:
		a.out.Headingf("The search stopped before it had a solution (%s).", r.StopReason)
	case fixedcharge.Feasible:
		a.out.Headingf("A feasible solution costs %s. It is not proven optimal.", digits(r.Objective.Value))
	case fixedcharge.Optimal:
		a.out.Headingf("The optimal solution costs %s.", digits(r.Objective.Value))
	}
	if r.Gap.Set {
		a.out.Textf("None costs less than %s, a gap of %s. That took %s and %s.",
			digits(r.LowerBound.Value), present.Gap(r.Gap.Value), present.Count(r.Nodes, "node"), words.Duration(r.SolveSeconds))
	}
	for _, note := range r.Notes {
		a.out.Textf("%s", note)
	}
	if r.Objective.Set {
		for _, table := range reports.SolutionTables(r.X, r.Chi, r.Recourse) {
			a.out.Blank()
			a.out.Table(table)
		}
	}
}

// digits formats a number whose unit is not known, without the noise in a float's last digits.
func digits(v float64) string { return strconv.FormatFloat(v, 'g', 12, 64) }
