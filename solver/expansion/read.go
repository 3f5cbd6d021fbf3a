package expansion

import (
	"math"
	"slices"

	"github.com/capplan/capplan/solver/expansion/internal/search"
	"github.com/capplan/capplan/solver/expansion/internal/simplex"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/words"
)

// schedule returns the decisions of a solution.
func (m *formulation) schedule(x []float64) *schedule {
	s := newSchedule(m.fleet, Plan{})
	for future, stages := range m.stageOf {
		for y, stage := range stages {
			for k, candidate := range m.Candidates {
				mw := simplex.Dot(m.order(stage, k, 1), x)
				switch {
				case candidate.UnitMW.Set:
					s.ordered[future][y][k] = math.Round(mw/candidate.UnitMW.Value) * candidate.UnitMW.Value
				case mw > 1e-9*m.mw: // anything less is rounding error
					s.ordered[future][y][k] = words.Round(mw, 13)
				}
			}
			for f, family := range m.families {
				if column := m.staying[stage][f]; column != noColumn {
					s.close(future, y, family[int(math.Round(x[column])):])
				}
			}
		}
	}
	return s
}

// close closes those of some plants that are still open in year y of a future.
func (s *schedule) close(future, y int, plants []int) {
	for _, i := range plants {
		if s.closedIn[future][i] == 0 {
			s.closedIn[future][i] = s.FirstYear + y
		}
	}
}

// solution returns the columns that come closest to a plan, which may be one for
// another case. A future that the plan does not know follows the one it splits from.
func (m *formulation) solution(p Plan) []float64 {
	names := m.sourcesIn(p)
	var own Plan
	for i, future := range m.AllFutures() {
		for _, o := range p.Orders {
			if o.Future == names[i] {
				o.Future = future.Name
				own.Orders = append(own.Orders, o)
			}
		}
		for _, r := range p.Retirements {
			if r.Future == names[i] {
				own.Retirements = append(own.Retirements, Retirement{future.Name, max(r.Year, m.FirstYear), r.Plant})
			}
		}
	}

	s, x := newSchedule(m.fleet, own), make([]float64, len(m.Columns))
	for stage, futures := range m.futures {
		y := m.Stages[stage].Year
		for k, column := range m.inService[stage] {
			if column == noColumn {
				continue
			}
			for _, mw := range s.vintages(futures[0], y+m.Candidates[k].LeadYears, k) {
				x[column] += mw / m.unitMW(k)
			}
		}
		for f, column := range m.staying[stage] {
			for _, i := range m.families[f] {
				if column != noColumn && s.runs(futures[0], y, i) {
					x[column]++
				}
			}
		}
	}
	return x
}

// sourcesIn returns, for each future, the one in a plan whose decisions it takes.
func (c *Case) sourcesIn(p Plan) []string {
	var known []string
	for _, o := range p.Orders {
		known = append(known, o.Future)
	}
	for _, r := range p.Retirements {
		known = append(known, r.Future)
	}
	known = slices.Compact(known)
	futures := c.AllFutures()
	isOwn := len(known) > 0 && !slices.ContainsFunc(known, func(name string) bool {
		return !slices.ContainsFunc(futures, func(f Future) bool { return f.Name == name })
	})
	names := make([]string, len(futures))
	for s, future := range futures {
		switch {
		case slices.Contains(known, future.Name), isOwn && len(known) > 1:
			names[s] = future.Name
		case s > 0:
			names[s] = names[c.Parent(s)]
		case len(known) > 0:
			names[s] = known[0]
		}
	}
	return names
}

// money turns a value of the objective into a present value, or a blank if it is infinite.
func (m *formulation) money(objective float64) plan.Optional {
	if math.IsInf(objective, 0) {
		return plan.Optional{}
	}
	return plan.Some(max(0, objective*m.presentValue))
}

// locate returns the first future that shares a stage, and its year.
func (m *formulation) locate(stage int) (future string, year int) {
	return m.AllFutures()[m.futures[stage][0]].Name, m.FirstYear + m.Stages[stage].Year
}

var outcomes = map[search.Outcome]plan.Outcome{
	search.Branched: plan.NodeBranched, search.Solved: plan.NodeSolved,
	search.Pruned: plan.NodePruned, search.Infeasible: plan.NodeInfeasible, search.Stopped: plan.NodeStopped,
}

func (m *formulation) nodeLog(log []search.Node) []Node {
	nodes := make([]Node, len(log))
	for i, n := range log {
		nodes[i] = Node{
			ID: i + 1, Parent: n.Parent, Depth: n.Depth, Pivots: n.Pivots, Outcome: outcomes[n.Outcome],
			Bound: m.money(n.Bound), Incumbent: m.money(n.Incumbent), LowerBound: m.money(n.LowerBound), Seconds: n.Elapsed.Seconds(),
		}
		if n.Column == search.NoColumn {
			continue
		}
		node := &nodes[i]
		node.Future, node.Year = m.locate(m.Columns[n.Column].Stage)
		node.Subject, node.From = m.subjects[n.Column], plan.Some(n.Lo)
		if k := slices.Index(m.inService[m.Columns[n.Column].Stage], n.Column); k >= 0 {
			node.Year += m.Candidates[k].LeadYears
		}
		if n.Hi < m.Columns[n.Column].Hi {
			node.To = plan.Some(n.Hi)
		}
	}
	return nodes
}

var cutKinds = map[search.CutKind]plan.CutKind{search.Optimality: plan.OptimalityCut, search.Gomory: GomoryCut, search.Rounding: RoundingCut}

func (m *formulation) cutLog(log []search.Cut) []Cut {
	cuts := make([]Cut, len(log))
	for i, cut := range log {
		cuts[i] = Cut{Node: cut.Node, Kind: cutKinds[cut.Kind], Violation: cut.Violation}
		cuts[i].Future, cuts[i].Year = m.locate(cut.Stage)
	}
	return cuts
}
