package expansion

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/capplan/capplan/solver/expansion/internal/dispatch"
)

// HardestWeek dispatches a year of a future under a plan, and returns the stretch
// around the row in which generators have the least to spare, in any weather.
func HardestWeek(c *Case, p Plan, future string, year int) (*Week, error) {
	const day, week = 24, 168
	f, err := newFleet(c)
	if err != nil {
		return nil, err
	}
	at := slices.IndexFunc(c.AllFutures(), func(f Future) bool { return f.Name == future })
	if at < 0 || year < c.FirstYear || year > c.LastYear {
		return nil, fmt.Errorf("the case has no year %d in a future %q", year, future)
	}
	s := newSchedule(f, p)
	if err := s.faults.err(); err != nil {
		return nil, err
	}
	n, units := &f.Conditions[at][year-c.FirstYear], s.units(at, year-c.FirstYear)
	w, hardest := f.hardestRow(n, units)
	rows := len(f.Weathers[w].Load)
	first := max(0, min(hardest/day*day-3*day, rows-week))
	end := min(rows, first+week)

	y := f.year(n)
	hourly := new(dispatch.Dispatcher).Hourly(y, f.weathers[w], units, first, end)
	result := &Week{
		Weather: f.Weathers[w].Name, FirstRow: first, Hours: f.Hours.durations(f.Weathers[w].Name)[first:end],
		DemandMW: hourly.DemandMW, UnservedMW: hourly.UnservedMW, ChargeMW: make([]float64, end-first),
	}
	order := make([]int, len(y.Plants))
	for g := range order {
		order[g] = g
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(y.Plants[a].Cost, y.Plants[b].Cost) })
	for _, g := range order {
		result.add(f.supplyOf(g).Resource, hourly.OutputMW[g])
	}
	for row, flow := range hourly.StorageMW {
		hourly.StorageMW[row], result.ChargeMW[row] = max(0, flow), max(0, -flow)
	}
	result.add(StorageResource, hourly.StorageMW)
	return result, nil
}

// add counts an output under a resource, unless there is none of it.
func (w *Week) add(resource string, mw []float64) {
	if slices.Max(mw) <= 0 {
		return
	}
	at := slices.Index(w.Resources, resource)
	if at < 0 {
		w.Resources, w.OutputMW = append(w.Resources, resource), append(w.OutputMW, mw)
		return
	}
	for row := range mw {
		w.OutputMW[at][row] += mw[row]
	}
}

// hardestRow returns the weather and the row in which generators have the least to spare.
func (f *fleet) hardestRow(n *Conditions, units []float64) (weather, hardest int) {
	available := make([]float64, 1+len(f.Hours.Profiles))
	for g := range f.kinds {
		if kind := &f.kinds[g]; !kind.IsStorage() {
			available[1+f.profile(&kind.Technology)] += units[g] * kind.mw * kind.Availability.Or(1)
		}
	}
	highest := math.Inf(-1)
	for _, w := range n.Weathers {
		for row := range f.Weathers[w].Load {
			if net := netLoad(n, &f.Weathers[w], available, row); net > highest {
				weather, hardest, highest = w, row, net
			}
		}
	}
	return weather, hardest
}

// durations returns the column "hours" for the rows of one weather.
func (h *Hours) durations(weather string) (hours []float64) {
	for row := range h.Load {
		switch {
		case h.Weather != nil && h.Weather[row] != weather:
		case h.Duration != nil:
			hours = append(hours, h.Duration[row])
		default:
			hours = append(hours, 1)
		}
	}
	return hours
}
