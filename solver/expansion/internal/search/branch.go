package search

import (
	"cmp"
	"math"
	"slices"

	"github.com/capplan/capplan/solver/expansion/internal/simplex"
)

const (
	// reliable is the number of observations after which a pseudocost is trusted.
	reliable = 2
	// lookahead is how many columns in a row may fail to beat the best before probing ends.
	lookahead = 4
	// The pivots of a probe, and of the first look at a column.
	probePivots, glancePivots = 25, 8
)

// pseudocost is how much the bound has risen for each unit by which a column was
// pushed down, and up.
type pseudocost [2]struct{ mean, count float64 }

func (p *pseudocost) observe(distance, gain float64) {
	side := &p[0]
	if distance > 0 {
		side = &p[1]
	}
	side.count++
	side.mean += (max(0, gain)/max(math.Abs(distance), leastFraction) - side.mean) / side.count
}

// adopt adds the observations of another model, in which costs are a factor smaller.
// Together they count as no more than a few, so that new ones soon take over.
func (p *pseudocost) adopt(other *pseudocost, factor float64) {
	const most = 3
	for i := range p {
		side, count := &p[i], min(other[i].count, most)
		if count > 0 {
			side.mean += (factor*other[i].mean - side.mean) * count / (side.count + count)
			side.count = min(side.count+count, max(side.count, most))
		}
	}
}

// learn records what the branch that made a node has gained.
func (t *tree) learn(n *node, status simplex.Status) {
	if n.distance != 0 && status != simplex.Infeasible {
		t.pseudocosts[n.changes[0].column].observe(n.distance, t.objective()-n.objective)
	}
	n.distance = 0
}

// choice is a way to split a node: the column is at most below, or at least one more.
type choice struct {
	column   int32
	below    float64
	down, up float64 // the expected rise of the bound in each child
}

func (c choice) score() float64 { return max(c.down, 1e-9) * max(c.up, 1e-9) }

// predict returns the choice of a fractional column, with the gains of its pseudocost.
func (t *tree) predict(j int32) choice {
	x, p := t.lp.X()[j], &t.pseudocosts[j]
	below := math.Floor(x)
	return choice{column: j, below: below, down: (x - below) * p[0].mean, up: (below + 1 - x) * p[1].mean}
}

// choose picks the best of some fractional columns by reliability branching: it probes
// those whose pseudocosts rest on few observations.
func (t *tree) choose(columns []int32) choice {
	return t.chooseAmong(columns, reliable)
}

// chooseAmong probes the columns with fewer observations than enough, as far as the
// lookahead goes. It glances at every column that has none.
func (t *tree) chooseAmong(columns []int32, enough float64) choice {
	choices := make([]choice, len(columns))
	for i, j := range columns {
		choices[i] = t.predict(j)
	}
	slices.SortStableFunc(choices, func(a, b choice) int { return cmp.Compare(b.score(), a.score()) })

	best, sinceBest, isSaved := choices[0], 0, false
	for i, c := range choices {
		p := &t.pseudocosts[c.column]
		seen := min(p[0].count, p[1].count)
		if (seen == 0 || seen < enough && sinceBest < lookahead) && t.ctx.Err() == nil {
			if !isSaved {
				t.lp.Save(&t.saved)
				isSaved = true
			}
			pivots := probePivots
			if seen == 0 {
				pivots = glancePivots
			}
			c.down, c.up = t.probe(c, false, pivots), t.probe(c, true, pivots)
		}
		if sinceBest++; i == 0 || c.score() > best.score() {
			best, sinceBest = c, 0
		}
	}
	return best
}

// towards returns the change that makes one child of a choice, and how far that moves
// the column from the current solution.
func (t *tree) towards(c choice, isUp bool) (_ change, distance float64) {
	x := t.lp.X()[c.column]
	lo, hi := t.lp.Bounds(int(c.column))
	if isUp {
		return change{c.column, c.below + 1, hi}, max(0, c.below+1-x)
	}
	return change{c.column, lo, c.below}, min(0, c.below-x)
}

// probe estimates the rise of the bound in one child of a choice.
func (t *tree) probe(c choice, isUp bool, pivots int) (gain float64) {
	before := t.objective()
	narrowed, distance := t.towards(c, isUp)
	t.narrow(narrowed)
	status := t.lp.Probe(t.cutoff()-t.Constant, pivots)
	gain = t.objective() - before
	t.lp.Restore(&t.saved)
	if status == simplex.Infeasible {
		gain = max(gain, min(t.incumbent-before, 1e-2*math.Abs(before)))
	}
	t.pseudocosts[c.column].observe(distance, gain)
	return gain
}

// split returns the children of a node that the program is at, the more promising first.
func (t *tree) split(n *node, c choice) (near, far *node) {
	start := t.checkpoint()
	child := func(isUp bool) *node {
		narrowed, distance := t.towards(c, isUp)
		return &node{
			parent: n, changes: []change{narrowed}, bound: n.bound, depth: n.depth + 1, start: start,
			objective: t.objective(), distance: distance, plainLevels: max(0, n.plainLevels-1),
		}
	}
	return child(c.up < c.down), child(c.up >= c.down)
}
