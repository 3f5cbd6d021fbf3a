package cli

import (
	"cmp"
	"context"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/reports/document"
)

func (a *app) reportCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "report RUN",
		Short: "Write a stored run's Excel report",
		Long: `Write the Excel report of a stored run: the decision on one page, then the builds,
the dispatch, the limits and the inputs behind it.

It replaces an earlier report of the same name, but no other workbook.`,
		Example: `  capplan report fleet -o plan.xlsx
  capplan report 12
  capplan report fleet-2045 --future High --year 2035`,
		Args:              oneRun,
		ValidArgsFunction: a.completeCases(1),
	}
	a.reportFlag(cmd)
	future := cmd.Flags().String("future", "", "in an expansion plan, the `name` of the future to show in detail")
	var year int
	cmd.Flags().Var(parsed(&year, "year", atLeast(1)), "year", "in an expansion plan, the year whose hardest week to show")

	cmd.Run = a.action(with(a, (*workbench.Workbench).Run, func(_ context.Context, solved workbench.Solved) error {
		if err := solved.FocusOn(*future, year); err != nil {
			return err
		}
		path := cmp.Or(a.output, solved.ReportName())
		if err := a.bench.Save(path, workbench.Report, solved.WriteReport); err != nil {
			return err
		}
		return a.printWritten(fmt.Sprintf("the report of run %d", solved.Run.ID), path)
	}))
	return cmd
}

func (a *app) reportFlag(cmd *cobra.Command) {
	a.outputFlag(cmd, "the report `file` (default: CASE-run-N.xlsx)", "xlsx")
}

// optionalReportFlag adds -o to a command that writes a report only when asked.
func (a *app) optionalReportFlag(cmd *cobra.Command) {
	a.outputFlag(cmd, "also write an Excel report to this `file`", "xlsx")
}

// reportAction is like action, but first checks the path of such a report.
func (a *app) reportAction(do body) func(*cobra.Command, []string) {
	return a.action(func(ctx context.Context, args []string) error {
		if err := a.checkOutput(workbench.Report); err != nil {
			return err
		}
		return do(ctx, args)
	})
}

// checkOutput checks the path after -o, if there is one. A path that cannot be written
// should not come to light after a long solve.
func (a *app) checkOutput(kind workbench.Output, inputs ...string) error {
	if a.output == "" {
		return nil
	}
	return a.bench.CheckOutput(a.output, kind, inputs...)
}

// printAndReport is like print, and then writes a document as a report if -o asks for one.
func (a *app) printAndReport(value any, d *document.Document, text func()) error {
	if err := a.print(value, text); err != nil || a.output == "" {
		return err
	}
	return a.writeReport(a.output, workbench.ReportWriter(d))
}

// writeReport writes a report, and says so under the result that has been printed.
func (a *app) writeReport(path string, write func(io.Writer) error) error {
	err := a.bench.Save(path, workbench.Report, write)
	if err == nil && !a.json {
		a.out.Blank()
		a.out.Textf("Wrote the report to %s", path)
	}
	return err
}
