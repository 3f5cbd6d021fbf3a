// Package jobs runs work that outlives the request that asked for it.
package jobs

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
)

const (
	remembered = 24  // jobs and their results, for pages that were left open
	maxTrail   = 400 // readings of a search's bounds
)

// ErrBusy is returned when as many jobs are running as may.
var ErrBusy = errors.New("too many jobs")

// Work does a job. It should end soon after ctx does, with what it has.
type Work func(ctx context.Context, job *Job) (result any, err error)

// Request describes a job.
type Request struct {
	Key    string // the same for requests that ask for the same work
	Title  string
	Search bool   // it is one solve, and has bounds
	Unit   string // of those
	Page   string // the address that shows its result, if that is not stored
}

// Job is work that is running or has ended.
type Job struct {
	Request
	ID      string
	Started time.Time

	cancel context.CancelFunc
	ended  chan struct{}

	mu    sync.Mutex
	state State
}

// State is how a job stands.
type State struct {
	Trail       []plan.Progress // of a search, oldest first
	Done, Total int             // of work that comes in steps
	Stopped     bool            // it was asked to end early
	Ended       bool
	Result      any
	Err         error
}

// State returns a copy of the job's state.
func (j *Job) State() State {
	j.mu.Lock()
	defer j.mu.Unlock()
	state := j.state
	state.Trail = slices.Clone(state.Trail)
	return state
}

func (j *Job) update(change func(*State)) {
	j.mu.Lock()
	defer j.mu.Unlock()
	change(&j.state)
}

// Progressed records the bounds of a search. The newest reading is always kept,
// and the others are spaced ever wider, so a trail is short however long the search.
func (j *Job) Progressed(p plan.Progress) {
	j.update(func(s *State) {
		s.Trail = append(s.Trail, p)
		if len(s.Trail) <= maxTrail {
			return
		}
		kept, spacing := s.Trail[:1], 2*p.Elapsed/maxTrail
		for _, reading := range s.Trail[1:maxTrail] {
			if reading.Elapsed-kept[len(kept)-1].Elapsed > spacing {
				kept = append(kept, reading)
			}
		}
		s.Trail = append(kept, p) //nolint:gocritic // kept is the front of the trail
	})
}

// Counted records how many steps are done.
func (j *Job) Counted(done, total int) {
	j.update(func(s *State) { s.Done, s.Total = max(s.Done, done), total })
}

// Stop asks the work to end, keeping what it has.
func (j *Job) Stop() {
	j.update(func(s *State) { s.Stopped = s.Stopped || !s.Ended })
	j.cancel()
}

// Wait returns when the job ends, or after patience.
func (j *Job) Wait(patience time.Duration) {
	select {
	case <-j.ended:
	case <-time.After(patience):
	}
}

// Board runs a limited number of jobs at once. It is safe for concurrent use.
type Board struct {
	limit int

	mu     sync.Mutex
	jobs   []*Job // oldest first
	closed bool
}

// New returns a board for at most limit jobs at once.
func New(limit int) *Board { return &Board{limit: limit} }

// Start begins a job, or returns ErrBusy. If that work is already running, as it
// is after a double click, Start returns its job.
func (b *Board) Start(request Request, work Work) (*Job, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.start(request, work, b.running())
}

// Recall is like Start, but is content with a job that has ended.
func (b *Board) Recall(request Request, work Work) (*Job, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.start(request, work, b.jobs)
}

// Forget drops a job that has ended, so that Recall does its work again.
func (b *Board) Forget(job *Job) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.jobs = slices.DeleteFunc(b.jobs, func(j *Job) bool { return j == job && j.hasEnded() })
}

func (b *Board) start(request Request, work Work, reusable []*Job) (*Job, error) {
	if i := slices.IndexFunc(reusable, func(j *Job) bool { return j.Key == request.Key }); i >= 0 {
		return reusable[i], nil
	}
	if b.closed || len(b.running()) >= b.limit {
		return nil, ErrBusy
	}
	if oldest := slices.IndexFunc(b.jobs, (*Job).hasEnded); oldest >= 0 && len(b.jobs) >= remembered {
		b.jobs = slices.Delete(b.jobs, oldest, oldest+1)
	}
	ctx, cancel := context.WithCancel(context.Background())
	job := &Job{ID: rand.Text(), Request: request, Started: time.Now(), cancel: cancel, ended: make(chan struct{})}
	b.jobs = append(b.jobs, job)
	go job.run(ctx, work)
	return job, nil
}

func (j *Job) run(ctx context.Context, work Work) {
	var result any
	var err error
	defer func() {
		// One job's fault must not end the others, whose plans are not yet stored.
		if fault := recover(); fault != nil {
			err = fmt.Errorf("capplan met a fault of its own: %v", fault)
		}
		j.cancel()
		j.update(func(s *State) { s.Ended, s.Result, s.Err = true, result, err })
		close(j.ended)
	}()
	result, err = work(ctx, j)
}

func (j *Job) hasEnded() bool {
	j.mu.Lock()
	defer j.mu.Unlock()
	return j.state.Ended
}

// Find returns a job, or nil.
func (b *Board) Find(id string) *Job {
	b.mu.Lock()
	defer b.mu.Unlock()
	return list.Find(b.jobs, func(j *Job) bool { return j.ID == id })
}

// Running lists the jobs that have not ended, oldest first.
func (b *Board) Running() []*Job {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.running()
}

func (b *Board) running() []*Job { return slices.DeleteFunc(slices.Clone(b.jobs), (*Job).hasEnded) }

// Close stops every job, and waits until each has stored what it has.
func (b *Board) Close() {
	b.mu.Lock()
	b.closed = true
	running := b.running()
	b.mu.Unlock()
	for _, job := range running {
		job.Stop()
	}
	for _, job := range running {
		<-job.ended
	}
}
