package sheet_test

import (
	"encoding/xml"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/reports/present"
)

const (
	axisStart = "axId scaling delete axPos majorGridlines title numFmt majorTickMark minorTickMark tickLblPos spPr txPr crossAx crosses "
	labelRest = "numFmt spPr txPr dLblPos showLegendKey showVal showCatName showSerName showPercent showBubbleSize"
)

// childOrder is the order that ECMA-376 gives the children of each element of a
// chart. Excel offers to repair a file that departs from it, though LibreOffice draws it.
var childOrder = map[string]string{
	"chartSpace":       "date1904 roundedCorners chart spPr txPr",
	"chart":            "title autoTitleDeleted plotArea legend plotVisOnly dispBlanksAs",
	"title":            "tx layout overlay",
	"plotArea":         "layout areaChart barChart lineChart scatterChart catAx dateAx valAx spPr",
	"legend":           "legendPos legendEntry layout overlay",
	"legendEntry":      "idx delete",
	"barChart":         "barDir grouping varyColors ser gapWidth overlap axId",
	"areaChart":        "grouping varyColors ser axId",
	"lineChart":        "grouping varyColors ser marker axId",
	"scatterChart":     "scatterStyle varyColors ser axId",
	"barChart/ser":     "idx order tx spPr invertIfNegative dPt dLbls cat val",
	"areaChart/ser":    "idx order tx spPr dPt dLbls cat val",
	"lineChart/ser":    "idx order tx spPr marker dPt dLbls cat val smooth",
	"scatterChart/ser": "idx order tx spPr marker dPt dLbls xVal yVal smooth",
	"dPt":              "idx invertIfNegative marker bubble3D spPr",
	"dLbls":            "dLbl " + labelRest,
	"dLbl":             "idx " + labelRest,
	"marker":           "symbol size spPr",
	"catAx":            axisStart + "auto lblAlgn lblOffset tickLblSkip noMultiLvlLbl",
	"dateAx":           axisStart + "auto lblOffset baseTimeUnit majorUnit majorTimeUnit",
	"valAx":            axisStart + "crossBetween majorUnit",
	"scaling":          "orientation max min",
	"numRef":           "f numCache",
	"strRef":           "f strCache",
	"numCache":         "formatCode ptCount pt",
	"strCache":         "ptCount pt",
	"spPr":             "noFill solidFill ln",
	"rich":             "bodyPr lstStyle p",
	"txPr":             "bodyPr lstStyle p",
	"p":                "pPr r endParaRPr",
	"r":                "rPr t",
	"ln":               "noFill solidFill prstDash",
	"defRPr":           "solidFill latin",
}

type element struct {
	XMLName  xml.Name
	Children []element `xml:",any"`
}

func (e element) checkOrder(t *testing.T, parent string) {
	t.Helper()
	name := e.XMLName.Local
	if name == "ser" {
		name = parent + "/ser"
	}
	rest := strings.Fields(childOrder[name])
	for _, child := range e.Children {
		if at := slices.Index(rest, child.XMLName.Local); at >= 0 {
			rest = rest[at:]
		} else if len(e.Children) > 1 {
			t.Errorf("%s is out of place in %s", child.XMLName.Local, name)
		}
		child.checkOrder(t, name)
	}
}

func TestChartsKeepTheOrderOfTheSchema(t *testing.T) {
	const color = present.FleetColor
	var x, y []float64
	var names []string
	for i := range 35 {
		x, y = append(x, float64(i)), append(y, 10*float64(i))
		names = append(names, fmt.Sprint(i))
	}
	bar := document.Series{Name: "Bar", Color: color, Y: y}
	line := document.Series{Name: "Line", Color: color, Y: y, Stroke: document.Dashed}
	dots := document.Series{Name: "Dots", Color: color, X: y, Y: y, Stroke: document.Dot}
	across, up := document.Number("Across", "h"), document.Money("Up", "USD")
	charts := document.Charts{
		{Form: document.Lines, X: across, Y: up, At: x, Series: []document.Series{line, dots}, Tight: true},
		{Form: document.Bars, Y: up, Categories: names, Series: []document.Series{{Colors: []present.Color{color}, Y: y}}, Labelled: true},
		{Form: document.Columns, Y: up, Categories: names, Series: []document.Series{bar, line}, Stacked: true},
		{Form: document.Tornado, Y: up, Categories: names, Series: []document.Series{bar, bar}},
		{Form: document.Areas, X: across, Y: up, At: x, Series: []document.Series{bar, line}},
		waterfall("Waterfall", 9, 1, 10),
	}
	file := readBack(t, single(document.Page, charts))
	for n := range charts {
		part, _ := file.Pkg.Load(fmt.Sprintf("xl/charts/chart%d.xml", n+1))
		var root element
		if err := xml.Unmarshal(part.([]byte), &root); err != nil {
			t.Fatal(err)
		}
		root.checkOrder(t, "")
	}
}
