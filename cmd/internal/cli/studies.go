package cli

import (
	"context"
	"fmt"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/capplan/capplan/cmd/internal/api"
	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/reports"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
)

func (a *app) studiesCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:               "studies [CASE]",
		Short:             "List the stored sweeps, newest first",
		Example:           "  capplan studies\n  capplan studies fleet",
		Args:              expect(0, 1, ""),
		ValidArgsFunction: a.completeCases(1),
	}
	cmd.Run = a.action(func(ctx context.Context, args []string) error {
		ref := argumentOr(args, "")
		studies, err := a.bench.Studies(ctx, ref)
		if err := a.allowNoDatabase(ref, err); err != nil {
			return err
		}
		return a.print(list.Map(studies, api.NewStudySummary), func() { a.printStudies(studies) })
	})
	return cmd
}

func (a *app) printStudies(studies []plan.Study) {
	if len(studies) == 0 {
		a.out.Textf("There are no studies to list.")
		return
	}
	a.out.Table(reports.StudyTable(studies))
	a.suggest("To read one", "study", runID(studies[0].ID))
}

func (a *app) studyCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "study NUMBER",
		Short: "Print a stored sweep, write its report or finish it",
		Example: `  capplan study 3 -o sweep.xlsx
  capplan study 3 --resume`,
		ValidArgsFunction: cobra.NoFileCompletions,
	}
	resume := cmd.Flags().Bool("resume", false, "first solve the points that an interruption left")
	a.studyFlags(cmd)
	var id int64
	cmd.Args = cobra.MatchAll(expect(1, 1, "a study's number"), func(_ *cobra.Command, args []string) (err error) {
		if id, err = strconv.ParseInt(args[0], 10, 64); err != nil {
			return fmt.Errorf("%q is not a study's number: `capplan studies` lists them", args[0])
		}
		return nil
	})

	cmd.Run = a.reportAction(func(ctx context.Context, _ []string) error {
		swept, err := a.bench.Study(ctx, id)
		if err == nil && *resume {
			err = a.finishStudy(ctx, swept)
		}
		if err != nil {
			return err
		}
		return a.showStudy(swept)
	})
	return cmd
}

func (a *app) studyFlags(cmd *cobra.Command) {
	a.optionalReportFlag(cmd)
	cmd.Flags().BoolVar(&a.full, "full", false, "print every point and break-even, however many")
}

func (a *app) showStudy(swept workbench.Swept) error {
	s, d := swept.Study, swept.Document()
	return a.printAndReport(api.NewStudy(swept), d, func() {
		a.out.Headingf("Study %d: %s, version %d", s.ID, s.Input.Case, s.Input.Number)
		if s.Kind == plan.Grid {
			for _, r := range s.Ranges {
				a.out.Textf("%s: %s", present.InputName(r), r)
			}
		}
		a.out.Document(d, a.full)
		if !s.Finished {
			a.suggest("To finish it", "study", runID(s.ID), "--resume")
		} else if a.output == "" {
			a.suggest("For the Excel report", "study", runID(s.ID), "-o", swept.ReportName())
		}
	})
}
