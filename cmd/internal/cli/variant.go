package cli

import (
	"cmp"
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/capplan/capplan/cmd/internal/api"
	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/reports"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/study"
)

func (a *app) variantCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "variant BASE NAME --set EDIT...",
		Short: "Store a what-if: a case with some inputs edited",
		Long: `Store BASE, with some inputs edited, as a case called NAME. It remembers its base
and its edits, so "variant NAME --reapply" can make them again on the base's
newest version.

An edit names an input, then sets it (=), adds to it (+=, -=) or scales it
(*=, /=). Put it in quotes, or the shell may take the brackets and the star.

  co2_price=60
  demand*=1.05
  demand[Peak]+=50
  plants[Quay].capacity_mw=0
  plants[fuel=NG].fuel_price*=1.2
  fuels[Coal].annual_limit=blank`,
		Example: `  capplan variant fleet dear-gas --set "plants[fuel=NG].fuel_price*=1.2" --solve
  capplan variant fleet@2 no-quay --set "plants[Quay].capacity_mw=0" -o no-quay.xlsx
  capplan variant dear-gas --reapply`,
		ValidArgsFunction: a.completeCases(1),
	}
	edits := cmd.Flags().StringArray("set", nil, "an `edit`; give --set again for each further one")
	reapply := cmd.Flags().Bool("reapply", false, "make NAME's edits again, on its base's newest version or on BASE")
	note := cmd.Flags().String("note", "", "`text` to keep with the new version")
	solve := cmd.Flags().Bool("solve", false, "solve it, and compare it with its base")
	a.outputFlag(cmd, "write that comparison to this `file`; implies --solve", "xlsx")
	cmd.Flags().BoolVar(&a.full, "full", false, "print long tables whole")
	options := solveFlags(cmd)
	cmd.Args = func(cmd *cobra.Command, args []string) error {
		switch {
		case *reapply == (len(*edits) > 0):
			return errors.New("variant needs either --set EDIT or --reapply")
		case *reapply:
			return expect(1, 2, "the name of a variant")(cmd, args)
		case len(args) > 2:
			return errors.New("variant takes a base and a name. Give each edit a --set of its own, and put quotes around anything that has spaces")
		default:
			return expect(2, 2, "a case to start from, and a name for the variant")(cmd, args)
		}
	}

	cmd.Run = a.reportAction(func(ctx context.Context, args []string) error {
		variant, err := a.storeVariant(ctx, argumentOr(args[:len(args)-1], ""), args[len(args)-1], *edits, *note)
		if err != nil {
			return err
		}
		for _, warning := range variant.Warnings {
			a.log.Textf("Warning: %s", warning)
		}
		if *solve || a.output != "" {
			return a.solveVariant(ctx, variant, options)
		}
		return a.print(api.NewVariant(variant, nil), func() {
			a.printVariant(variant)
			a.suggest("To solve it", "solve", variant.Case)
		})
	})
	return cmd
}

// storeVariant makes the edits or, without any, makes the variant's own again.
func (a *app) storeVariant(ctx context.Context, baseRef, name string, edits []string, note string) (_ workbench.Variant, err error) {
	var base plan.Version
	if baseRef != "" || len(edits) > 0 {
		base, err = a.bench.Version(ctx, baseRef)
		if err != nil {
			return workbench.Variant{}, err
		}
	}
	if len(edits) > 0 {
		return a.bench.SaveVariant(ctx, base, edits, workbench.ImportOptions{Case: name, Note: note})
	}
	variant, err := a.bench.Version(ctx, name)
	if err != nil {
		return workbench.Variant{}, err
	}
	return a.bench.Reapply(ctx, variant, base, note)
}

// solveVariant says that the variant was stored even if it then cannot be compared.
func (a *app) solveVariant(ctx context.Context, variant workbench.Variant, options optionsFor) error {
	c, err := a.compareWithBase(ctx, variant, options)
	if err != nil {
		return cmp.Or(a.print(api.NewVariant(variant, nil), func() { a.printVariant(variant) }), err)
	}
	d := reports.ComparisonDocument(c)
	return a.printAndReport(api.NewVariant(variant, c), d, func() {
		a.printVariant(variant)
		a.printTopics(d, reports.SideBySideTopic, mainTopic)
		a.out.Table(conflictsOf(c.Last()))
	})
}

// compareWithBase solves the variant, and its base if that has no run yet.
func (a *app) compareWithBase(ctx context.Context, variant workbench.Variant, options optionsFor) (*present.Comparison, error) {
	base, err := a.bench.NewestRun(ctx, variant.Inputs.From)
	if err != nil {
		return nil, err
	}
	versions := []plan.Version{variant.Version}
	if base.Run == nil {
		versions = append(versions, variant.Inputs.From)
	}
	attempts := a.solve(ctx, versions, options)
	for _, attempt := range attempts {
		if err := cmp.Or(attempt.Err, ctx.Err()); err != nil {
			return nil, err
		}
	}
	if base.Run == nil {
		base = attempts[1].Solved
	}
	asked := options(variant.Version)
	bridge := study.BridgeOptions{TimeLimit: cmp.Or(asked.TimeLimit, workbench.BridgeTime(variant.Version))}
	if variant.Expansion {
		bridge.Gap = givenGap(asked.Gap)
	}
	return a.compare(ctx, bridge, base, attempts[0].Solved)
}

func (a *app) printVariant(v workbench.Variant) {
	if v.Created {
		a.out.Textf("Stored version %d of %s: %s.", v.Number, v.Case, v.Source)
	} else {
		a.out.Textf("Nothing has changed in %s since version %d: %s.", v.Case, v.Number, v.Source)
	}
	a.out.Document(reports.DifferenceDocument(v.Inputs), a.full)
}
