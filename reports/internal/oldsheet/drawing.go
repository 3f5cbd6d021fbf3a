package sheet

import (
	"bytes"
	_ "embed"
	"encoding/xml"
	"fmt"
	"strconv"
	"strings"
	"text/template"

	"github.com/xuri/excelize/v2"

	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/plan"
)

// excelize anchors a chart, but the chart's own part comes from this template.
// The library saves no values with a series, so its charts are empty in previews
// and in Excel's Protected View, where a forwarded report opens. Nor can it give
// an area chart the date axis that a step curve needs.
//
//go:embed chart.xml.tmpl
var chartSource string

var chartTemplate = template.Must(template.New("chart").Funcs(template.FuncMap{"xml": escapeXML}).Parse(chartSource))

const (
	maxSeries = 255 // Excel's limit for one chart

	// The units in which excelize measures an anchor.
	pixelsPerWidth = 8
	pixelsPerRow   = 20

	// rightMargin keeps a chart inside its last column, which Excel draws
	// narrower than excelize reckons.
	rightMargin = 10
)

// drawing is a chart as the template sees it.
type drawing struct {
	Title, XTitle, YTitle string
	Bars, Steps, Lines    bool
	Level, Stacked        bool
	Plots, Overlays       []plot
	Legend                bool
	Unlisted              []int // series left out of the legend
	Labelled              bool  // the bars show their values, so the value axis is not drawn
	ValueFormat, XFormat  string
	Min                   plan.Optional // of the value axis; blank: left to Excel
	Max                   float64       // of the value axis; 0: left to Excel
	XMax                  float64       // of the x axis, likewise
	GapWidth              int           // between bars, in percent of a bar
	XUnit                 int           // between the labels of the category axis
}

type plot struct {
	Index     int
	Name      cells
	X, Values cells
	Color     string
	Colors    []string
	Labels    []label
	LabelsAt  string
}

type label struct {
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

// write adds the chart to a sheet as the workbook's nth.
func (ch *Chart) write(file *excelize.File, sheet string, n int) error {
	if len(ch.series) == 0 || len(ch.series) > maxSeries || ch.table.Len() == 0 || ch.table.starts == nil {
		return fmt.Errorf("chart %q needs 1 to %d series and at least one row", ch.title, maxSeries)
	}
	d, gap := ch.drawing(), 0
	if ch.frame.apart {
		gap = pixelsPerWidth / 2
	}
	err := file.AddChart(sheet, ch.frame.cell, &excelize.Chart{
		Type:      excelize.Col,
		Series:    []excelize.ChartSeries{{Values: ch.cells(ch.categories, false).Reference}},
		Dimension: excelize.ChartDimension{Width: uint(int(ch.frame.width*pixelsPerWidth) - gap - rightMargin), Height: uint(ch.frame.rows * pixelsPerRow)},
		Format:    excelize.GraphicOptions{AltText: d.Title, OffsetX: gap},
	})
	if err != nil {
		return err
	}
	var part bytes.Buffer
	if err := chartTemplate.Execute(&part, d); err != nil {
		return err
	}
	if _, replaced := file.Pkg.Swap(fmt.Sprintf("xl/charts/chart%d.xml", n), part.Bytes()); !replaced {
		return fmt.Errorf("chart %q is not where it was expected in the file", ch.title)
	}
	return nil
}

func (ch *Chart) drawing() drawing {
	d := drawing{
		Title: Shorten(ch.title, 120), XTitle: Shorten(ch.XTitle, 80), YTitle: Shorten(ch.YTitle, 80),
		Bars: ch.kind == barChart || ch.kind == columnChart, Steps: ch.kind == stepChart, Lines: ch.kind == lineChart,
		Level: ch.kind == barChart, Stacked: ch.Stacked, XMax: ch.XMax,
		GapWidth: max(45, 500/ch.table.Len()-100), // a few bars stay as slim as five would be
	}
	for i, series := range ch.series {
		p := ch.plot(i, !d.Bars)
		if series.unlisted || series.Color == "" && series.Colors == nil {
			d.Unlisted = append(d.Unlisted, i)
		}
		if series.Line && d.Steps {
			d.Overlays = append(d.Overlays, p)
		} else {
			d.Plots = append(d.Plots, p)
		}
		d.Labelled = d.Labelled || series.Labels && d.Bars && !d.Stacked
	}
	d.Legend = len(ch.series)-len(d.Unlisted) > 1
	ch.scaleAxes(&d)
	return d
}

func (ch *Chart) plot(i int, numericX bool) plot {
	series := ch.series[i]
	column := ch.table.columns[series.Column]
	p := plot{
		Index: i, Color: hex(series.Color), LabelsAt: "outEnd",
		Name: cells{Reference: ch.table.reference(series.Column, -1, -1), Count: 1, Points: []point{{0, Shorten(column.header(), 255)}}},
		X:    ch.cells(ch.categories, numericX), Values: ch.cells(series.Column, true),
	}
	if ch.Stacked {
		p.LabelsAt = "ctr" // Excel calls a stacked bar with a label outside it damaged
	}
	for _, color := range series.Colors {
		p.Colors = append(p.Colors, hex(color))
	}
	for r, row := range ch.table.rows {
		v, ok := row.cells[series.Column].(float64)
		switch {
		case !ok || !series.Labels:
		case column.kind == percentKind:
			p.Labels = append(p.Labels, label{r, percentFormat(v)})
		case column.kind == exactKind:
			p.Labels = append(p.Labels, label{r, fixedFormat(column.decimalsFor(v))})
		default:
			p.Labels = append(p.Labels, label{r, scaledFormat(v, 3)})
		}
	}
	return p
}

func (ch *Chart) cells(column int, numeric bool) cells {
	t := ch.table
	out := cells{Reference: t.reference(column, 0, t.Len()-1), Numeric: numeric, Count: t.Len()}
	for r, row := range t.rows {
		if v, ok := row.cells[column].(float64); ok && numeric {
			out.Points = append(out.Points, point{r, strconv.FormatFloat(v, 'g', -1, 64)})
		} else if row.cells[column] != nil && !numeric {
			out.Points = append(out.Points, point{r, truncate(t.columns[column].shown(row.cells[column], t.decimals[column]), 255)})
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
