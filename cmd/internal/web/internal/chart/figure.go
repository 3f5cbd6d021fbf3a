// Package chart lays out charts as SVG paths and labels. It writes no markup:
// a template does, and so escapes the names in them.
package chart

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/mattn/go-runewidth"

	"github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/reports/present"
)

// The widths of a figure, in pixels at laptop size. A figure is drawn for the
// space it will get, so that its text is as large as the text around it.
const (
	Half   = 540
	Medium = 760
	Full   = 1130
)

// letterWidth is a generous mean for the labels' 12-pixel type.
const letterWidth = 6.8

// Figure is a finished chart.
type Figure struct {
	Summary       string // what it shows, for those who cannot see it
	Note          string // how to read it
	Width, Height float64
	Frame         Box
	Truncated     bool // its bars are cut off short of zero

	Narrow *Figure // the same for a narrow window, where this would be cut off; may be nil

	Grid    []Shape // behind the data
	Shapes  []Shape // cut off at Frame
	Markers []Shape // on top, and whole even at the edge
	Labels  []Label
	Legend  []Key
}

// Box is a rectangle, from its top left corner.
type Box struct{ X, Y, Width, Height float64 }

// The strokes that a figure has besides those of a document. The style sheet has a
// class for each of either kind.
const (
	filled document.Stroke = "filled"
	rule   document.Stroke = "rule"
	base   document.Stroke = "base"
)

// Key is the look of a series. One with a name gets a place in the legend.
type Key struct {
	Name   string
	Color  present.Color
	Stroke document.Stroke
}

// Sample returns the path that stands for the series in a legend, 16 by 12 pixels.
func (k Key) Sample() string {
	switch k.Stroke {
	case filled:
		return rectangle(3, 1, 14, 12)
	case document.Dot, document.Ring:
		return circle(8, 6, 4)
	default:
		return "M0 6H16"
	}
}

// Shape is an SVG path.
type Shape struct {
	Key
	Path string
	Tip  string // shown under the pointer
}

// Label is a piece of text.
type Label struct {
	X, Y   float64
	Anchor string // start, middle or end
	Class  string
	Text   string
}

func (f *Figure) label(x, y float64, anchor, class, text string) {
	f.Labels = append(f.Labels, Label{math.Round(x), math.Round(y), anchor, class, text})
}

func (f *Figure) rule(stroke document.Stroke, x1, y1, x2, y2 float64) {
	f.Grid = append(f.Grid, Shape{Key: Key{Stroke: stroke}, Path: fmt.Sprintf("M%.1f %.1fL%.1f %.1f", x1, y1, x2, y2)})
}

// addShape draws a path inside the frame, and gives its key a place in the legend.
func (f *Figure) addShape(key Key, path, tip string) {
	f.Shapes = append(f.Shapes, Shape{key, path, tip})
	f.addToLegend(key)
}

func (f *Figure) addToLegend(key Key) {
	if key.Name != "" && !slices.ContainsFunc(f.Legend, func(known Key) bool { return known.Name == key.Name }) {
		f.Legend = append(f.Legend, key)
	}
}

func rectangle(x1, y1, x2, y2 float64) string {
	return fmt.Sprintf("M%.1f %.1fH%.1fV%.1fH%.1fZ", x1, y1, x2, y2, x1)
}

func circle(x, y, r float64) string {
	return fmt.Sprintf("M%.1f %.1fa%g %[3]g 0 1 0 %g 0a%[3]g %[3]g 0 1 0 %[5]g 0Z", x-r, y, r, 2*r, -2*r)
}

func textWidth(text string) float64 { return letterWidth * float64(runewidth.StringWidth(text)) }

// shorten fits a name into a width. It keeps the end, where long names tend to differ.
func shorten(name string, width float64) string {
	name = strings.Join(strings.Fields(name), " ")
	if textWidth(name) <= width {
		return name
	}
	letters := []rune(name)
	tail := "…" + string(letters[max(0, len(letters)-4):])
	return runewidth.Truncate(name, int(width/letterWidth), tail)
}
