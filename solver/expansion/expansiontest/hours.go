package expansiontest

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/internal/dice"
)

const (
	hoursADay = 24
	daysAYear = 366
)

// drift is a standard normal number that moves slowly from hour to hour.
type drift struct {
	dice.Dice
	hours float64 // over which it forgets its value
	value float64
}

func (d *drift) next() float64 {
	kept := math.Exp(-1 / d.hours)
	d.value = kept*d.value + math.Sqrt(1-kept*kept)*d.NormFloat64()
	return d.value
}

// wave is 1 at the crest of a period, and −1 half a period away.
func wave(at, crest, period float64) float64 { return math.Cos(2 * math.Pi * (at - crest) / period) }

// makeHours returns leap years of a system that peaks on summer afternoons, when
// the wind is weak. Heat, wind and cloud each come in spells.
func makeHours(d dice.Dice, weathers int) expansion.Hours {
	hours := expansion.Hours{Profiles: []expansion.Profile{{Name: "wind"}, {Name: "sun"}, {Name: "river"}}}
	heat, breeze, cloud := drift{Dice: d, hours: 90}, drift{Dice: d, hours: 20}, drift{Dice: d, hours: 30}
	for w := range weathers {
		name := fmt.Sprintf("Weather %d", w+1)
		for row := range daysAYear * hoursADay {
			day, hour := float64(row/hoursADay), float64(row%hoursADay)
			summer, afternoon := wave(day, 205, daysAYear), wave(hour, 16, hoursADay)
			cooling := max(0, summer+0.15*heat.next())
			load := 3750 + 550*afternoon + cooling*cooling*(1300+800*afternoon) + 30*d.NormFloat64()
			hours.Load = append(hours.Load, math.Round(10*load)/10)

			wind := 1 / (1 + math.Exp(1.2+0.8*summer-2*breeze.next()))
			sun := (wave(hour, 12, hoursADay) + 0.15*wave(day, 172, daysAYear)) * min(0.85, 0.8+0.15*cloud.next())
			river := 0.46 + 0.17*wave(day, 170, daysAYear) + 0.15*afternoon
			for i, share := range []float64{wind, sun, river} {
				hours.Profiles[i].Values = append(hours.Profiles[i].Values, math.Round(1e4*max(0, share))/1e4)
			}
			if weathers > 1 {
				hours.Weather = append(hours.Weather, name)
			}
		}
	}
	return hours
}

// durationCurve cuts each weather's load into slices that are thinnest at the peak.
func durationCurve(hours expansion.Hours, count int) (curve expansion.Hours) {
	for _, weather := range hours.Weathers() {
		load := slices.Sorted(slices.Values(weather.Load))
		slices.Reverse(load)
		edge := func(slice int) int { return len(load) * slice * slice / (count * count) }
		for slice := range count {
			rows := load[edge(slice):edge(slice+1)]
			curve.Load = append(curve.Load, math.Round(10*stat.Mean(rows, nil))/10)
			curve.Duration = append(curve.Duration, float64(len(rows)))
			if hours.Weather != nil {
				curve.Weather = append(curve.Weather, weather.Name)
			}
		}
	}
	return curve
}

// SampleDays cuts each weather of hourly rows into equal stretches, and keeps the
// middle day of each. In the stretch that holds the peak it keeps that day instead,
// so that the reserve is the same. No weather may have fewer days than are asked for.
func SampleDays(hours expansion.Hours, days int) (sample expansion.Hours) {
	for _, profile := range hours.Profiles {
		sample.Profiles = append(sample.Profiles, expansion.Profile{Name: profile.Name})
	}
	for _, weather := range hours.Weathers() {
		all, peakDay := (len(weather.Load)+hoursADay-1)/hoursADay, floats.MaxIdx(weather.Load)/hoursADay
		for n := range days {
			first, end := n*all/days, (n+1)*all/days
			day := (first + end) / 2
			if first <= peakDay && peakDay < end {
				day = peakDay
			}
			from, to := day*hoursADay, min((day+1)*hoursADay, len(weather.Load))
			sample.Load = append(sample.Load, weather.Load[from:to]...)
			for i, values := range weather.Profiles {
				sample.Profiles[i].Values = append(sample.Profiles[i].Values, values[from:to]...)
			}
			if hours.Weather != nil {
				sample.Weather = append(sample.Weather, slices.Repeat([]string{weather.Name}, to-from)...)
			}
		}
	}
	return sample
}
