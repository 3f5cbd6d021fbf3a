package sheet

import (
	"bytes"
	_ "embed"
	"encoding/xml"
	"fmt"
	"math"
	"strconv"
	"strings"
	"text/template"

	"github.com/capplan/capplan/importer/xlsx"
	"github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
)

// chartSource is the template of a chart's part. It saves the values of each series
// along with their cells, or the chart would be empty in previews and in Excel's
// Protected View, where a forwarded report opens.
//
//go:embed chart.xml.tmpl
var chartSource string

var chartTemplate = template.Must(template.New("chart").Funcs(template.FuncMap{"xml": escapeXML}).Parse(chartSource))

const maxSeries = 255 // Excel's limit for one chart

// drawing is a chart as the template sees it.
type drawing struct {
	Title, XTitle, YTitle string
	Bars, Steps, Lines    bool
	Level, Stacked        bool
	Plots, Overlays       []plot
	Legend                string // where it stands; blank: there is none
	Unlisted              []int  // series left out of the legend
	Labelled              bool   // the bars show their values, so the value axis is not drawn
	ValueFormat, XFormat  string
	Min                   plan.Optional // of the value axis; blank: left to Excel
	Max                   float64       // of the value axis; 0: left to Excel
	XRange                []float64     // the ends of the x axis; nil: left to Excel
	GapWidth              int           // between bars, in percent of a bar
	XUnit                 int           // between the labels of the category axis
	Slanted               bool          // those labels
}

type plot struct {
	Index     int
	Name      cells
	X, Values cells
	Color     string
	Colors    []string
	Pen       pen
	Labels    []valueLabel
	LabelsAt  string
}

// pen is how a line is drawn.
type pen struct {
	Width  int    // in EMU; 0: no line
	Dash   string // blank: solid
	Marker string // the colour of the points; blank: they are not marked
}

type valueLabel struct {
	Index  int
	Format string
}

// cells is a range and a copy of what it holds.
type cells struct {
	Reference string
	Numeric   bool
	Count     int
	Points    []point
}

type point struct {
	Index int
	Value string
}

// write puts the chart into its frame.
func (ch *chart) write() error {
	if len(ch.Series) == 0 || len(ch.Series) > maxSeries || ch.placed.starts == nil {
		return fmt.Errorf("sheet %q: chart %q needs 1 to %d series and at least one row", ch.frame.sheet.Name(), ch.Title, maxSeries)
	}
	d := ch.drawing()
	var part bytes.Buffer
	if err := chartTemplate.Execute(&part, d); err != nil {
		return err
	}
	ch.frame.sheet.AddChart(part.Bytes(), d.Title, ch.frame.topLeft, ch.frame.bottomRight)
	return nil
}

func (ch *chart) drawing() drawing {
	const legendBelow = 4 // entries
	d := drawing{
		Title: Shorten(ch.Title, 120),
		Bars:  ch.hasBars(), Steps: ch.Form == document.Areas, Lines: ch.Form == document.Lines,
		Level: ch.isLevel(), Stacked: ch.Stacked, Labelled: ch.Labelled && !ch.Stacked,
		GapWidth: max(45, 500/len(ch.placed.Rows)-100), // A few bars stay as slim as five would be.
	}
	listed := map[string]bool{}
	for i, series := range ch.Series {
		if series.Name == "" || series.Color == "" || listed[strings.TrimSuffix(series.Name, " below zero")] {
			d.Unlisted = append(d.Unlisted, i)
		} else {
			listed[series.Name] = true
		}
		if series.Stroke != "" && !d.Lines {
			d.Overlays = append(d.Overlays, ch.plot(i))
		} else {
			d.Plots = append(d.Plots, ch.plot(i))
		}
	}
	switch {
	case ch.NoLegend:
	case len(listed) > legendBelow && ch.frame.width >= minTextWidth, len(listed) > 1 && d.Steps:
		d.Legend = "r"
	case len(listed) > 1, len(listed) == 1 && ch.Stacked:
		d.Legend = "b"
	}
	ch.scaleValues(&d)
	ch.scaleX(&d)
	d.YTitle = Shorten(d.YTitle, 80)
	return d
}

func (ch *chart) plot(i int) plot {
	series, at := ch.Series[i], ch.ranges[i]
	name := cells{Reference: ch.placed.reference(at.yColumn, -1, -1), Count: 1, Points: []point{{0, ch.placed.Columns[at.yColumn].Name}}}
	p := plot{
		Index: i, Name: name, Color: hex(series.Color), Pen: ch.pen(series), LabelsAt: "outEnd",
		X: ch.cells(at.xColumn, at.rows, !ch.hasBars()), Values: ch.cells(at.yColumn, at.rows, true),
	}
	if ch.Stacked {
		p.LabelsAt = "ctr" // Excel calls a stacked bar with a label outside it damaged.
	}
	p.Colors = list.Map(series.Colors, hex)
	for r, v := range series.Y {
		switch {
		case !ch.Labelled || math.IsNaN(v):
		case ch.Y.Kind == document.PercentKind:
			p.Labels = append(p.Labels, valueLabel{r, percentFormat(v)})
		case ch.Y.Kind == document.ExactKind:
			p.Labels = append(p.Labels, valueLabel{r, xlsx.FixedFormat(ch.placed.decimals[at.yColumn])})
		default:
			p.Labels = append(p.Labels, valueLabel{r, scaledFormat(v, 3)})
		}
	}
	return p
}

func (ch *chart) pen(series document.Series) pen {
	const thick, thin = 22225, 12700
	if len(series.Y) == 1 { // A line of one point would not show.
		series.Stroke = document.Dot
	}
	switch series.Stroke {
	case document.Dot, document.Ring:
		return pen{Marker: hex(series.Color)}
	case document.Thin:
		return pen{Width: thin}
	case document.Dashed:
		return pen{Width: thick, Dash: "sysDash"}
	case document.Dotted:
		return pen{Width: thin, Dash: "sysDot"}
	default:
		return pen{Width: thick}
	}
}

func (ch *chart) cells(column, rows int, numeric bool) cells {
	out := cells{Reference: ch.placed.reference(column, 0, rows-1), Numeric: numeric, Count: rows}
	for r, row := range ch.placed.Rows[:rows] {
		switch v := row.Cells[column].Value.(type) {
		case float64:
			out.Points = append(out.Points, point{r, strconv.FormatFloat(v, 'g', -1, 64)})
		case string:
			out.Points = append(out.Points, point{r, truncate(v, 255)})
		}
	}
	return out
}

func hex(c present.Color) string { return strings.TrimPrefix(string(c), "#") }

func escapeXML(text string) string {
	var b strings.Builder
	_ = xml.EscapeText(&b, []byte(text)) // a Builder never fails
	return b.String()
}
