package cli

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/capplan/capplan/cmd/internal/api"
	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/reports"
	"github.com/capplan/capplan/solver/study"
)

func (a *app) assessCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "assess RUN",
		Short: "Measure a plan's risk, and what uncertainty costs",
		Long: `Measure how far a plan's cost may stray (percentiles and CVaR), what a perfect
forecast would save (EVPI), and what planning for every future saves over planning
for mean demand (VSS).

The figures are exact for joint scenarios. Where independent bands have too many
combinations, they are sampled and come with confidence intervals.

--against keeps the plan's commitments, tries them on another case and gives the regret.`,
		Example: `  capplan assess fleet -o risk.xlsx
  capplan assess fleet@1 --against fleet    # last round's plan under today's inputs
  capplan assess 12 --samples 5000 --seed 7`,
		Args:              oneRun,
		ValidArgsFunction: a.completeCases(1),
	}
	options := study.AssessOptions{Samples: study.DefaultSamples}
	var against string
	flags := cmd.Flags()
	flags.Var(parsed(&against, "case", parseName), "against", "try the plan on this case, and give its regret")
	flags.Uint64Var(&options.Seed, "seed", workbench.DefaultSeed, "the `number` that picks the sample")
	flags.Var(parsed(&options.Samples, "number", atLeast(study.MinSamples)), "samples", "futures of independent bands to solve")
	flags.Var(parsed(&options.TimeLimit, "duration", parseTimeLimit), "time-limit", "leave out the figures that take longer than this, such as 30s")
	_ = cmd.RegisterFlagCompletionFunc("against", a.completeCases(-1)) // fails only for an unknown flag
	output := optionalReportFlag(cmd)

	cmd.Run = a.action(func(ctx context.Context, args []string) error {
		if err := a.checkReport(*output); err != nil {
			return err
		}
		status := a.statusLine()
		options.Progress = func(done, total int) { status(fmt.Sprintf("%s/%s futures solved", whole(done), whole(total))) }
		assessed, err := a.bench.Assess(ctx, args[0], against, options)
		a.log.Status("")
		if err != nil {
			return err
		}
		if err := a.print(api.NewAssessment(assessed), func() { a.printAssessment(assessed) }); err != nil {
			return err
		}
		return a.writeReport(*output, assessed.WriteReport)
	})
	return cmd
}

// statusLine returns a function that shows progress, once the work has lasted long
// enough and no faster than it can be read.
func (a *app) statusLine() func(line string) {
	next := time.Now().Add(patience)
	return func(line string) {
		if now := time.Now(); now.After(next) {
			a.log.Status(line)
			next = now.Add(patience / 10)
		}
	}
}

func (a *app) printAssessment(s workbench.Assessed) {
	a.out.Headingf("Risk of run %d: %s, version %d", s.Run.ID, s.Run.Input.Case, s.Run.Input.Number)
	d := s.Document()
	a.out.Document(d, false, reports.RiskTopic)
	a.out.Document(d, false, reports.RegretTopic)
}

// parseName refuses a blank, which would quietly mean that the flag was not given.
func parseName(text string) (string, error) {
	if text == "" {
		return "", errors.New("give a case's name")
	}
	return text, nil
}
