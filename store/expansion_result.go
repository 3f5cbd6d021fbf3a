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
		orderTable.holding(&r.Orders),
		retirementTable.holding(&r.Retirements),
		futureCostTable.holding(&r.Futures),
		yearTable.holding(&r.Years),
		nest(supplyTable, "year_position", &r.Years, func(y *expansion.Year) *[]expansion.Supply { return &y.Mix }),
		shortfallTable.holding(&r.Conflicts),
		nest(causeTable, "shortfall_position", &r.Conflicts, func(c *expansion.Conflict) *[]string { return &c.Causes }),
	}
}

var orderTable = table[expansion.Order]{"orders", "run_id", func(o *expansion.Order) columns {
	return columns{{"future", &o.Future}, {"year", &o.Year}, {"candidate", &o.Candidate}, {"units", &o.Units}, {"mw", &o.MW}, {"in_service", &o.InService}}
}}

var retirementTable = table[expansion.Retirement]{"retirements", "run_id", func(r *expansion.Retirement) columns {
	return columns{{"future", &r.Future}, {"year", &r.Year}, {"plant", &r.Plant}}
}}

var futureCostTable = table[expansion.FutureCost]{"future_costs", "run_id", func(f *expansion.FutureCost) columns {
	return columns{{"future", &f.Future}, {"probability", &f.Probability}, {"cost", &f.Cost}}
}}

var yearTable = table[expansion.Year]{"years", "run_id", func(y *expansion.Year) columns {
	return columns{
		{"future", &y.Future},
		{"year", &y.Year},
		{"peak_mw", &y.PeakMW},
		{"energy_mwh", &y.EnergyMWh},
		{"required_mw", nullable{&y.RequiredMW}},
		{"fleet_firm_mw", &y.FleetFirmMW},
		{"firm_mw", &y.FirmMW},
		{"cost", &y.Cost},
		{"capital_cost", &y.Costs.Capital},
		{"fixed_cost", &y.Costs.Fixed},
		{"fuel_cost", &y.Costs.Fuel},
		{"vom_cost", &y.Costs.VOM},
		{"co2_cost", &y.Costs.CO2},
		{"take_or_pay_cost", &y.Costs.TakeOrPay},
		{"unserved_energy_cost", &y.Costs.Unserved},
		{"capital_ordered", &y.CapitalOrdered},
		{"co2_t", &y.CO2},
		{"co2_cap_t", nullable{&y.CO2Cap}},
		{"unserved_mwh", &y.UnservedMWh},
		{"curtailed_mwh", &y.CurtailedMWh},
		{"lole_hours", &y.LOLEHours},
		{"eue_mwh", &y.EUEMWh},
		{"further_firm_mw", &y.FurtherFirmMW},
	}
}}

var supplyTable = table[expansion.Supply]{"supplies", "run_id", func(s *expansion.Supply) columns {
	return columns{{"resource", &s.Resource}, {"candidate", &s.Candidate}, {"mw", &s.MW}, {"firm_mw", &s.FirmMW}, {"mwh", &s.MWh}}
}}

var shortfallTable = table[expansion.Conflict]{"shortfalls", "run_id", func(c *expansion.Conflict) columns {
	return columns{{"future", &c.Future}, {"year", &c.Year}, {"missing_mw", &c.MissingMW}, {"message", &c.Message}}
}}

var causeTable = table[string]{"shortfall_causes", "run_id", func(cause *string) columns { return columns{{"cause", cause}} }}

var expansionNodeTable = table[expansion.Node]{"expansion_nodes", "run_id", func(n *expansion.Node) columns {
	return columns{
		{"node", &n.ID},
		{"parent", &n.Parent},
		{"depth", &n.Depth},
		{"future", &n.Future},
		{"year", &n.Year},
		{"subject", &n.Subject},
		{"from_units", nullable{&n.From}},
		{"to_units", nullable{&n.To}},
		{"bound", nullable{&n.Bound}},
		{"incumbent", nullable{&n.Incumbent}},
		{"pivots", &n.Pivots},
		{"outcome", &n.Outcome},
		{"lower_bound", nullable{&n.LowerBound}},
		{"seconds", &n.Seconds},
	}
}}

var expansionCutTable = table[expansion.Cut]{"expansion_cuts", "run_id", func(c *expansion.Cut) columns {
	return columns{{"node", &c.Node}, {"kind", &c.Kind}, {"future", &c.Future}, {"year", &c.Year}, {"violation", &c.Violation}}
}}
