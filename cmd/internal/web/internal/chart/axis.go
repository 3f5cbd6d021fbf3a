package chart

import (
	"math"
	"strings"

	"github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/reports/present"
)

// Axis is a range of numbers and their unit.
type Axis struct {
	Title     string
	Unit      string
	Low, High float64
	Percent   bool     // its values are shares, to be written in percent
	Names     []string // of categories, which take the place of numbers: the ith spans i to i+1
	Tight     bool     // end at Low and High, not at the round numbers beyond them
}

// Over returns the axis widened to take in some values.
func (a Axis) Over(values ...float64) Axis {
	for _, v := range values {
		if !math.IsNaN(v) {
			a.Low, a.High = min(a.Low, v), max(a.High, v)
		}
	}
	return a
}

// WithoutZero returns the axis spanning nothing yet.
func (a Axis) WithoutZero() Axis {
	a.Low, a.High = math.Inf(1), math.Inf(-1)
	return a
}

// scale maps an axis to pixels.
type scale struct {
	low, high float64
	from, to  float64 // pixels
	ticks     []tick
	title     string
}

type tick struct {
	value float64
	text  string
}

// flat is the relative span below which values differ only by rounding.
const flat = 1e-9

// divide chooses about count round ticks.
func (a Axis) divide(count int) scale {
	if a.Low > a.High {
		a.Low, a.High = 0, 1
	}
	if size := max(math.Abs(a.Low), math.Abs(a.High)); size == 0 {
		a.High = 1
	} else if a.High-a.Low <= flat*size {
		a.Low, a.High = a.Low-size/100, a.High+size/100
	}
	step := document.AxisStep(a.High-a.Low, count)
	if !a.Tight {
		a.Low, a.High = step*math.Floor(a.Low/step+flat), step*math.Ceil(a.High/step-flat)
	}

	factor, word := present.LargeScale(max(a.High, -a.Low))
	if a.Percent {
		factor, word = 0.01, "%"
	}
	s := scale{low: a.Low, high: a.High, title: a.Title}
	if unit := strings.TrimSpace(word + " " + a.Unit); unit != "" {
		s.title += " (" + unit + ")"
	}
	decimals := max(0, -int(math.Floor(math.Log10(step/factor)+flat)))
	for k := math.Ceil(a.Low/step - 1e-6); k <= math.Floor(a.High/step+1e-6); k++ {
		s.ticks = append(s.ticks, tick{k * step, present.Fixed(k*step/factor, decimals)})
	}
	return s
}

// named has a tick for as many of the categories as have room in a width.
func (a Axis) named(width float64) scale {
	const longest = 150 // pixels
	s := scale{high: float64(len(a.Names))}
	room := width / s.high
	var needed float64
	for _, name := range a.Names {
		needed = max(needed, min(textWidth(name), longest)+8)
	}
	every := int(math.Ceil(needed / room))
	for i := 0; i < len(a.Names); i += every {
		s.ticks = append(s.ticks, tick{float64(i) + 0.5, shorten(a.Names[i], room*float64(every)-8)})
	}
	return s
}

func (s scale) pixel(v float64) float64 { return s.from + (v-s.low)/(s.high-s.low)*(s.to-s.from) }

func (s scale) widestTick() (width float64) {
	for _, t := range s.ticks {
		width = max(width, textWidth(t.text))
	}
	return width
}
