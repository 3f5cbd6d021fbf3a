package study

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/words"
)

const (
	// A decision may flip thousands of times, so the solves that narrow break-evens
	// are bounded: by probeWork / (plants × bands), within these limits.
	probeWork, leastProbes, mostProbes = 2_000_000, 200, 2000

	// probesAtOnce is as many as are solved in a round. It does not depend on the
	// cores, so that every machine gives the same study.
	probesAtOnce = 16

	// saveEvery is the most work that a crash can lose.
	saveEvery = time.Second
)

// Progress is the state of a sweep that is still running.
type Progress struct {
	Done, Total int // points of the grid, with those of earlier attempts
	Probes      int // further points, solved to narrow the break-evens
}

// Sweep solves the points that a study of case c lacks, on all cores, and then
// narrows its break-evens by bisection. It adds the points to s, and hands them to
// save in batches. Neither save nor progress, which may be nil, is called concurrently.
//
// If ctx ends, it saves what is solved and returns ctx's error. Calling it again
// with those points then gives the study that one call would have given.
func Sweep(ctx context.Context, c *plan.Case, s *plan.Study, save func([]plan.Point) error, progress func(Progress)) error {
	w := sweeper{c: c, study: s, save: save, progress: progress, savedAt: time.Now(), earlier: map[plan.Place]plan.Point{}}
	for _, p := range s.Points {
		w.earlier[p.Place] = p
	}
	// The search is replayed from the start, so that it takes the same turns.
	s.Points, s.Solved = nil, 0
	places := s.Places()
	w.state.Total = len(places)
	err := w.solve(ctx, append([]plan.Place{{}}, places...), false)
	for err == nil {
		if places = w.midpoints(); len(places) == 0 {
			break
		}
		err = w.solve(ctx, places, true)
	}
	for _, p := range w.earlier {
		w.add(p)
	}
	w.sort()
	if failed := w.flush(); failed != nil {
		return failed
	}
	s.Finished = err == nil
	return err
}

type sweeper struct {
	c        *plan.Case
	study    *plan.Study
	earlier  map[plan.Place]plan.Point // saved before, and not yet reached again
	state    Progress
	progress func(Progress)

	save    func([]plan.Point) error
	unsaved []plan.Point
	savedAt time.Time
}

func (w *sweeper) solve(ctx context.Context, places []plan.Place, probes bool) error {
	defer w.sort()
	var missing []plan.Place
	for _, at := range places {
		if p, found := w.earlier[at]; found {
			delete(w.earlier, at)
			w.add(p)
		} else {
			missing = append(missing, at)
		}
	}
	return inParallel(ctx, len(missing), func(ctx context.Context, i int) (plan.Point, error) {
		return w.solveAt(ctx, missing[i])
	}, func(_ int, p plan.Point) error {
		p.Probe = probes
		w.add(p)
		if w.progress != nil {
			w.progress(w.state)
		}
		if w.unsaved = append(w.unsaved, p); time.Since(w.savedAt) < saveEvery {
			return nil
		}
		return w.flush()
	})
}

func (w *sweeper) add(p plan.Point) {
	w.study.Points = append(w.study.Points, p)
	if p.Probe {
		w.state.Probes++
	} else if p.Range > 0 {
		w.state.Done++
		w.study.Solved++
	}
}

func (w *sweeper) sort() {
	slices.SortFunc(w.study.Points, func(p, q plan.Point) int { return p.Compare(q.Place) })
}

func (w *sweeper) flush() error {
	if len(w.unsaved) == 0 {
		return nil
	}
	err := w.save(w.unsaved)
	w.unsaved, w.savedAt = nil, time.Now()
	return err
}

// midpoints returns a place inside each of the weightiest break-evens that are still
// too wide, and nothing once the probes are used up.
func (w *sweeper) midpoints() []plan.Place {
	precision := w.study.Precision
	// Multiples of the precision make the answers round numbers.
	middle := func(b plan.BreakEven) plan.Place {
		at := b.Below.Place
		at.Value = words.Round(math.Floor((at.Value+b.Above.Value)/2/precision+0.5)*precision, 14)
		return at
	}
	// A point that is in the middle already is unsettled, and cannot say which half to take.
	open := slices.DeleteFunc(w.study.BreakEvens(), func(b plan.BreakEven) bool { return b.Within(precision) || w.study.At(middle(b)) != nil })
	allowed := min(max(probeWork/max(len(w.c.Plants)*len(w.c.Bands), 1), leastProbes), mostProbes)
	var places []plan.Place
	for _, flip := range plan.Weightiest(open, min(probesAtOnce, allowed-w.state.Probes)) {
		places = append(places, middle(flip))
	}
	return places
}
