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
	"github.com/capplan/capplan/reports"
)

func (a *app) demoCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "demo [DIR]",
		Short: "See it work on a made-up utility",
		Long: `Write the workbooks of three planning rounds of a made-up utility. Then import and
solve them, report on the latest, and explain why the cost changed.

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
	made := api.Demo{Database: a.db}
	runs, err := a.solveRounds(ctx, dir, &made)
	if err != nil {
		return err
	}
	latest := runs[len(runs)-1]
	comparison, err := workbench.CompareSolved(ctx, a.bridgeOptions(0), runs...)
	if err != nil {
		return err
	}
	history, err := a.bench.History(ctx, latest.Run.Input.Case)
	if err != nil {
		return err
	}
	outputs := []struct {
		name, content string
		write         func(io.Writer) error
	}{
		{"plan", "the report on the latest round", latest.WriteReport},
		{"comparison", "why the cost changed", comparisonWriter(comparison)},
		{"history", "the trend over the three rounds", historyWriter(history)},
	}
	var files []string
	for _, report := range outputs {
		path, err := a.bench.SaveBeside(filepath.Join(dir, "kestrel-bay-"+report.name+".xlsx"), workbench.Report, report.write)
		if err != nil {
			return err
		}
		made.Reports, files = append(made.Reports, path), append(files, path+", "+report.content)
	}
	workbook := made.Workbooks[len(made.Workbooks)-1]
	return a.print(made, func() {
		a.printResult(latest, false)
		a.out.Blank()
		a.out.Results(reports.VersionTable(history))
		a.printComparison(comparison, false)
		a.printList("Open these in Excel:", append(files, workbook+", the latest input"))
		a.suggest("Change a figure in the input, save it, and see what that does", "run", workbook)
	})
}

// solveRounds writes, imports and solves each planning round, and lists it in made.
func (a *app) solveRounds(ctx context.Context, dir string, made *api.Demo) (runs []workbench.Solved, err error) {
	rounds := demo.Rounds()
	for i, round := range rounds {
		name := "kestrel-bay.xlsx"
		if i < len(rounds)-1 {
			name = "kestrel-bay-" + round.Date + ".xlsx"
		}
		workbook, err := a.bench.SaveBeside(filepath.Join(dir, name), workbench.Example, workbench.ExampleWriter(round.Case))
		if err != nil {
			return nil, err
		}
		solved, err := a.importAndSolve(ctx, workbook, workbench.ImportOptions{Note: round.Note, AsOf: round.Date}, workbench.DefaultOptions)
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
		runs, made.Workbooks, made.Runs = append(runs, solved), append(made.Workbooks, workbook), append(made.Runs, api.NewSolved(&solved))
	}
	return runs, nil
}
