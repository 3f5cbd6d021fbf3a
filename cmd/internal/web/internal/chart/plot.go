package chart

import (
	"fmt"
	"math"
	"strings"
)

// Plot draws against two numeric axes.
type Plot struct {
	*Figure
	x, y scale
}

// NewPlot draws the axes.
func NewPlot(summary string, width, height float64, x, y Axis) *Plot {
	p := &Plot{Figure: &Figure{Summary: summary, Width: width, Height: height}, x: x.divide(int(width / 75)), y: y.divide(int(height / 50))}
	p.x.from, p.x.to = math.Ceil(p.y.widestTick())+14, width-max(12, p.x.widestTick()/2)
	p.y.from, p.y.to = height-46, 32
	if x.Names != nil {
		from, to := p.x.from, width-12
		p.x = x.named(to - from)
		p.x.from, p.x.to = from, to
		p.y.from, p.y.to = height-26, 40
	}
	p.Frame = Box{p.x.from, p.y.to - 2, p.x.to - p.x.from, p.y.from - p.y.to + 4}

	p.label(0, 14, "start", "title", p.y.title)
	for _, t := range p.y.ticks {
		p.rule(rule, p.x.from, p.y.pixel(t.value), p.x.to, p.y.pixel(t.value))
		p.label(p.x.from-8, p.y.pixel(t.value)+4, "end", "", t.text)
	}
	p.rule(base, p.x.from, p.y.from, p.x.to, p.y.from)
	p.label((p.x.from+p.x.to)/2, height-5, "middle", "title", shorten(p.x.title, width-40))
	for _, t := range p.x.ticks {
		p.rule(base, p.x.pixel(t.value), p.y.from, p.x.pixel(t.value), p.y.from+4)
		p.label(p.x.pixel(t.value), p.y.from+19, "middle", "", t.text)
	}
	return p
}

// line joins some points, and breaks off at each y that is NaN. With the filled stroke,
// it fills them. It leaves out the points that nobody could tell from the one before,
// which keeps the line of a long log to a few thousand.
func (p *Plot) line(key Key, tip string, xs, ys []float64) {
	const resolution = 0.3 // pixels
	isBreak := func(i int) bool { return i < 0 || i == len(ys) || math.IsNaN(ys[i]) }
	var path strings.Builder
	var lastX, lastY float64
	for i := range ys {
		x, y, verb := p.x.pixel(xs[i]), p.y.pixel(ys[i]), 'L'
		switch {
		case isBreak(i):
			continue
		case isBreak(i - 1):
			verb = 'M'
		case !isBreak(i+1) && math.Abs(x-lastX) < resolution && math.Abs(y-lastY) < resolution:
			continue
		}
		fmt.Fprintf(&path, "%c%.1f %.1f", verb, x, y)
		lastX, lastY = x, y
	}
	if path.Len() > 0 {
		p.addShape(key, path.String(), tip)
	}
}

// box draws an upright bar between two values of x.
func (p *Plot) box(bar Bar, left, right float64) {
	if bar.From != bar.To {
		p.addShape(bar.Key, rectangle(p.x.pixel(left), p.y.pixel(bar.From), p.x.pixel(right), p.y.pixel(bar.To)), bar.Tip)
	}
}

// mark puts a Dot or a Ring on a point.
func (p *Plot) mark(key Key, tip string, x, y, radius float64) {
	p.Markers = append(p.Markers, Shape{key, circle(p.x.pixel(x), p.y.pixel(y), radius), tip})
	p.addToLegend(key)
}
