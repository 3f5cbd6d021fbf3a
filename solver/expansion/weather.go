package expansion

import "github.com/capplan/capplan/solver/list"

// HoursAYear is the length of every year, whatever the rows of Hours add up to.
const HoursAYear = 8760

// Weather is one year of Hours.
type Weather struct {
	Name     string
	Load     []float64
	Weight   []float64   // the hours that each row stands for; they add up to HoursAYear
	Profiles [][]float64 // parallel to Hours.Profiles
	Peak     float64     // the highest load
	Least    float64     // the lowest load
	Mean     float64     // the load, weighted by the hours
}

// Weathers splits the rows by weather, in order of first appearance.
func (h *Hours) Weathers() []Weather {
	var names []string
	rows := map[string][]int{}
	for row := range h.Load {
		name := ""
		if h.Weather != nil {
			name = h.Weather[row]
		}
		if rows[name] == nil {
			names = append(names, name)
		}
		rows[name] = append(rows[name], row)
	}
	return list.Map(names, func(name string) Weather { return h.weather(name, rows[name]) })
}

func (h *Hours) weather(name string, rows []int) Weather {
	w := Weather{Name: name, Load: pick(h.Load, rows), Weight: make([]float64, len(rows))}
	for _, profile := range h.Profiles {
		w.Profiles = append(w.Profiles, pick(profile.Values, rows))
	}
	total := 0.0
	for i, row := range rows {
		w.Weight[i] = 1
		if h.Duration != nil {
			w.Weight[i] = h.Duration[row]
		}
		total += w.Weight[i]
	}
	w.Peak, w.Least = w.Load[0], w.Load[0]
	for i, load := range w.Load {
		w.Weight[i] *= HoursAYear / total
		w.Mean += w.Weight[i] * load / HoursAYear
		w.Peak = max(w.Peak, load)
		w.Least = min(w.Least, load)
	}
	return w
}

// pick returns the given rows of a column, which are in ascending order. It shares
// the column's memory when they are adjacent.
func pick(column []float64, rows []int) []float64 {
	if first, last := rows[0], rows[len(rows)-1]; last-first+1 == len(rows) {
		return column[first : last+1 : last+1]
	}
	return list.Map(rows, func(row int) float64 { return column[row] })
}
