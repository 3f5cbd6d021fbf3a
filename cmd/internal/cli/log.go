package cli

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/capplan/capplan/cmd/internal/api"
	"github.com/capplan/capplan/reports"
	"github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/store"
)

func (a *app) logCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "log RUN --nodes|--cuts",
		Short: "Print a stored run's search log",
		Long: `Print the subproblems that the search visited, or the cuts that it made.

A node holds the fleet's cover of one band to an interval. A cut is a line on or
below a band's expected cost of new plant, over an interval of that cover.`,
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

	cmd.Run = a.action(func(ctx context.Context, args []string) error {
		solved, err := a.bench.Run(ctx, args[0])
		if err != nil {
			return err
		}
		run := solved.Run
		if *nodes {
			rows, err := a.bench.Nodes(ctx, run.ID, store.Page{})
			if err != nil {
				return err
			}
			run.NodeLog = rows
			return printLog(a, rows, run.Nodes, "node", reports.NodeTable(solved.Case, run))
		}
		rows, err := a.bench.Cuts(ctx, run.ID, "", store.Page{})
		if err != nil {
			return err
		}
		run.CutLog = rows
		return printLog(a, rows, run.Cuts, "cut", reports.CutTable(solved.Case, run))
	})
	return cmd
}

func printLog[Row any](a *app, rows []Row, total int, noun string, table *document.Table) error {
	err := a.print(api.List(rows), func() { a.out.Results(table) })
	switch {
	case total == 0:
		a.log.Textf("This run needed no %ss.", noun)
	case len(rows) < total:
		a.log.Textf("The log was capped at the first %s of %s. Solve with a higher --log-limit to keep more.",
			whole(len(rows)), present.Count(total, noun))
	}
	return err
}
