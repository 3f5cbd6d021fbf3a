package demo

import (
	"math"

	"github.com/capplan/capplan/solver/expansion"
)

// sampleDays returns seven days that stand for the year, from winter to winter.
func sampleDays() expansion.Hours {
	// Each hour's place between the day's lowest load and its highest.
	shape := [24]float64{.15, .07, .02, 0, .02, .12, .32, .52, .62, .66, .69, .72, .74, .76, .79, .84, .91, .98, 1, .94, .82, .64, .44, .27}
	days := []struct{ lowMW, highMW, wind, sun, daylight float64 }{
		{1220, 1720, 0.50, 0.45, 9},
		{1060, 1500, 0.62, 0.70, 12},
		{1040, 1540, 0.30, 0.85, 14},
		{1300, 2050, 0.10, 0.82, 15}, // a heat wave
		{1160, 1720, 0.24, 0.78, 14},
		{1060, 1560, 0.48, 0.55, 11},
		{1240, 1780, 0.18, 0.30, 9}, // cold, dull and still
	}
	var load, wind, solar []float64
	for _, day := range days {
		for hour, share := range shape {
			sinceNoon := float64(hour) - 12
			load = append(load, math.Round(day.lowMW+share*(day.highMW-day.lowMW)))
			wind = append(wind, math.Round(100*day.wind*(1-0.25*math.Cos(sinceNoon*math.Pi/12)))/100)
			solar = append(solar, math.Round(100*day.sun*math.Cos(math.Pi*min(math.Abs(sinceNoon)/day.daylight, 0.5)))/100)
		}
	}
	return expansion.Hours{Load: load, Profiles: []expansion.Profile{{Name: "wind", Values: wind}, {Name: "solar", Values: solar}}}
}
