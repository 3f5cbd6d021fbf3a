package chart

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/reports/present"
)

const plotHeight = 320

// Draw lays a document's chart out in a width.
func Draw(c *document.Chart, width float64) *Figure {
	var f *Figure
	switch c.Form {
	case document.Columns:
		f = drawColumns(c, width)
	case document.Areas:
		f = drawAreas(c, width)
	case document.Lines:
		f = drawLines(c, width)
	case document.Waterfall:
		f = drawWaterfall(c, width)
	default:
		rows, axis := rowsOf(c)
		f = Bars(c.Title+".", width, axis, rows)
	}
	f.Note = c.Note
	if c.NoLegend {
		f.Legend = nil
	}
	if width > Half {
		f.Narrow = Draw(c, Half)
	}
	return f
}

// axisOf returns an axis for a column's values, which so far spans only zero.
func axisOf(column document.Column) Axis {
	return Axis{Title: column.Name, Unit: column.Unit, Percent: column.Kind == document.PercentKind}
}

// valueText writes one value briefly, and without its unit.
func valueText(column document.Column, v float64) string {
	if column.Kind == document.PercentKind {
		return present.Percent(v)
	}
	return present.RoundMoney(v, "")
}

// tip says what the ith bar or point of a series stands for.
func tip(c *document.Chart, s document.Series, i int) string {
	if s.Tips != nil {
		return s.Tips[i]
	}
	name := s.Name
	if c.Categories != nil {
		name = strings.TrimSuffix(c.Categories[i]+", "+name, ", ")
	}
	return strings.TrimSpace(fmt.Sprintf("%s: %s %s", cmp.Or(name, c.Y.Name), valueText(c.Y, s.Y[i]), c.Y.Unit))
}

func barKey(s document.Series, i int) Key {
	if s.Colors != nil {
		return Key{Color: s.Colors[i], Stroke: filled}
	}
	return Key{Name: s.Name, Color: s.Color, Stroke: filled}
}

// barsAt returns the bars of one category, and the text that sums them up.
func barsAt(c *document.Chart, i int) (bars []Bar, caption string) {
	var above, below float64
	var values []string
	for _, s := range c.Series {
		v := s.Y[i]
		if s.Stroke != "" || math.IsNaN(v) {
			continue
		}
		bar := Bar{Key: barKey(s, i), To: v, Tip: tip(c, s, i)}
		if c.Stacked {
			end := &above
			if v < 0 {
				end = &below
			}
			bar.From, bar.To = *end, *end+v
			*end += v
		}
		bars, values = append(bars, bar), append(values, valueText(c.Y, v))
	}
	switch {
	case c.Captions != nil:
		return bars, c.Captions[i]
	case c.Stacked:
		return bars, valueText(c.Y, above+below)
	default:
		return bars, strings.Join(values, " / ")
	}
}

// rowsOf returns the bars of each category, and a value axis that takes them in.
func rowsOf(c *document.Chart) ([]Row, Axis) {
	axis := axisOf(c.Y)
	rows := make([]Row, len(c.Categories))
	for i, name := range c.Categories {
		rows[i] = Row{Name: name, Apart: c.Form == document.Bars && !c.Stacked}
		rows[i].Bars, rows[i].Value = barsAt(c, i)
		for _, bar := range rows[i].Bars {
			axis = axis.Over(bar.To)
		}
	}
	return rows, axis
}

func drawWaterfall(c *document.Chart, width float64) *Figure {
	s, levels := c.Series[0], c.Levels()
	rows := make([]Row, len(levels))
	for i, level := range levels {
		isTotal := i == 0 || i == len(levels)-1
		bar := Bar{To: level, Tip: tip(c, s, i)}
		if !isTotal {
			bar.From = levels[i-1]
		}
		switch {
		case isTotal:
			bar.Key = Key{Color: present.FleetColor, Stroke: filled}
		case s.Colors != nil && s.Colors[i] != "":
			bar.Key = barKey(s, i)
		case s.Y[i] < 0:
			bar.Key = Key{"Decrease", document.FallColor, filled}
		default:
			bar.Key = Key{"Increase", document.RiseColor, filled}
		}
		rows[i] = Row{Name: c.Categories[i], Value: c.Captions[i], Strong: isTotal, Joined: i < len(levels)-1, Bars: []Bar{bar}}
	}
	axis := axisOf(c.Y).WithoutZero().Over(levels...)
	// Steps are often a small part of the whole, and would vanish on an axis from zero.
	if axis.Low > 0 {
		axis.Low = max(0, axis.Low-(axis.High-axis.Low)/2)
	}
	return Bars(c.Title+".", width, axis, rows)
}

