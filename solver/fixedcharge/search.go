package fixedcharge

import (
	"runtime"
	"slices"
	"sync"
	"time"

	"github.com/capplan/capplan/solver/lp"
)

const (
	// plungeShare is how far above the least open bound, as a share of the gap, a
	// child may be and still be solved at once, while its parent's basis is at hand.
	plungeShare = 0.2
	// soloTime is how long the first thread works alone. Most searches are over
	// by then, and never pay for starting others.
	soloTime = 10 * time.Millisecond
)

// tree holds the open nodes of a branch-and-cut search. The lock of
// sharedState guards it.
type tree struct {
	queue
	busy    []float64 // for each thread, the bound of the node it holds, or +∞
	working int
	wake    sync.Cond
	helpers sync.WaitGroup
}

// searcher is one thread of the search.
type searcher struct {
	*worker
	tree        *tree
	thread      int
	spare       [2]*node // for the children of the next node to branch
	plungeLimit float64

	pseudocosts pseudocosts
	origin      child // the branch that made the current node
	splits      []split
	checkpoint  lp.Snapshot
}

// branchAndCut searches best bound first, plunging where that stays close to it.
func branchAndCut(w *worker) {
	t := &tree{queue: newQueue(w.model), busy: []float64{-inf}, working: 1}
	t.wake.L = &w.shared.mu
	s := newSearcher(w, t, 0)
	s.beginRoot()
	s.plunge()
	s.run()
	t.helpers.Wait()
	w.shared.discarded = min(w.shared.discarded, t.bound())
}

func newSearcher(w *worker, t *tree, thread int) *searcher {
	return &searcher{worker: w, tree: t, thread: thread, plungeLimit: inf, pseudocosts: newPseudocosts(len(w.roots))}
}

// run takes nodes from the queue until the search is over.
func (s *searcher) run() {
	for n := s.take(nil); n != nil; n = s.take(n) {
		s.lp.Restore(&n.basis)
		copy(s.envelopes, n.envelopes)
		s.enter(n.parent, n.depth, n.child)
		s.plunge()
	}
}

// take hands back a finished node and waits for the next. It returns nil when
// none is left, or the context has ended.
func (s *searcher) take(finished *node) *node {
	t := s.tree
	s.shared.mu.Lock()
	defer s.shared.mu.Unlock()
	if finished != nil {
		t.recycle(finished)
	}
	t.working--
	t.busy[s.thread] = inf
	for !s.shared.cancelled() {
		n := t.pop()
		if n == nil && t.working == 0 {
			break
		}
		switch {
		case n == nil:
			t.wake.Wait()
		case n.bound >= s.shared.cutoff():
			s.shared.discarded = min(s.shared.discarded, n.bound)
			t.recycle(n)
		default:
			t.working++
			t.busy[s.thread] = n.bound
			return n
		}
	}
	t.wake.Broadcast()
	return nil
}

// enter makes a child of the current state the current node.
func (s *searcher) enter(parent, depth int, c child) {
	f := s.functions[c.tender]
	s.begin(parent, depth, int(c.tender), f[c.first].From, f.To(int(c.last)))
	s.entry.Bound, s.origin = c.bound, c
	s.narrow(c.pieceRange)
}

// plunge solves the current node, and then its better child, and so on down.
func (s *searcher) plunge() {
	for {
		children := s.process()
		for i, c := range children {
			if i > 0 || !s.near(c) {
				s.shelve(i, c)
			}
		}
		if !s.commit(children) {
			return
		}
		s.enter(s.entry.ID, s.entry.Depth+1, children[0])
	}
}

// near reports whether a child is worth solving at once.
func (s *searcher) near(c child) bool {
	return c.bound <= s.plungeLimit && !s.shared.cancelled()
}

// shelve saves the current state for a child that will be queued.
func (s *searcher) shelve(i int, c child) {
	if s.spare[i] == nil {
		s.spare[i] = new(node)
	}
	n := s.spare[i]
	n.parent, n.depth, n.child = s.entry.ID, s.entry.Depth+1, c
	n.envelopes = append(n.envelopes[:0], s.envelopes...)
	s.lp.Save(&n.basis)
}

// commit records the current node and queues the children that were shelved. It
// reports whether the first child was kept back to be solved at once.
func (s *searcher) commit(children []child) (plunging bool) {
	t := s.tree
	s.shared.mu.Lock()
	defer s.shared.mu.Unlock()
	t.busy[s.thread] = inf
	for i, c := range slices.Backward(children) {
		if n := s.spare[i]; n != nil && n.parent == s.entry.ID {
			t.push(n)
			t.wake.Signal()
			s.spare[i] = t.blank()
		} else {
			t.busy[s.thread], plunging = c.bound, true
		}
	}
	open := min(t.bound(), slices.Min(t.busy))
	s.record(open)
	s.plungeLimit = inf
	if !t.full() && t.bound() < inf {
		s.plungeLimit = open + plungeShare*(s.shared.cutoff()-open)
	}
	if len(t.busy) < s.shared.Threads && s.entry.Elapsed > soloTime && len(t.busy) < runtime.GOMAXPROCS(0) {
		s.recruit()
	}
	return plunging
}

// recruit starts one more thread, which inherits the pseudocosts.
func (s *searcher) recruit() {
	t, history := s.tree, s.pseudocosts.clone()
	thread := len(t.busy)
	t.busy = append(t.busy, inf)
	t.working++
	t.helpers.Go(func() {
		helper := newSearcher(newWorker(s.model, s.shared), t, thread)
		helper.pseudocosts = history
		helper.run()
	})
}
