package store

import (
	"context"
	"database/sql"

	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/plan"
)

// SaveExpansionRun is SaveRun for a version of an expansion case. It also sets the
// run's Result to the totals of r, which is all that Run and Runs give back of it.
func (s *Store) SaveExpansionRun(ctx context.Context, run *plan.Run, r *expansion.Result) error {
	saved := *run
	saved.Result = r.Totals()
	saved.LoggedNodes, saved.LoggedCuts = len(r.NodeLog), len(r.CutLog)
	parts := append(expansionParts(r), expansionNodeTable.holding(&r.NodeLog), expansionCutTable.holding(&r.CutLog))
	err := s.saveRun(ctx, &saved, expansion.Model, parts)
	if err == nil {
		*run = saved
	}
	return err
}

// ExpansionResult returns the result of a run of an expansion case, without its logs.
func (s *Store) ExpansionResult(ctx context.Context, runID int64) (*expansion.Result, error) {
	return read(ctx, s, func(tx *sql.Tx) (*expansion.Result, error) {
		run, err := findRun(ctx, tx, runID)
		if err != nil {
			return nil, err
		}
		if err := checkModel(run.Input, expansion.Model); err != nil {
			return nil, err
		}
		r := &expansion.Result{
			Status: run.Status, ExpectedCost: run.ExpectedCost, LowerBound: run.LowerBound,
			RootBound: run.RootBound, Gap: run.Gap, Search: run.Search,
		}
		return r, loadParts(ctx, tx, runID, expansionParts(r))
	})
}

// ExpansionNodes is Nodes for a run of an expansion case.
func (s *Store) ExpansionNodes(ctx context.Context, runID int64, page Page) ([]expansion.Node, error) {
	return readLog(ctx, s, expansionNodeTable, runID, page, "TRUE")
}

// ExpansionCuts returns a page of the cut log of a run of an expansion case.
func (s *Store) ExpansionCuts(ctx context.Context, runID int64, page Page) ([]expansion.Cut, error) {
	return readLog(ctx, s, expansionCutTable, runID, page, "TRUE")
}

// expansionParts returns the lists of a result, except its logs.
func expansionParts(r *expansion.Result) []part {
	return []part{
		runTable[expansion.Order]("orders").holding(&r.Orders),
		runTable[expansion.Retirement]("retirements").holding(&r.Retirements),
		runTable[expansion.FutureCost]("future_costs").holding(&r.Futures),
		yearTable.holding(&r.Years),
		nest(supplyTable, "year_position", &r.Years, func(y *expansion.Year) *[]expansion.Supply { return &y.Mix }),
		runTable[expansion.Conflict]("shortfalls").holding(&r.Conflicts),
		nest(causeTable, "shortfall_position", &r.Conflicts, func(c *expansion.Conflict) *[]string { return &c.Causes }),
	}
}

var (
	supplyTable        = runTable[expansion.Supply]("supplies")
	causeTable         = textTable("shortfall_causes", "run_id", "cause")
	expansionNodeTable = runTable[expansion.Node]("expansion_nodes")
	expansionCutTable  = runTable[expansion.Cut]("expansion_cuts")
)

var yearTable = table[expansion.Year]{"years", "run_id", func(y *expansion.Year) columns {
	return append(jsonColumns(y), columns{
		{"capital_cost", &y.Costs.Capital},
		{"fixed_cost", &y.Costs.Fixed},
		{"fuel_cost", &y.Costs.Fuel},
		{"vom_cost", &y.Costs.VOM},
		{"co2_cost", &y.Costs.CO2},
		{"take_or_pay_cost", &y.Costs.TakeOrPay},
		{"unserved_energy_cost", &y.Costs.Unserved},
	}...)
}}
