package demand

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/capplan/capplan/importer/demand/internal/series"
	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/remedy"
	"github.com/capplan/capplan/solver/schema"
	"github.com/capplan/capplan/solver/words"
)

// Weathers is the Hours sheet of an expansion case, with a weather for each year of history.
type Weathers struct {
	Hours    expansion.Hours
	Years    []Weather // parallel to History.Years
	Profiles []Scaling // parallel to Hours.Profiles
	Warnings []string
}

// Weather is one year as it stands on Hours.
type Weather struct {
	Name            string    `json:"weather"`
	Rows            int       `json:"rows"`
	Scale           float64   `json:"scale"`            // by which detrending multiplied the load
	PeakMW          float64   `json:"peak_mw"`          // of its hourly means
	CapacityFactors []float64 `json:"capacity_factors"` // the mean of each profile
}

// Scaling says what a series of output was divided by to make a profile.
type Scaling struct {
	Profile string  `json:"profile"`
	By      Basis   `json:"scaled_by"`
	MW      float64 `json:"mw"` // the greatest, if it varies
}

// Basis is what stands for the capacity behind a series of output.
type Basis string

// The bases.
const (
	ByCapacity       Basis = "capacity"        // given in MW
	ByCapacityColumn Basis = "capacity_column" // hour by hour
	ByPeak           Basis = "peak"            // of the whole series
	ByYearlyPeak     Basis = "yearly_peak"
	ByNothing        Basis = "nothing" // The series runs from 0 to 1 already.
)

// BuildWeathers makes a weather of each year's hourly means. Detrending scales each
// year's load to the latest year's mean, and its output by its own peak where no
// capacity is given. The errors are an *InputError.
func BuildWeathers(h *History, detrend bool) (*Weathers, error) {
	w, log := &Weathers{}, &series.Log{Names: h.names}
	var means []float64
	for _, year := range h.Years {
		if err := year.checkMean(); err != nil {
			return nil, err
		}
		load, scale := year.readings.Hourly().MW(), h.scaleOf(year, detrend)
		for i, mw := range load {
			load[i] = schema.AsKept(scale * mw)
		}
		if lowest := slices.Min(load); lowest < 0 {
			return nil, remedy.Add(refuse("demand in %s falls to %s MW, and a load cannot be negative", year.Name, words.Typed(lowest)),
				"give wind and solar with %s in place of %s", remedy.Profile, remedy.Subtract)
		}
		means = append(means, scale*year.MeanMW)
		w.Hours.Load = append(w.Hours.Load, load...)
		w.Hours.Weather = append(w.Hours.Weather, slices.Repeat([]string{year.Name}, len(load))...)
		w.Years = append(w.Years, Weather{Name: year.Name, Rows: len(load), Scale: scale, PeakMW: slices.Max(load), CapacityFactors: []float64{}})
	}
	const mostByWeather = 1.05
	if ratio := slices.Max(means) / slices.Min(means); ratio > mostByWeather {
		log.Advise(fmt.Sprintf("The years' mean loads differ by up to %.0f%%, and the plan will take that for weather.", 100*(ratio-1)), "if it is growth, use %s", remedy.Detrend)
	}
	for _, p := range h.profiles {
		if err := w.addProfile(p, detrend, log); err != nil {
			return nil, err
		}
	}
	w.Warnings = log.Warnings
	return w, nil
}

func (w *Weathers) addProfile(p *profile, detrend bool, log *series.Log) error {
	const overload = 1.1 // Plant can run a little above its rating.
	peaks := make([]float64, len(p.mw))
	for i, year := range p.mw {
		if peaks[i] = slices.Max(year); peaks[i] <= 0 {
			return remedy.Add(refuse("the profile %s has no output in %s", p.name, w.Years[i].Name), "check %s", remedy.Profile)
		}
	}
	scaling := p.scaling(slices.Max(peaks), detrend)
	var shares []float64
	clipped := 0
	for i, year := range p.mw {
		for hour, mw := range year {
			capacity := cmp.Or(p.plant[i][hour], scaling.MW)
			if scaling.By == ByYearlyPeak {
				capacity = peaks[i]
			}
			if mw > overload*capacity {
				return remedy.Add(refuse("the profile %s reaches %s MW in %s, well above its capacity of %s MW", p.name, words.Typed(mw), w.Years[i].Name, words.Typed(capacity)),
					"check the capacity in %s, and the file's unit", remedy.Profile)
			}
			if mw > capacity || mw < -capacity/100 { // Idle plant draws a little power.
				clipped++
			}
			shares = append(shares, math.Round(1e6*min(max(mw/capacity, 0), 1))/1e6)
		}
		mean := floats.Sum(shares[len(shares)-len(year):]) / float64(len(year))
		w.Years[i].CapacityFactors = append(w.Years[i].CapacityFactors, mean)
	}
	if clipped > 0 {
		log.Warnf("The profile %s was above its capacity or below zero in %s, and is kept within them.", p.name, words.Count(clipped, "hour"))
	}
	const lowestPeak = 1.0 / 3
	if highest := slices.Max(shares); highest < lowestPeak {
		log.Advise(fmt.Sprintf("The profile %s never passes %.2g%% of its capacity.", p.name, 100*highest), "check the capacity in %s, and the file's unit", remedy.Profile)
	}
	const mostByWeather = 1.15
	if ratio := slices.Max(peaks) / slices.Min(peaks); ratio > mostByWeather && scaling.By == ByPeak {
		log.Advise(fmt.Sprintf("The yearly peaks of %s differ by up to %.0f%%, as if its capacity changed.", p.name, 100*(ratio-1)), "%s scales each year by its own", remedy.Detrend)
	}
	w.Profiles = append(w.Profiles, scaling)
	w.Hours.Profiles = append(w.Hours.Profiles, expansion.Profile{Name: p.name, Values: shares})
	return nil
}

func (p *profile) scaling(peak float64, detrend bool) Scaling {
	capacity := slices.Max(slices.Concat(p.plant...))
	switch {
	case capacity > 0 && slices.ContainsFunc(p.outputs, func(o Output) bool { return o.CapacityColumn != "" }):
		return Scaling{p.name, ByCapacityColumn, capacity}
	case capacity > 0:
		return Scaling{p.name, ByCapacity, capacity}
	case p.unitless && peak <= p.one && len(p.outputs) == 1:
		return Scaling{p.name, ByNothing, p.one}
	case detrend && len(p.mw) > 1:
		return Scaling{p.name, ByYearlyPeak, peak}
	default:
		return Scaling{p.name, ByPeak, peak}
	}
}
