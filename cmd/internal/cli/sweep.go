package cli

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/study"
)

func (a *app) sweepCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "sweep CASE",
		Short: "Solve many what-ifs, and find where the decision flips",
		Long: `Solve a case over a range of one or two inputs, and find the break-even values at
which the build decision flips. --tornado ranks the main inputs by their effect.

A range is an edit, as in variant, with many values:

  co2_price=0..100              11 points
  co2_price=0..100 step 5
  demand*=0.9..1.1 points 41
  plants[Quay].capacity_mw=0,50,110
  fuel_price[Gas][from=2030]*=0.5..2    in an expansion case

What flips in an expansion case is the near-term decision: the orders and closures
that are due before any future can be told from the others.

The points, 10,000 at most, are stored as one study. Ctrl-C keeps those that are
solved, and the same command carries on from there.`,
		Example: `  capplan sweep fleet --vary 'plants[fuel=Gas].fuel_price*=0.5..2' -o gas.xlsx
  capplan sweep fleet --vary 'co2_price=0..100 step 10' --vary 'demand*=0.95,1,1.05'
  capplan sweep fleet --tornado --swing 20%`,
		ValidArgsFunction: a.completeCases(1),
	}
	var design study.Design
	flags := cmd.Flags()
	ranges := flags.StringArray("vary", nil, "an input and its `range`; give it twice for a grid")
	flags.BoolVar(&design.Tornado, "tornado", false, "move one input at a time: the main ones, or the ends of each --vary")
	flags.Var(parsed(&design.Swing, "fraction", parseSwing), "swing", "how far --tornado moves the main inputs each way (default 10%)")
	flags.Var(parsed(&design.Precision, "number", parsePrecision), "precision", "how closely to locate break-evens (default: a 10,000th of the range, or a 100th for an expansion case)")
	flags.Var(parsed(&design.Gap, "fraction", parseGap), "gap", "the gap at each point (default 1e-9, or 0.1% for an expansion case)")
	flags.Var(parsed(&design.TimeLimit, "duration", parseTimeLimit), "time-limit", "for each point, such as 30s (default: none, or 2m for an expansion case)")
	a.studyFlags(cmd)
	cmd.Args = cobra.MatchAll(oneCase, func(*cobra.Command, []string) error {
		switch {
		case len(*ranges) == 0 && !design.Tornado:
			return errors.New("sweep needs --vary with a range, or --tornado")
		case design.Swing != 0 && len(*ranges) > 0:
			return errors.New("--swing is for --tornado without --vary; a range gives its own ends")
		case design.Precision != 0 && design.Tornado:
			return errors.New("--precision is for break-evens, which --tornado does not look for")
		default:
			return nil
		}
	})

	cmd.Run = a.reportAction(with(a, (*workbench.Workbench).Case, func(ctx context.Context, c workbench.Stored) error {
		if c.Expansion && flags.Changed("gap") {
			design.Gap = givenGap(design.Gap)
		}
		swept, err := a.bench.BeginSweep(ctx, c, design, *ranges...)
		if err != nil {
			return err
		}
		if err := a.finishStudy(ctx, swept); err != nil {
			return err
		}
		return a.showStudy(swept)
	}))
	return cmd
}

// finishStudy solves what a study lacks, while showing progress.
func (a *app) finishStudy(ctx context.Context, swept workbench.Swept) error {
	s := swept.Study
	if s.Finished {
		a.log.Textf("Study %d is finished already, so nothing is solved again.", s.ID)
	} else if s.Solved > 0 {
		a.log.Textf("Resuming study %d, with %s solved.", s.ID, present.Count(s.Solved, "point"))
	}
	status, began, resumed := a.statusLine(), time.Now(), s.Solved
	err := a.bench.Sweep(ctx, swept, func(p study.Progress) {
		line := fmt.Sprintf("%s/%s points solved", whole(p.Done), whole(p.Total))
		if p.Probes > 0 {
			line += fmt.Sprintf(", and %s more to narrow the break-evens", whole(p.Probes))
		}
		status(strings.TrimSpace(line + "  " + workbench.TimeLeft(time.Since(began), max(p.Done-resumed, 0), p.Total-resumed)))
	})
	a.log.Status("")
	if errors.Is(err, context.Canceled) {
		a.log.Textf("Study %d keeps its %s.", s.ID, present.Count(s.Solved, "solved point"))
		a.suggest("To carry on", "study", runID(s.ID), "--resume")
	}
	return err
}

func parseSwing(text string) (float64, error) {
	swing, err := parseGap(text)
	if err != nil || swing == 0 {
		return 0, errors.New("give a fraction above 0 and below 1, such as 0.2, or a percentage, such as 20%")
	}
	return swing, nil
}

func parsePrecision(text string) (float64, error) {
	precision, err := strconv.ParseFloat(text, 64)
	if err != nil || !(precision > 0) || math.IsInf(precision, 0) {
		return 0, errors.New("give a number above 0, such as 0.01")
	}
	return precision, nil
}
