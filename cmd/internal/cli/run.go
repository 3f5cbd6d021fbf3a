package cli

import (
	"cmp"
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
	a.reportFlag(cmd)
	as := importFlags(cmd)
	encodingFlag(cmd, &a.encoding)
	options := solveFlags(cmd)

	cmd.Run = a.action(func(ctx context.Context, args []string) error {
		if err := a.checkOutput(workbench.Report, args[0]); err != nil {
			return err
		}
		imported, err := a.importFile(ctx, args[0], *as)
		if err != nil {
			return err
		}
		attempt := a.solve(ctx, []plan.Version{imported.Version}, options)[0]
		if attempt.Err != nil {
			return attempt.Err
		}
		solved := attempt.Solved
		if err := a.print(api.NewSolved(solved), func() { a.printResult(solved) }); err != nil {
			return err
		}
		if ctx.Err() != nil {
			a.suggest("The run is stored. For its report", "report", runID(solved.Run.ID))
			return ctx.Err()
		}
		if err := a.writeReport(cmp.Or(a.output, solved.ReportName()), solved.WriteReport); err != nil {
			a.fail(err)
			a.suggest("The run is stored. To write its report again", "report", runID(solved.Run.ID))
		}
		return nil
	})
	return cmd
}
