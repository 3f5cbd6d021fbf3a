package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/capplan/capplan/cmd/internal/api"
	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/reports"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/study"
)

func (a *app) assessCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "assess RUN",
		Short: "Measure a plan's risk, and what uncertainty costs",
		Long: `For a one-year run, measure how far the cost may stray (percentiles and CVaR), what
a perfect forecast would save (EVPI), and what planning for every future saves over
planning for mean demand (VSS). Where independent bands have too many combinations,
the figures are sampled and come with confidence intervals.

For an expansion run, price putting off or doing without each near-term decision,
list the plans that come close, and give the regret of planning for each future
alone, with EVPI and VSS. That takes many solves. They are stored, so after Ctrl-C
the same command carries on, and once it has finished it solves nothing again.

--against keeps the plan's commitments or near-term decisions, tries them on
another case and gives the regret.`,
		Example: `  capplan assess fleet -o risk.xlsx
  capplan assess fleet@1 --against fleet    # last round's plan under today's inputs
  capplan assess 12 --samples 5000 --seed 7`,
		Args:              oneRun,
		ValidArgsFunction: a.completeCases(1),
	}
	var options workbench.AssessOptions
	options.Samples = study.DefaultSamples
	var against string
	flags := cmd.Flags()
	flags.Var(parsed(&against, "case", notBlank("a case's name")), "against", "try the plan on this case, and give its regret")
	flags.Uint64Var(&options.Seed, "seed", workbench.DefaultSeed, "the `number` that picks the sample")
	flags.Var(parsed(&options.Samples, "number", atLeast(study.MinSamples)), "samples", "futures of independent bands to solve")
	flags.Var(parsed(&options.TimeLimit, "duration", parseTimeLimit), "time-limit", "leave out the figures that take longer than this, such as 30s (default: none, or 8m for an expansion run)")
	flags.Var(parsed(&options.Gap, "fraction", parseGap), "gap", "what each solve for an expansion run aims at first (default 0.1%)")
	_ = cmd.RegisterFlagCompletionFunc("against", a.completeCases(-1)) // fails only for an unknown flag
	a.optionalReportFlag(cmd)

	cmd.Run = a.reportAction(with(a, (*workbench.Workbench).Run, func(ctx context.Context, solved workbench.Solved) (err error) {
		if err := checkAssessFlags(cmd, solved.Run.Input); err != nil {
			return err
		}
		if against != "" {
			options.Against, err = a.bench.Case(ctx, against)
			if err != nil {
				return err
			}
		}
		if cmd.Flags().Changed("gap") {
			options.Gap = givenGap(options.Gap)
		}
		return a.assess(ctx, solved, options)
	}))
	return cmd
}

// checkAssessFlags refuses a flag that would have no effect on a run of a version.
func checkAssessFlags(cmd *cobra.Command, input plan.Version) error {
	idle := []string{"gap"}
	if input.Expansion {
		idle = []string{"samples", "seed"}
	}
	if i := slices.IndexFunc(idle, cmd.Flags().Changed); i >= 0 {
		return usageError{fmt.Errorf("--%s does not apply to %s cases such as %s; leave it out", idle[i], input.Model(), input.Case)}
	}
	return nil
}

func (a *app) assess(ctx context.Context, solved workbench.Solved, options workbench.AssessOptions) error {
	options.Progress = a.counter("solves done")
	assessed, err := a.bench.Assess(ctx, solved, options)
	a.log.Status("")
	isPartial := errors.Is(err, context.Canceled) && (assessed.Defence != nil || assessed.Trial != nil)
	if err != nil && !isPartial {
		return err
	}
	run, d := solved.Run, assessed.Document()
	text := func() {
		a.out.Headingf("Risk of run %d: %s, version %d", run.ID, run.Input.Case, run.Input.Number)
		a.printTopics(d, reports.RiskTopic, reports.RegretTopic)
	}
	if !isPartial {
		return a.printAndReport(api.NewAssessed(assessed), d, text)
	}
	if err := a.print(api.NewAssessed(assessed), text); err != nil {
		return err
	}
	a.log.Blank()
	a.log.Textf("The finished solves are stored. To carry on, give the same command again.")
	return err
}
