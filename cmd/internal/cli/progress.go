package cli

import (
	"fmt"
	"strings"
	"sync"
	"time"

	"github.com/capplan/capplan/cmd/internal/terminal"
	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/plan"
)

// patience is how long work may go on before its progress is worth showing.
const patience = time.Second

// meter shows the progress of some solves on one status line. Of those that run
// at once it follows one to its end, so that the figures do not flicker.
type meter struct {
	log   *terminal.Printer
	total int
	began time.Time

	mu        sync.Mutex
	done      int
	following string // the reference to a version, or blank
}

// Progressed implements workbench.Watcher.
func (m *meter) Progressed(v plan.Version, p plan.Progress) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if p.Elapsed < patience || (m.following != "" && m.following != workbench.Ref(v)) {
		return
	}
	m.following = workbench.Ref(v)
	line := progressLine(p)
	if m.total > 1 {
		line = fmt.Sprintf("%d/%d  %s  %s", m.done, m.total, line, v.Case)
	}
	m.log.Status(line)
}

// Finished implements workbench.Watcher.
func (m *meter) Finished(v plan.Version) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.done++
	if m.following == workbench.Ref(v) {
		m.following = ""
	}
	if m.following == "" && time.Since(m.began) >= patience {
		m.log.Status(fmt.Sprintf("%d/%d cases solved", m.done, m.total))
	}
}

func progressLine(p plan.Progress) string {
	parts := []string{p.Elapsed.Truncate(time.Second).String()}
	if p.Gap.Set {
		parts = append(parts, "gap "+present.Gap(p.Gap.Value))
	}
	if p.BestCost.Set {
		parts = append(parts, "best "+present.Money(p.BestCost.Value, ""))
	}
	if p.LowerBound.Set {
		parts = append(parts, "bound "+present.Money(p.LowerBound.Value, ""))
	}
	return strings.Join(append(parts, present.Count(p.Nodes, "node")), "  ")
}

// counter returns a function that shows how much of some work is done, and the time left.
func (a *app) counter(what string) func(done, total int) {
	status, began := a.statusLine(), time.Now()
	return func(done, total int) {
		line := fmt.Sprintf("%s/%s %s  %s", whole(done), whole(total), what, workbench.TimeLeft(time.Since(began), done, total))
		status(strings.TrimSpace(line))
	}
}

// statusLine returns a function that shows progress, once the work has lasted long
// enough and no faster than it can be read.
func (a *app) statusLine() func(line string) {
	next := time.Now().Add(patience)
	return func(line string) {
		if now := time.Now(); now.After(next) {
			a.log.Status(line)
			next = now.Add(patience / 10)
		}
	}
}
