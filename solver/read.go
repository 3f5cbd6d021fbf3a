package solver

import (
	"fmt"
	"math"

	"github.com/capplan/capplan/solver/fixedcharge"
	"github.com/capplan/capplan/solver/piecewise"
	"github.com/capplan/capplan/solver/plan"
)

// read turns a solution of the general problem back into a plan. The plan's
// figures come from an audit of its decisions, which must confirm the solver's.
func (f *formulation) read(s *fixedcharge.Solution) (*plan.Result, error) {
	r := &plan.Result{
		Status:  plan.Status(s.Status),
		Search:  plan.Search{Nodes: s.Nodes, Cuts: s.Cuts, Pivots: s.Pivots, MaxDepth: s.MaxDepth},
		NodeLog: f.nodeLog(s.NodeLog),
		CutLog:  f.cutLog(s.CutLog),
	}
	r.LowerBound, r.RootBound = finite(s.LowerBound), finite(s.RootBound)
	if !r.Status.HasPlan() {
		return r, nil
	}
	r.Dispatch, r.Builds = f.dispatch(s.X), f.builds(s.Supply, s.Recourse)

	account := audit(f.Case, r.Dispatch, r.Builds)
	r.Costs, r.Bands, r.Limits, r.BuildProbability = account.costs, account.bands, account.limits, account.buildProbability
	for i, value := range s.Value {
		if r.Limits[i].Binding {
			r.Limits[i].Value = value
		}
	}
	cost := r.Costs.Total()
	r.ExpectedCost = plan.Some(cost)
	// The plan is priced afresh, which moves the last digits. No cost is negative.
	r.LowerBound = plan.Some(min(max(s.LowerBound, 0), cost))
	r.RootBound = plan.Some(min(max(s.RootBound, 0), cost))
	r.Gap = plan.Gap(r.LowerBound, r.ExpectedCost)

	if math.Abs(cost-s.Objective) > rounding*cost+f.costOfTolerance() {
		account.faultf("it costs %v, but the solver reckoned %v", cost, s.Objective)
	}
	if err := account.err(); err != nil {
		return nil, fmt.Errorf("the solver's plan failed its final check, and was discarded: %w", err)
	}
	return r, nil
}

// costOfTolerance bounds the worth of the shortfalls that count as none.
func (f *formulation) costOfTolerance() float64 {
	sum := 0.0
	for _, t := range f.problem.Tenders {
		for _, o := range t.Options {
			sum += o.Variable
		}
	}
	return sum * piecewise.Tolerance
}

func (f *formulation) dispatch(x []float64) []plan.Dispatch {
	dispatch := make([]plan.Dispatch, 0, len(f.limits)+len(f.Bands))
	for k, mw := range x {
		if mw > 0 {
			c := f.columns[k]
			dispatch = append(dispatch, plan.Dispatch{Plant: f.Plants[c.plant].Name, Band: f.Bands[c.band].Name, MW: mw})
		}
	}
	return dispatch
}

// recourse has the meaning of fixedcharge.Solution.Recourse.
type recourse func(band int, demand float64, buffer []fixedcharge.Use) []fixedcharge.Use

func (f *formulation) builds(supply []float64, cheapest recourse) []plan.Build {
	short := 0
	for j, t := range f.problem.Tenders {
		for _, o := range t.Demand {
			if !piecewise.Covers(supply[j], o.Demand) {
				short++
			}
		}
	}
	builds := make([]plan.Build, 0, short)
	var mix []fixedcharge.Use
	for j, t := range f.problem.Tenders {
		for l, o := range t.Demand {
			if piecewise.Covers(supply[j], o.Demand) {
				continue
			}
			mix = cheapest(j, o.Demand, mix)
			for k, use := range mix {
				if use.Units == 0 {
					continue
				}
				builds = append(builds, plan.Build{
					Band: f.Bands[j].Name, Level: l, Scenario: level(f.Case, j, l).Scenario,
					DemandMW: o.Demand, Probability: o.Probability,
					Candidate: f.Candidates[f.offers[j][k]].Name, Units: use.Units, MW: use.Amount,
					Cost: float64(use.Units)*t.Options[k].Fixed + use.Amount*t.Options[k].Variable,
				})
			}
		}
	}
	return builds
}

var outcomes = [...]plan.Outcome{
	fixedcharge.Branched: plan.NodeBranched,
	fixedcharge.Solved:   plan.NodeSolved,
	fixedcharge.Pruned:   plan.NodePruned,
	fixedcharge.Empty:    plan.NodeInfeasible,
	fixedcharge.Open:     plan.NodeStopped,
}

func (f *formulation) nodeLog(nodes []fixedcharge.Node) []plan.Node {
	log := make([]plan.Node, len(nodes))
	for i, n := range nodes {
		log[i] = plan.Node{
			ID: n.ID, Parent: n.Parent, Depth: n.Depth, FromMW: finite(n.From), ToMW: finite(n.To),
			Bound: finite(n.Bound), Incumbent: finite(n.Incumbent), LowerBound: finite(n.LowerBound),
			Pivots: n.Pivots, Outcome: outcomes[n.Fate], Seconds: n.Elapsed.Seconds(),
		}
		if n.Tender >= 0 {
			log[i].Band = f.Bands[n.Tender].Name
		}
	}
	return log
}

func (f *formulation) cutLog(cuts []fixedcharge.Cut) []plan.Cut {
	log := make([]plan.Cut, len(cuts))
	for i, c := range cuts {
		log[i] = plan.Cut{
			Node: c.Node, Band: f.Bands[c.Tender].Name, Kind: plan.EnvelopeCut,
			Slope: c.Slope, Intercept: c.Intercept, FromMW: c.From, ToMW: finite(c.To),
		}
		if c.Exact {
			log[i].Kind = plan.OptimalityCut
		}
	}
	return log
}
