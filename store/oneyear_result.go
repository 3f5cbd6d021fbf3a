package store

import "github.com/capplan/capplan/solver/plan"

// runColumns returns the columns of runs, except its id and its version's.
func runColumns(r *plan.Run) columns {
	return append(jsonColumns(&r.Result), columns{
		{"started_at", timestamp{&r.StartedAt}},
		{"program", &r.Program},
		{"gap_limit", &r.Options.Gap},
		{"time_limit_seconds", seconds{&r.Options.TimeLimit}},
		{"threads", &r.Options.Threads},
		{"log_limit", &r.Options.LogLimit},
		{"fleet_fuel_cost", &r.Costs.FleetFuel},
		{"fleet_vom_cost", &r.Costs.FleetVOM},
		{"fleet_co2_cost", &r.Costs.FleetCO2},
		{"new_fixed_cost", &r.Costs.NewFixed},
		{"new_capacity_cost", &r.Costs.NewCapacity},
		{"new_energy_cost", &r.Costs.NewEnergy},
		{"new_co2_cost", &r.Costs.NewCO2},
		{"logged_nodes", &r.LoggedNodes},
		{"logged_cuts", &r.LoggedCuts},
	}...)
}

// planParts returns the lists of a result, except its logs.
func planParts(r *plan.Result) []part {
	return []part{
		runTable[plan.Dispatch]("dispatch").holding(&r.Dispatch),
		runTable[plan.BandResult]("decisions").holding(&r.Bands),
		runTable[plan.Build]("builds").holding(&r.Builds),
		limitTable.holding(&r.Limits),
		conflictTable.holding(&r.Conflicts),
	}
}

func limitColumns(l *plan.Limit) columns {
	return columns{{"kind", &l.Kind}, {"subject", &l.Subject}, {"bound", &l.Bound}}
}

var limitTable = table[plan.LimitUse]{"limits", "run_id", func(l *plan.LimitUse) columns {
	return append(limitColumns(&l.Limit), columns{{"used", &l.Used}, {"binding", &l.Binding}, {"value", &l.Value}}...)
}}

var conflictTable = table[plan.Conflict]{"conflicts", "run_id", func(c *plan.Conflict) columns {
	return append(limitColumns(&c.Limit), column{"relax_to", nullable{&c.RelaxTo}})
}}

var (
	nodeTable = runTable[plan.Node]("nodes")
	cutTable  = runTable[plan.Cut]("cuts")
)
