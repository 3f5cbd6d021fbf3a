package cli

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/reports/present"
)

func (a *app) logCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "log RUN --nodes|--cuts",
		Short: "Print a stored run's search log",
		Long: `Print the subproblems that the search visited, or the cuts that it made.

In a one-year case, a node holds the fleet's cover of one band to an interval. A
cut is a line on or below a band's expected cost of new plant.

In an expansion case, a node bounds the units of one kind that are in service in a
year of a future. Each cut is listed with its kind, its year and its future.`,
		Example: `  capplan log fleet --nodes
  capplan log 12 --cuts --json`,
		ValidArgsFunction: a.completeCases(1),
	}
	nodes := cmd.Flags().Bool("nodes", false, "print the node log")
	cuts := cmd.Flags().Bool("cuts", false, "print the cut log")
	cmd.Args = cobra.MatchAll(oneRun, func(*cobra.Command, []string) error {
		if *nodes == *cuts {
			return errors.New("log needs either --nodes or --cuts")
		}
		return nil
	})

	cmd.Run = a.action(with(a, (*workbench.Workbench).Run, func(ctx context.Context, solved workbench.Solved) error {
		if err := a.bench.LoadLogs(ctx, solved); err != nil {
			return err
		}
		nodeLog, cutLog := solved.Logs()
		if *nodes {
			return a.printLog(nodeLog, solved.Run.LoggedNodes, solved.Run.Nodes, "node")
		}
		return a.printLog(cutLog, solved.Run.LoggedCuts, solved.Run.Cuts, "cut")
	}))
	return cmd
}

func (a *app) printLog(log workbench.Log, logged, total int, noun string) error {
	err := a.print(log.Rows, func() { a.out.Table(log.Table) })
	switch {
	case total == 0:
		a.log.Textf("This run needed no %ss.", noun)
	case logged < total:
		a.log.Textf("The log was capped at the first %s of %s. Solve with a higher --log-limit to keep more.",
			whole(logged), present.Count(total, noun))
	}
	return err
}
