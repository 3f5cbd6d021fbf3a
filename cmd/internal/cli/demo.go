package cli

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/capplan/capplan/cmd/internal/api"
	"github.com/capplan/capplan/cmd/internal/demo"
	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/importer"
	"github.com/capplan/capplan/reports"
	"github.com/capplan/capplan/solver/study"
)

func (a *app) demoCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "demo [DIR]",
		Short: "See it work on a made-up utility",
		Long: `Write the workbooks of a made-up utility: three planning rounds of its one-year case,
and two of its expansion case. Then import and solve them, report on the latest of
each, and explain why the one-year cost changed.

Everything goes into DIR (default: capplan-demo), with a database of its own
unless you give --db. A file that you have changed there is left alone.`,
		Example: `  capplan demo
  capplan demo Documents/try-capplan`,
		Args:              expect(0, 1, ""),
		ValidArgsFunction: cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs),
		Run: a.action(func(ctx context.Context, args []string) error {
			dir := argumentOr(args, "capplan-demo")
			if err := os.MkdirAll(dir, 0o777); err != nil {
				return fmt.Errorf("cannot make a folder for the example: %w", err)
			}
			// Not the default name, since the folder may be one that holds real work.
			a.db = cmp.Or(a.db, filepath.Join(dir, "capplan-demo.db"))
			a.bench = workbench.New(a.db)
			return a.demonstrate(ctx, dir)
		}),
	}
}

func (a *app) demonstrate(ctx context.Context, dir string) error {
	oneYear, err := a.solveRounds(ctx, dir, demo.Rounds())
	if err != nil {
		return err
	}
	comparison, err := a.compare(ctx, study.BridgeOptions{}, oneYear.runs...)
	if err != nil {
		return err
	}
	history, err := a.bench.History(ctx, oneYear.name)
	if err != nil {
		return err
	}
	expansion, err := a.solveRounds(ctx, dir, demo.ExpansionRounds())
	if err != nil {
		return err
	}
	changes := reports.ComparisonDocument(comparison)
	var files []string
	for _, report := range []struct {
		of            *example
		name, content string
		write         func(io.Writer) error
	}{
		{expansion, "plan", "what to order, and when", expansion.latest().WriteReport},
		{oneYear, "plan", "the report on the latest one-year round", oneYear.latest().WriteReport},
		{oneYear, "comparison", "why its cost changed", workbench.ReportWriter(changes)},
		{oneYear, "history", "its trend over the three rounds", workbench.ReportWriter(reports.HistoryDocument(history))},
	} {
		path, err := a.bench.SaveBeside(filepath.Join(dir, report.of.name+"-"+report.name+".xlsx"), workbench.Report, report.write)
		if err != nil {
			return err
		}
		report.of.Reports, files = append(report.of.Reports, path), append(files, path+", "+report.content)
	}
	return a.print(api.Demo{Database: a.db, Example: oneYear.Example, Expansion: expansion.Example}, func() {
		a.printResult(oneYear.latest())
		a.out.Blank()
		a.out.Table(reports.VersionTable(history))
		a.printTopics(changes, mainTopic)
		a.out.Blank()
		a.printResult(expansion.latest())
		printList(a.out, "Open these in Excel:", append(files, expansion.workbook()+", the expansion case", oneYear.workbook()+", the one-year case"))
		a.suggest("Change a figure in a case, save it, and see what that does", "run", expansion.workbook())
		a.suggest("To see how the plan moved in a year, and why", "compare", expansion.name+"@1", expansion.name)
	})
}

// example is one of the utility's cases, with a workbook and a run for each planning round.
type example struct {
	api.Example
	name string
	runs []workbench.Solved
}

func (e *example) latest() workbench.Solved { return e.runs[len(e.runs)-1] }
func (e *example) workbook() string         { return e.Workbooks[len(e.Workbooks)-1] }

// solveRounds writes, imports and solves each planning round of a case.
func (a *app) solveRounds(ctx context.Context, dir string, rounds []demo.Round) (*example, error) {
	e := &example{name: rounds[0].Name()}
	for i, round := range rounds {
		name := e.name
		if i < len(rounds)-1 {
			name += "-" + round.Date
		}
		workbook, err := a.bench.SaveBeside(filepath.Join(dir, name+".xlsx"), workbench.Example, workbench.ExampleWriter(round.Case))
		if err != nil {
			return nil, err
		}
		input, err := importer.File{Path: workbook}.Read()
		if err != nil {
			return nil, err
		}
		solved, err := a.bench.SolveRound(ctx, round, input)
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
		e.runs = append(e.runs, solved)
		e.Workbooks, e.Runs = append(e.Workbooks, workbook), append(e.Runs, api.NewSolved(solved))
	}
	return e, nil
}
