package search

import (
	"cmp"
	"math"
	"slices"

	"github.com/capplan/capplan/solver/expansion/internal/simplex"
)

// pseudocost is how much the bound has risen for each unit by which a column was
// pushed down, and up.
type pseudocost [2]struct{ sum, count float64 }

func (p *pseudocost) observe(distance, gain float64) {
	side := &p[0]
	if distance > 0 {
		side = &p[1]
	}
	side.sum += max(0, gain) / math.Abs(distance)
	side.count++
}

// gains predicts the rise of the bound in the two children of a value.
func (p *pseudocost) gains(x float64) (down, up float64) {
	fraction := x - math.Floor(x)
	return fraction * p[0].sum / max(1, p[0].count), (1 - fraction) * p[1].sum / max(1, p[1].count)
}

// learn records what the branch that made a node has gained.
func (t *tree) learn(n *node, status simplex.Status) {
	if n.distance != 0 && status != simplex.Infeasible {
		t.pseudocosts[n.changes[0].column].observe(n.distance, t.objective()-n.objective)
	}
	n.distance = 0
}

var Reliable = 2.0
var Lookahead = 4
var ProbePivots = 25

// choice is a column to branch on, and the rise of the bound in each child.
type choice struct {
	column   int32
	down, up float64
}

func (c choice) score() float64 { return max(c.down, 1e-9) * max(c.up, 1e-9) }

// branch splits a node on the best of t.candidates, by reliability branching: it
// probes the columns whose pseudocosts rest on few observations.
func (t *tree) branch(n *node) (near, far *node) {
	choices := make([]choice, len(t.candidates))
	for i, j := range t.candidates {
		down, up := t.pseudocosts[j].gains(t.lp.X()[j])
		choices[i] = choice{j, down, up}
	}
	slices.SortStableFunc(choices, func(a, b choice) int { return cmp.Compare(b.score(), a.score()) })

	best, sinceBest, isSaved := choices[0], 0, false
	for i, c := range choices {
		p := &t.pseudocosts[c.column]
		seen := min(p[0].count, p[1].count)
		if seen == 0 || seen < Reliable && sinceBest < Lookahead {
			if !isSaved {
				t.lp.Save(&t.saved)
				isSaved = true
			}
			c.down, c.up = t.probe(c.column, math.Floor), t.probe(c.column, math.Ceil)
		}
		if sinceBest++; i == 0 || c.score() > best.score() {
			best, sinceBest = c, 0
		}
	}

	near, far = t.child(n, best.column, math.Floor), t.child(n, best.column, math.Ceil)
	if best.up < best.down {
		return far, near
	}
	return near, far
}

// towards returns the change that rounds a column down or up, and how far that moves it.
func (t *tree) towards(j int32, round func(float64) float64) (c change, distance float64) {
	x := t.lp.X()[j]
	lo, hi := t.lp.Bounds(int(j))
	if round(x) < x {
		return change{j, float32(lo), float32(max(lo, round(x)))}, round(x) - x
	}
	return change{j, float32(min(hi, round(x))), float32(hi)}, round(x) - x
}

func (t *tree) child(parent *node, j int32, round func(float64) float64) *node {
	c, distance := t.towards(j, round)
	return &node{parent: parent, changes: []change{c}, bound: parent.bound, depth: parent.depth + 1, objective: t.objective(), distance: distance}
}

// probe estimates the rise of the bound when a column is rounded.
func (t *tree) probe(j int32, round func(float64) float64) (gain float64) {
	before := t.objective()
	c, distance := t.towards(j, round)
	t.narrow(c)
	status := t.lp.Probe(t.cutoff()-t.Constant, ProbePivots)
	gain = t.objective() - before
	t.lp.Restore(&t.saved)
	if status == simplex.Infeasible {
		gain = max(10*gain, 1e-2*math.Abs(before)/float64(len(t.Stages)))
	}
	t.pseudocosts[j].observe(distance, gain)
	return gain
}
