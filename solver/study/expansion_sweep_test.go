package study_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/expansion/expansiontest"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/study"
)

func expansionStudy(c *expansion.Case, design study.Design, ranges ...string) *plan.Study {
	for _, text := range ranges {
		design.Ranges = append(design.Ranges, must(plan.ParseRangeOf(expansion.Model, text)))
	}
	return must(study.NewStudyOf(c, design))
}

func sweptExpansion(c *expansion.Case, design study.Design, ranges ...string) *plan.Study {
	s := expansionStudy(c, design, ranges...)
	if err := study.SweepOf(context.Background(), c, s, func([]plan.Point) error { return nil }, nil); err != nil {
		panic(err)
	}
	return s
}

// The plant's 115 MW run short in 2033 rather than 2032 below a factor of 115/120,
// and in 2031 above one of 115/110.
func ExampleSweepOf() {
	s := sweptExpansion(cove(), study.Design{Precision: 0.001}, "forecast*=0.9..1.1 points 3")
	for _, flip := range s.BreakEvens() {
		fmt.Println("between", flip.Below.Value, "and", flip.Above.Value, "the order moves from", flip.Below.Choices[0].Year, "to", flip.Above.Choices[0].Year)
	}
	// Output:
	// between 0.958 and 0.959 the order moves from 2032 to 2031
	// between 1.045 and 1.046 the order moves from 2031 to 2030
}

func TestATieIsNoFlipOfTheNearTermDecision(t *testing.T) {
	c := cove()
	c.Candidates = append(c.Candidates, c.Candidates[0])
	c.Candidates[1].Name = "Engine"
	if flips := sweptExpansion(c, study.Design{}, "capital_cost_per_mw*=0.5..2").BreakEvens(); len(flips) > 0 {
		t.Errorf("the two candidates tie throughout, but got %d flips", len(flips))
	}
	flips := sweptExpansion(c, study.Design{}, "capital_cost_per_mw[Engine]*=0.5..2").BreakEvens()
	if len(flips) != 1 || flips[0].Below.Value > 1 || flips[0].Above.Value < 1 || !flips[0].Within(0.01) || flips[0].Below.Choices[0].Candidate != "Engine" {
		t.Errorf("want one flip, from the engine, at a factor of 1, but got %+v", flips)
	}
}

func TestAnOrderOfAnySizeFlipsOnlyAsItComesOrGoes(t *testing.T) {
	c := must(edited(cove(), "candidates.unit_mw=blank"))
	flips := sweptExpansion(c, study.Design{}, "forecast*=1..1.1").BreakEvens()
	if len(flips) != 1 || flips[0].Below.Value != 1.045 || flips[0].Above.Value != 1.046 {
		t.Errorf("want one flip, where an order in 2030 begins, but got %+v", flips)
	}
}

func TestYearsAreSweptWhole(t *testing.T) {
	s := sweptExpansion(cove(), study.Design{}, "candidates.lead_years=0..3")
	var got []string
	for _, p := range s.Points[1:] {
		got = append(got, fmt.Sprint(p.Value, " ", p.Status))
	}
	if want := []string{"0 optimal", "1 optimal", "2 optimal", "3 infeasible"}; !slices.Equal(got, want) || s.Points[4].Problem == "" {
		t.Errorf("got %q with the problem %q", got, s.Points[len(s.Points)-1].Problem)
	}
}

// Whatever the gap, each point's cost must hold the optimum of a solve of its own, and
// at each flip one of the two decisions must truly be worse on the other's side.
func TestEveryFlipOfAnExpansionSweepIsReal(t *testing.T) {
	flips := 0
	for seed := range uint64(14) {
		c := expansiontest.Tiny(seed)
		s := sweptExpansion(c, study.Design{Gap: []float64{1e-9, 0.05}[seed%2], Precision: 0.1}, "forecast*=0.4..1.6 points 4")
		optimum := func(p *plan.Point, held ...expansion.Restriction) float64 {
			request := expansion.Request{Options: plan.Options{Gap: 1e-9}, Restrictions: held, Brief: true}
			return must(expansion.NewSession().Solve(t.Context(), must(s.CaseAt(c, p.Place)).(*expansion.Case), request)).ExpectedCost.Or(math.Inf(1))
		}
		for _, p := range s.GridPoints() {
			cost, want := p.ExpectedCost.Or(math.Inf(1)), optimum(p)
			if want > cost*(1+1e-6) || want < cost*(1-p.Gap.Value)*(1-2e-6) {
				t.Errorf("seed %d at %v: costs %v with a gap of %v, but the optimum is %v", seed, p.Value, cost, p.Gap.Value, want)
			}
		}
		hold := func(p *plan.Point) []expansion.Restriction {
			var decisions []expansion.Decision
			for _, choice := range p.Choices {
				decisions = append(decisions, expansion.Decision{Year: choice.Year, Candidate: choice.Candidate, Plant: choice.Plant, MW: choice.ExpectedMW})
			}
			return c.Hold(decisions, c.NearTermEnd())
		}
		for _, b := range s.BreakEvens() {
			if b.Below.Status != b.Above.Status {
				continue
			}
			flips++
			if optimum(b.Above, hold(b.Below)...) <= optimum(b.Above)*(1+1e-7) && optimum(b.Below, hold(b.Above)...) <= optimum(b.Below)*(1+1e-7) {
				t.Errorf("seed %d: the decisions at %v and %v tie on both sides", seed, b.Below.Value, b.Above.Value)
			}
		}
	}
	if flips < 5 {
		t.Errorf("only %d flips were found, too few to show anything", flips)
	}
}

func TestExpansionTornado(t *testing.T) {
	s := sweptExpansion(cove(), study.Design{Tornado: true})
	got := map[string][2]float64{}
	for _, swing := range s.Swings() {
		got[swing.Range.Target.String()] = [2]float64{math.Round(swing.Low.ExpectedCost.Value), math.Round(swing.High.ExpectedCost.Value)}
	}
	want := map[string][2]float64{"forecast": {10e6, 20e6}, "capital_cost_per_mw[candidate=Turbine]": {13.5e6, 16.5e6}}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestAnInterruptedExpansionSweepCarriesOn(t *testing.T) {
	const vary = "forecast*=0.9..1.1 points 5"
	s, saved := expansionStudy(cove(), study.Design{}, vary), []plan.Point(nil)
	save := func(points []plan.Point) error {
		saved = append(saved, points...)
		return nil
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	err := study.SweepOf(ctx, cove(), s, save, func(p study.Progress) {
		if p.Done == 2 {
			cancel()
		}
	})
	if !errors.Is(err, context.Canceled) || len(saved) < 3 {
		t.Fatalf("got %v, with %d points saved", err, len(saved))
	}
	s.Points = slices.Clone(saved)
	if err := study.SweepOf(t.Context(), cove(), s, save, nil); err != nil || len(saved) != len(s.Points) {
		t.Fatalf("got %v, with %d of %d points saved", err, len(saved), len(s.Points))
	}
	whole := sweptExpansion(cove(), study.Design{}, vary)
	if !slices.EqualFunc(s.Points, whole.Points, func(p, q plan.Point) bool { return p.Place == q.Place && p.SameDecision(&q) }) {
		t.Errorf("got %v, want %v", s.Points, whole.Points)
	}
}
