package fixedcharge

import (
	"context"
	"math"
	"sync"
	"sync/atomic"
	"time"

	"github.com/capplan/capplan/solver/lp"
)

const (
	// gapMargin keeps pruning a little inside the gap asked for, so that the gap
	// still holds when the solution is priced again from the data.
	gapMargin = 0.99
	// progressInterval is the time between calls of Settings.Progress.
	progressInterval = 100 * time.Millisecond
)

// sharedState is what all the workers of a search have in common: the incumbent,
// the bound, the totals and the logs.
type sharedState struct {
	Settings
	done    <-chan struct{}
	started time.Time

	best   atomicFloat // the incumbent's cost
	nextID atomic.Int64

	mu        sync.Mutex
	x         []Term
	supply    []float64
	discarded float64 // the least bound of any part of the space that was closed
	verdict   lp.Status
	reported  time.Duration
	solution  Solution
}

type atomicFloat struct{ bits atomic.Uint64 }

func (f *atomicFloat) load() float64   { return math.Float64frombits(f.bits.Load()) }
func (f *atomicFloat) store(v float64) { f.bits.Store(math.Float64bits(v)) }

func newSharedState(ctx context.Context, settings Settings) *sharedState {
	settings.Gap = max(settings.Gap, MinGap)
	sh := &sharedState{Settings: settings, done: ctx.Done(), started: time.Now(), discarded: inf}
	sh.solution.RootBound = -inf
	sh.best.store(inf)
	return sh
}

// cancelled reports whether the context has ended.
func (sh *sharedState) cancelled() bool {
	select {
	case <-sh.done:
		return true
	default:
		return false
	}
}

// cutoff returns the bound at which a node is not worth searching.
func (sh *sharedState) cutoff() float64 {
	best := sh.best.load()
	if best == inf {
		return inf
	}
	return best - gapMargin*sh.Gap*math.Abs(best)
}

// offer makes the LP's solution the incumbent if its true cost is the best yet.
func (sh *sharedState) offer(cost float64, solver *lp.Solver, tenders int) {
	if cost >= sh.best.load() {
		return
	}
	sh.mu.Lock()
	defer sh.mu.Unlock()
	if cost < sh.best.load() {
		sh.adopt(cost, solver, tenders)
	}
}

func (sh *sharedState) adopt(cost float64, solver *lp.Solver, tenders int) {
	sh.best.store(cost)
	sh.x, sh.supply = solver.AppendSolution(sh.x[:0]), sh.supply[:0]
	for j := range tenders {
		sh.supply = append(sh.supply, solver.Activity(j))
	}
}

// entry is what a worker has to report of one node.
type entry struct {
	Node
	cuts      []Cut
	cutCount  int
	discarded float64
}

// record adds a node to the totals and logs. The caller holds the lock, and gives
// the least bound of the nodes that are still open.
func (sh *sharedState) record(e *entry, open float64) {
	s := &sh.solution
	sh.discarded = min(sh.discarded, e.discarded)
	s.Nodes, s.Cuts, s.Pivots = s.Nodes+1, s.Cuts+e.cutCount, s.Pivots+e.Pivots
	s.MaxDepth = max(s.MaxDepth, e.Depth)

	e.Incumbent, e.Elapsed = sh.best.load(), time.Since(sh.started)
	e.LowerBound = min(open, sh.discarded, e.Incumbent)
	if len(s.NodeLog) < sh.LogLimit {
		s.NodeLog = append(s.NodeLog, e.Node)
	}
	if kept := e.cuts[:min(len(e.cuts), max(sh.LogLimit-len(s.CutLog), 0))]; s.CutLog == nil {
		s.CutLog, e.cuts = kept, nil // most cuts are the root's, so copying them would show
	} else {
		s.CutLog = append(s.CutLog, kept...)
	}
	if sh.Progress != nil && e.Elapsed-sh.reported >= progressInterval {
		sh.reported = e.Elapsed
		sh.Progress(Progress{e.Elapsed, e.LowerBound, e.Incumbent, s.Nodes})
	}
}
