package cli

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/capplan/capplan/cmd/internal/api"
	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/solver/plan"
)

func (a *app) runCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "run FILE",
		Short: "Import a workbook, solve it and write the report",
		Long: `Import a workbook, solve it and write the report, in one step.

The input and the plan are stored, so the report can be written again later.`,
		Example: `  capplan run fleet.xlsx -o plan.xlsx
  capplan run fleet.xlsx --note "March fuel prices" --time-limit 2m`,
		Args:              oneWorkbook,
		ValidArgsFunction: completeWorkbooks,
	}
	report := reportFlag(cmd)
	as := importFlags(cmd)
	encodingFlag(cmd, &a.encoding)
	options := solveFlags(cmd)

	cmd.Run = a.action(func(ctx context.Context, args []string) error {
		// A path that cannot be written should not come to light after a long solve.
		if *report != "" {
			if err := a.bench.CheckOutput(*report, workbench.Report, args[0]); err != nil {
				return err
			}
		}
		solved, err := a.importAndSolve(ctx, args[0], *as, options)
		if err != nil {
			return err
		}
		if err := a.print(api.NewSolved(&solved), func() { a.printResult(solved, false) }); err != nil {
			return err
		}
		if ctx.Err() != nil {
			a.suggest("The run is stored. For its report", "report", runID(solved.Run.ID))
			return ctx.Err()
		}
		path, err := a.saveReport(solved, *report)
		if err != nil {
			a.fail(err)
			a.suggest("The run is stored. To write its report again", "report", runID(solved.Run.ID))
		} else if !a.json {
			a.out.Blank()
			a.out.Textf("Wrote the report to %s", path)
		}
		return nil
	})
	return cmd
}

func (a *app) importAndSolve(ctx context.Context, path string, as workbench.ImportOptions, options optionsFor) (workbench.Solved, error) {
	imported, err := a.importFile(ctx, path, as)
	if err != nil {
		return workbench.Solved{}, err
	}
	attempt := a.solve(ctx, []plan.Version{imported.Version}, options)[0]
	return attempt.Solved, attempt.Err
}
