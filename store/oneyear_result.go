package store

import "github.com/capplan/capplan/solver/plan"

// runColumns returns the columns of runs, except its id and its version's.
func runColumns(r *plan.Run) columns {
	return columns{
		{"started_at", timestamp{&r.StartedAt}},
		{"program", &r.Program},
		{"method", &r.Method},
		{"gap_limit", &r.Options.Gap},
		{"time_limit_seconds", seconds{&r.Options.TimeLimit}},
		{"threads", &r.Options.Threads},
		{"log_limit", &r.Options.LogLimit},
		{"status", &r.Status},
		{"stop_reason", &r.StopReason},
		{"expected_cost", nullable{&r.ExpectedCost}},
		{"lower_bound", nullable{&r.LowerBound}},
		{"root_bound", nullable{&r.RootBound}},
		{"gap", nullable{&r.Gap}},
		{"fleet_fuel_cost", &r.Costs.FleetFuel},
		{"fleet_vom_cost", &r.Costs.FleetVOM},
		{"fleet_co2_cost", &r.Costs.FleetCO2},
		{"new_fixed_cost", &r.Costs.NewFixed},
		{"new_capacity_cost", &r.Costs.NewCapacity},
		{"new_energy_cost", &r.Costs.NewEnergy},
		{"new_co2_cost", &r.Costs.NewCO2},
		{"build_probability", &r.BuildProbability},
		{"nodes", &r.Nodes},
		{"cuts", &r.Cuts},
		{"logged_nodes", &r.LoggedNodes},
		{"logged_cuts", &r.LoggedCuts},
		{"pivots", &r.Pivots},
		{"max_depth", &r.MaxDepth},
		{"solve_seconds", &r.SolveSeconds},
	}
}

// planParts returns the lists of a result, except its logs.
func planParts(r *plan.Result) []part {
	return []part{
		dispatchTable.holding(&r.Dispatch),
		decisionTable.holding(&r.Bands),
		buildTable.holding(&r.Builds),
		limitTable.holding(&r.Limits),
		conflictTable.holding(&r.Conflicts),
	}
}

var dispatchTable = table[plan.Dispatch]{"dispatch", "run_id", func(d *plan.Dispatch) columns {
	return columns{{"plant", &d.Plant}, {"band", &d.Band}, {"mw", &d.MW}}
}}

var decisionTable = table[plan.BandResult]{"decisions", "run_id", func(b *plan.BandResult) columns {
	return columns{
		{"band", &b.Band},
		{"covered_mw", &b.CoveredMW},
		{"build_probability", &b.BuildProbability},
		{"expected_new_mw", &b.ExpectedNewMW},
		{"expected_new_cost", &b.ExpectedNewCost},
	}
}}

var buildTable = table[plan.Build]{"builds", "run_id", func(b *plan.Build) columns {
	return columns{
		{"band", &b.Band},
		{"level", &b.Level},
		{"scenario", &b.Scenario},
		{"demand_mw", &b.DemandMW},
		{"probability", &b.Probability},
		{"candidate", &b.Candidate},
		{"units", &b.Units},
		{"mw", &b.MW},
		{"cost", &b.Cost},
	}
}}

func limitColumns(l *plan.Limit) columns {
	return columns{{"kind", &l.Kind}, {"subject", &l.Subject}, {"bound", &l.Bound}}
}

var limitTable = table[plan.LimitUse]{"limits", "run_id", func(l *plan.LimitUse) columns {
	return append(limitColumns(&l.Limit), columns{{"used", &l.Used}, {"binding", &l.Binding}, {"value", &l.Value}}...)
}}

var conflictTable = table[plan.Conflict]{"conflicts", "run_id", func(c *plan.Conflict) columns {
	return append(limitColumns(&c.Limit), column{"relax_to", nullable{&c.RelaxTo}})
}}

var nodeTable = table[plan.Node]{"nodes", "run_id", func(n *plan.Node) columns {
	return columns{
		{"node", &n.ID},
		{"parent", &n.Parent},
		{"depth", &n.Depth},
		{"band", &n.Band},
		{"from_mw", nullable{&n.FromMW}},
		{"to_mw", nullable{&n.ToMW}},
		{"bound", nullable{&n.Bound}},
		{"incumbent", nullable{&n.Incumbent}},
		{"pivots", &n.Pivots},
		{"outcome", &n.Outcome},
		{"lower_bound", nullable{&n.LowerBound}},
		{"seconds", &n.Seconds},
	}
}}

var cutTable = table[plan.Cut]{"cuts", "run_id", func(c *plan.Cut) columns {
	return columns{
		{"node", &c.Node},
		{"band", &c.Band},
		{"kind", &c.Kind},
		{"slope", &c.Slope},
		{"intercept", &c.Intercept},
		{"from_mw", &c.FromMW},
		{"to_mw", nullable{&c.ToMW}},
	}
}}
