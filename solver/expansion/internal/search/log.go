package search

import "time"

// NoColumn is the column of a node that is the root of a tree.
const NoColumn = -1

// Outcome says what became of a node.
type Outcome int

// The outcomes.
const (
	Branched Outcome = iota
	Solved
	Pruned
	Infeasible
	Stopped
)

// Node is a row of the node log. Nodes are numbered from 1 in the order of the log.
type Node struct {
	Parent, Depth int
	Column        int32 // that its branch holds between Lo and Hi
	Lo, Hi        float64
	Bound         float64
	Pivots        int
	Outcome       Outcome

	// The state of the whole search after it.
	Incumbent, LowerBound float64
	Elapsed               time.Duration
}

// Cut is a row of the cut log.
type Cut struct {
	Node      int
	Kind      CutKind
	Stage     int
	Violation float64 // in currency for an optimality cut
}

// journal is what a relaxation has done since the solver last collected it. Its nodes
// are numbered within their tree.
type journal struct {
	nodes  []Node
	cuts   []Cut
	node   int   // the one being solved
	logged []int // each collected node's number in the log, while that has room
	pivots int   // those collected
}

// collect moves a relaxation's journal into the totals and the logs, and publishes its
// planes. Its columns have the given origin in the whole model, and the bounds of its
// nodes lack the offset.
func (s *solver) collect(r *relaxation, origin []int32, offset float64) {
	r.publish()
	s.LowerBound = s.main.lowerBound()
	j := &r.journal
	number := func(local int) int {
		if local == 0 || local > len(j.logged) {
			return min(1, len(s.NodeLog))
		}
		return j.logged[local-1]
	}
	elapsed := time.Since(s.Started)
	for _, n := range j.nodes {
		s.Nodes++
		n.Depth = min(n.Depth+1, s.Nodes-1)
		s.MaxDepth = max(s.MaxDepth, n.Depth)
		if len(s.NodeLog) == s.LogLimit {
			continue
		}
		if n.Column != NoColumn && origin != nil {
			n.Column = origin[n.Column]
		}
		n.Parent, n.Bound = number(n.Parent), n.Bound+offset
		n.Incumbent, n.LowerBound, n.Elapsed = s.main.incumbent, s.LowerBound, elapsed
		s.NodeLog = append(s.NodeLog, n)
		j.logged = append(j.logged, len(s.NodeLog))
	}
	s.Cuts += len(j.cuts)
	for _, cut := range j.cuts[:min(len(j.cuts), s.LogLimit-len(s.CutLog))] {
		cut.Node = max(1, number(cut.Node))
		s.CutLog = append(s.CutLog, cut)
	}
	s.Pivots += r.lp.Pivots() - j.pivots
	j.nodes, j.cuts, j.pivots = j.nodes[:0], j.cuts[:0], r.lp.Pivots()
	if s.Progress != nil && time.Since(s.reported) > 100*time.Millisecond {
		s.reported = time.Now()
		s.Progress(Progress{s.LowerBound, s.main.incumbent, s.Nodes})
	}
}

// collectHeuristic is collect for a search that proves nothing, so its nodes do not count.
func (s *solver) collectHeuristic(r *relaxation) {
	r.journal.nodes = nil
	s.collect(r, nil, 0)
}
