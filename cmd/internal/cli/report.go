package cli

import (
	"context"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/capplan/capplan/cmd/internal/workbench"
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
	output := reportFlag(cmd)
	future := cmd.Flags().String("future", "", "in an expansion plan, the `name` of the future to show in detail")
	var year int
	cmd.Flags().Var(parsed(&year, "year", atLeast(1)), "year", "in an expansion plan, the year whose hardest week to show")

	cmd.Run = a.action(func(ctx context.Context, args []string) error {
		solved, err := a.bench.Run(ctx, args[0])
		if err != nil {
			return err
		}
		if err := solved.FocusOn(*future, year); err != nil {
			return err
		}
		path, err := a.saveReport(solved, *output)
		if err != nil {
			return err
		}
		return a.printWritten(fmt.Sprintf("the report of run %d", solved.Run.ID), path)
	})
	return cmd
}

func reportFlag(cmd *cobra.Command) *string {
	return outputFlag(cmd, "the report `file` (default: CASE-run-N.xlsx)", "xlsx")
}

// saveReport returns the path it wrote to, which it chooses if path is blank.
func (a *app) saveReport(solved workbench.Solved, path string) (string, error) {
	if path == "" {
		path = solved.ReportName()
	}
	return path, a.bench.Save(path, workbench.Report, solved.WriteReport)
}

// optionalReportFlag adds -o to a command that writes a report only when asked.
func optionalReportFlag(cmd *cobra.Command) *string {
	return outputFlag(cmd, "also write an Excel report to this `file`", "xlsx")
}

// checkReport finds fault with the path of such a report before the work is done.
func (a *app) checkReport(path string) error {
	if path == "" {
		return nil
	}
	return a.bench.CheckOutput(path, workbench.Report)
}

// writeReport writes such a report, unless path is blank.
func (a *app) writeReport(path string, write func(io.Writer) error) error {
	if path == "" {
		return nil
	}
	err := a.bench.Save(path, workbench.Report, write)
	if err == nil && !a.json {
		a.out.Blank()
		a.out.Textf("Wrote the report to %s", path)
	}
	return err
}