func drawColumns(c *document.Chart, width float64) *Figure {
	const share, widest = 0.72, 90 // of a category's room that its bars fill; pixels
	rows, y := rowsOf(c)
	p := NewPlot(c.Title+".", width, plotHeight, Axis{Names: c.Categories}, overLines(y, c))
	for _, s := range c.Series { // The legend keeps their order, even if one starts late.
		if s.Stroke == "" {
			p.addToLegend(Key{s.Name, s.Color, filled})
		}
	}
	room := p.x.pixel(1) - p.x.pixel(0)
	taken := min(share, widest/room)
	captioned := (c.Labelled || c.Captions != nil) && !slices.ContainsFunc(rows, func(row Row) bool { return textWidth(row.Value) > room })
	middles := make([]float64, len(rows))
	for i, row := range rows {
		middles[i] = float64(i) + 0.5
		var top float64
		for k, bar := range row.Bars {
			left, right := middles[i]-taken/2, middles[i]+taken/2
			if !c.Stacked {
				each := taken / float64(len(row.Bars))
				left += each * float64(k)
				right = left + each
			}
			p.box(bar, left, right)
			top = max(top, bar.To)
		}
		if captioned {
			p.label(p.x.pixel(middles[i]), p.y.pixel(top)-6, "middle", "name", row.Value)
			p.Summary += " " + row.Name + ": " + row.Value + "."
		}
	}
	p.overlay(c, middles)
	return p.Figure
}

func drawAreas(c *document.Chart, width float64) *Figure {
	edges := [][]float64{make([]float64, len(c.At))} // of the layers, from the bottom up
	y := axisOf(c.Y)
	layers := slices.DeleteFunc(slices.Clone(c.Series), func(s document.Series) bool { return s.Stroke != "" })
	for k, s := range layers {
		top := slices.Clone(edges[k])
		for i, v := range s.Y {
			top[i] += v
		}
		edges, y = append(edges, top), y.Over(top...)
	}
	x := axisOf(c.X).WithoutZero().Over(c.At...)
	x.Tight = true
	p := NewPlot(c.Title+".", width, plotHeight, x, overLines(y, c))
	for k, s := range layers {
		most := fmt.Sprintf("%s: up to %s %s", s.Name, valueText(c.Y, slices.Max(s.Y)), c.Y.Unit)
		p.Summary += " " + most + "."
		p.line(Key{s.Name, s.Color, filled}, most, outAndBack(c.At, c.At), outAndBack(edges[k+1], edges[k]))
	}
	p.overlay(c, c.At)
	return p.Figure
}

// outAndBack returns the coordinates around an area: along one edge, and back along the other.
func outAndBack(out, back []float64) []float64 {
	around := slices.Concat(out, back)
	slices.Reverse(around[len(out):])
	return around
}

// overLines widens an axis to take in the lines over a chart's bars or areas.
func overLines(y Axis, c *document.Chart) Axis {
	y = y.Over(c.Top)
	for _, s := range c.Series {
		if s.Stroke != "" {
			y = y.Over(s.Y...)
		}
	}
	return y
}

func (p *Plot) overlay(c *document.Chart, x []float64) {
	for _, s := range c.Series {
		if s.Stroke != "" {
			p.series(c, s, x)
		}
	}
}

func drawLines(c *document.Chart, width float64) *Figure {
	x, y := axisOf(c.X).WithoutZero(), axisOf(c.Y)
	x.Tight = c.Tight
	if !c.FromZero {
		y = y.WithoutZero()
	}
	for _, s := range c.Series {
		x, y = x.Over(c.XOf(s)...), y.Over(s.Y...)
	}
	p := NewPlot(c.Title+".", width, plotHeight, x, y)
	for _, s := range c.Series {
		p.series(c, s, c.XOf(s))
	}
	return p.Figure
}

// series draws a line, or marks its points.
func (p *Plot) series(c *document.Chart, s document.Series, x []float64) {
	key := Key{s.Name, s.Color, cmp.Or(s.Stroke, document.Solid)}
	radius := 2.5
	if len(x) == 1 && s.Name != "" {
		radius = 5
	}
	switch {
	case s.Upright:
		for i, at := range x {
			p.line(key, s.Tips[i], []float64{at, at}, []float64{p.y.low, p.y.high})
		}
	case key.Stroke == document.Dot || key.Stroke == document.Ring || len(x) == 1:
		if key.Stroke != document.Ring {
			key.Stroke = document.Dot
		}
		for i, at := range x {
			if !math.IsNaN(s.Y[i]) {
				p.mark(key, tip(c, s, i), at, s.Y[i], radius)
			}
		}
	default:
		p.line(key, s.Name, x, s.Y)
	}
}
