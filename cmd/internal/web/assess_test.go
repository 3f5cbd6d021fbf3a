package web

import (
	"testing"

	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/solver/plan"
)

func TestAnExpansionPlanIsAssessedOnlyWhenAsked(t *testing.T) {
	s := newSite(t)
	s.solvedExpansion(cove())
	s.get("/runs/1/risk").says("has not been assessed yet")
	s.get("/runs/1/risk.xlsx").says("has not been assessed yet")
	s.get("/runs/1/risk?full").says("Turbine")
	s.get("/runs/1/risk").says("Turbine").omits("has not been assessed yet")

	// A first-year order of 50 MW is not needed once the peak stays at 100: 2 × 2,500,000.
	if _, err := s.bench.SaveVariant(t.Context(), plan.Version{Case: "cove", Number: 1}, []string{"peak_mw=100"}, workbench.ImportOptions{Case: "flat"}); err != nil {
		t.Fatal(err)
	}
	s.get("/runs/1/regret?name=flat").says("5,000,000")
}
