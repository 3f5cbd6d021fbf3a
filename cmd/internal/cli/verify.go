package cli

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/capplan/capplan/cmd/internal/api"
	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/reports/present"
)

func (a *app) verifyCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "verify RUN",
		Short: "Recheck a stored plan against its stored input",
		Long: `Work out every limit and cost again from the stored input and plan, without the
search that found it. For an expansion plan, also check that no future decides on
what it cannot yet know. The exit code is 1 if any stored figure disagrees.`,
		Example: `  capplan verify 12
  capplan verify fleet --json`,
		Args:              oneRun,
		ValidArgsFunction: a.completeCases(1),
		Run: a.action(func(ctx context.Context, args []string) error {
			solved, err := a.bench.Run(ctx, args[0])
			if unsound, ok := errors.AsType[*workbench.UnsoundError](err); ok {
				a.fail(err)
				return a.print(api.NewVerdict(unsound.Run, unsound.Faults), func() {})
			}
			if err != nil {
				return err
			}
			return a.print(api.NewVerdict(solved.Run, nil), func() { a.printVerified(solved) })
		}),
	}
}

func (a *app) printVerified(s workbench.Solved) {
	run := s.Run
	if !run.Status.HasPlan() {
		a.out.Textf("Run %d of %s has no plan to recheck: its status is %s.", run.ID, workbench.Ref(run.Input), run.Status)
		return
	}
	verdict := "The plan meets every limit, and its expected cost works out to the stored %s a year."
	if run.Input.Expansion {
		verdict = "No future decides on what it cannot yet know, the plan meets every limit, and its present value works out to the stored %s."
	}
	a.out.Textf("Run %d of %s is verified. "+verdict, run.ID, workbench.Ref(run.Input), present.Money(run.ExpectedCost.Value, workbench.Currency(s.Case)))
}
