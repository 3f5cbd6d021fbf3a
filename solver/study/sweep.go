package study

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
	"github.com/capplan/capplan/solver/words"
)

const (
	// A decision may flip thousands of times, so the solves that narrow break-evens
	// are bounded: by probeWork / (plants × bands), within these limits.
	probeWork, leastProbes, mostProbes = 2_000_000, 200, 2000

	// expansionProbes bounds them for an expansion case, where each takes a few long solves.
	expansionProbes = 40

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
	return SweepOf(ctx, c, s, save, progress)
}

// SweepOf is Sweep for a case of either model. What flips in an expansion case is
// its near-term decision, and only where the old one is proven to be worse. Resumed,
// such a sweep gives the same study to within its gaps.
func SweepOf(ctx context.Context, c schema.Case, s *plan.Study, save func([]plan.Point) error, progress func(Progress)) error {
	w := sweeper{c: c, study: s, save: save, progress: progress, savedAt: time.Now(), earlier: map[plan.Place]plan.Point{}}
	if c.Schema() == expansion.Model {
		w.expansion = &expansionPoints{study: s, solve: expansion.NewSession().Solve, plans: map[plan.Place]expansion.Plan{}}
	}
	for _, p := range s.Points {
		w.earlier[p.Place] = p
	}
	// The search is replayed from the start, so that it takes the same turns.
	s.Points, s.Solved = nil, 0
	places := s.Places()
	w.state.Total = len(places)
	var err error
	for places = append([]plan.Place{{}}, places...); len(places) > 0 && err == nil; {
		var round []plan.Place
		round, places = w.nextRound(places)
		err = w.solve(ctx, round, false)
	}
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
	c         schema.Case
	expansion *expansionPoints // nil for a one-year case
	study     *plan.Study
	earlier   map[plan.Place]plan.Point // saved before, and not yet reached again
	state     Progress
	progress  func(Progress)

	save    func([]plan.Point) error
	unsaved []plan.Point
	savedAt time.Time
}

// nextRound splits off the places that can be solved at once. In an expansion case
// a point is weighed against its neighbours. So the case as it stands comes first, and
// then a round takes only the middle place between any two settled points.
func (w *sweeper) nextRound(places []plan.Place) (round, rest []plan.Place) {
	switch {
	case w.expansion != nil && places[0].Range == 0:
		return places[:1], places[1:]
	case w.expansion == nil || w.study.Kind == plan.Tornado:
		return places, nil
	}
	for len(places) > 0 {
		_, above := neighbours(w.study, places[0])
		n := 1
		for n < len(places) && places[n].Second == places[0].Second && (above == nil || places[n].Value < above.Value) {
			n++
		}
		round = append(round, places[n/2])
		rest = slices.Concat(rest, places[:n/2], places[n/2+1:n])
		places = places[n:]
	}
	return round, rest
}

// neighbours returns the nearest settled points on either side of a place in a grid.
func neighbours(s *plan.Study, at plan.Place) (below, above *plan.Point) {
	for i := range s.Points {
		switch p := &s.Points[i]; {
		case s.Kind != plan.Grid || p.Range != at.Range || p.Second != at.Second || !p.Settled():
		case p.Value < at.Value:
			below = p
		case above == nil:
			above = p
		}
	}
	return below, above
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
	w.sort()
	known := &plan.Study{Kind: w.study.Kind, Points: slices.Clone(w.study.Points)}
	return inParallel(ctx, len(missing), func(ctx context.Context, i int) (plan.Point, error) {
		return w.solveAt(ctx, missing[i], known)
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
		b = w.unexplored(b)
		at := b.Below.Place
		at.Value = words.Round(math.Floor((at.Value+b.Above.Value)/2/precision+0.5)*precision, 14)
		return at
	}
	// A point that is in the middle already is unsettled, and cannot say which half to take.
	open := slices.DeleteFunc(w.study.BreakEvens(), func(b plan.BreakEven) bool {
		return w.unexplored(b).Within(precision) || w.study.At(middle(b)) != nil
	})
	allowed := expansionProbes
	if c, ok := w.c.(*plan.Case); ok {
		allowed = min(max(probeWork/max(len(c.Plants)*len(c.Bands), 1), leastProbes), mostProbes)
	}
	return list.Map(plan.Weightiest(open, min(probesAtOnce, allowed-w.state.Probes)), middle)
}

// unexplored returns the part of a break-even that a further point could narrow. If
// points inside it are too close to call, that is the wider of the stretches on either
// side of them.
func (w *sweeper) unexplored(b plan.BreakEven) plan.BreakEven {
	var first, last *plan.Point
	for i := 0; w.expansion != nil && i < len(w.study.Points); i++ {
		if p := &w.study.Points[i]; p.TooClose && p.Compare(b.Below.Place) > 0 && p.Compare(b.Above.Place) < 0 {
			first, last = cmp.Or(first, p), p
		}
	}
	switch {
	case first == nil:
		return b
	case first.Value-b.Below.Value > b.Above.Value-last.Value:
		return plan.BreakEven{Below: b.Below, Above: first}
	default:
		return plan.BreakEven{Below: last, Above: b.Above}
	}
}
