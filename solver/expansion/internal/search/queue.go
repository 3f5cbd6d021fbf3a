package search

import (
	"container/heap"
	"math"
)

// node is a subproblem. It is its parent with some bounds narrowed.
type node struct {
	parent  *node
	changes []change // the first is the branch
	bound   float64
	depth   int32
	number  int32       // in the journal, once it has been visited
	start   *checkpoint // where its program resumes, while it is open

	// What the pseudocosts learn from: the objective of the parent, and how far the
	// branch moves its column.
	objective, distance float64

	decomposition *decomposition // while one is bounding it
	plainLevels   int            // to branch before another is tried
}

// change narrows the bounds of an integer column.
type change struct {
	column int32
	lo, hi float64
}

// queue holds the open nodes and gives out the one of lowest bound. When it is full it
// gives out the newest instead, and the search goes depth first in bounded memory.
type queue struct {
	byBound nodeHeap
	stack   []*node
	bytes   int
	room    int // in bytes
}

func (n *node) size() int {
	const bare = 500 // with its share of the ancestors
	if n.start == nil {
		return bare
	}
	return bare + n.start.size()
}

func (q *queue) isEmpty() bool { return len(q.byBound)+len(q.stack) == 0 }

// push adds a node. In the upper half of the room, it makes it do without its checkpoint.
func (q *queue) push(n *node) {
	if q.bytes > q.room {
		q.stack = append(q.stack, n)
		return
	}
	if q.bytes > q.room/2 {
		n.start = nil
	}
	q.bytes += n.size()
	heap.Push(&q.byBound, n)
}

func (q *queue) pop() *node {
	if last := len(q.stack) - 1; last >= 0 {
		n := q.stack[last]
		q.stack = q.stack[:last]
		return n
	}
	n := heap.Pop(&q.byBound).(*node)
	q.bytes -= n.size()
	return n
}

// lowest returns the lowest bound of an open node, or +Inf.
func (q *queue) lowest() float64 {
	lowest := math.Inf(1)
	if len(q.byBound) > 0 {
		lowest = q.byBound[0].bound
	}
	for _, n := range q.stack {
		lowest = min(lowest, n.bound)
	}
	return lowest
}

type nodeHeap []*node

func (h nodeHeap) Len() int           { return len(h) }
func (h nodeHeap) Less(i, j int) bool { return h[i].bound < h[j].bound }
func (h nodeHeap) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *nodeHeap) Push(n any)        { *h = append(*h, n.(*node)) }

func (h *nodeHeap) Pop() any {
	last := len(*h) - 1
	n := (*h)[last]
	(*h)[last], *h = nil, (*h)[:last]
	return n
}
