package workbench_test

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/capplan/capplan/cmd/internal/demo"
	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/importer"
	"github.com/capplan/capplan/solver/plan"
)

func TestWarningsFollowAVariant(t *testing.T) {
	bench, ctx := workbench.New(filepath.Join(t.TempDir(), "capplan.db")), t.Context()
	defer func() { must(t, bench.Close()) }()
	c := demo.Case()
	for j := range c.Bands {
		c.Bands[j].Hours = 1000
	}
	warnings := []importer.Problem{
		{Sheet: "Plants", Cell: "Z1", Message: "Levy was skipped", AffectsCost: true},
		{Sheet: "Bands", Cell: "B1", Message: c.Warnings()[0].Message, AffectsCost: true},
	}
	_, err := bench.Import(ctx, &importer.Input{Content: c, Warnings: warnings}, workbench.ImportOptions{Case: "base"})
	must(t, err)

	for edit, want := range map[string][]string{
		"co2_price=3": {"Plants!Z1: Levy", "Bands!B1: every band has the same hours"},
		"bands[" + c.Bands[0].Name + "].hours=8760": {"Plants!Z1: Levy"},
		"bands[" + c.Bands[0].Name + "].hours=" + plan.Value{Number: plan.Some(float64(9760 - 1000*len(c.Bands)))}.String(): {"Plants!Z1: Levy", "Bands: the hours add up to a year"},
	} {
		variant, err := bench.SaveVariant(ctx, plan.Version{Case: "base", Number: 1}, []string{edit}, workbench.ImportOptions{Case: "variant"})
		must(t, err)
		_, err = bench.Solve(ctx, variant.Version, plan.DefaultOptions())
		must(t, err)
		solved, err := bench.Run(ctx, "variant")
		must(t, err)
		got := solved.Run.Warnings
		if !slices.EqualFunc(got, want, func(w plan.Warning, start string) bool { return strings.HasPrefix(w.String(), start) }) {
			t.Errorf("after %s, got the warnings %v, want %q", edit, got, want)
		}
	}
}
