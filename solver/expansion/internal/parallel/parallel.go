// Package parallel spreads independent tasks over threads.
package parallel

import (
	"sync"
	"sync/atomic"
)

// For calls do once for each task from 0 to tasks − 1, and returns when all are done.
// Calls with the same thread, which is below threads, never overlap.
func For(threads, tasks int, do func(thread, task int)) {
	var next atomic.Int64
	work := func(thread int) {
		for task := int(next.Add(1)) - 1; task < tasks; task = int(next.Add(1)) - 1 {
			do(thread, task)
		}
	}
	var others sync.WaitGroup
	for thread := 1; thread < min(threads, tasks); thread++ {
		others.Go(func() { work(thread) })
	}
	work(0)
	others.Wait()
}
