package demand

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/capplan/capplan/importer/demand/internal/stamp"
	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/schema"
)

// Growth is one change in demand between the history and the planned year.
type Growth struct {
	Rate   float64 // in all, not a year: 0.05 makes all demand 5% higher
	Weight float64 // its chance
}

func (g Growth) name(year string, withRate bool) string {
	if !withRate {
		return year
	}
	return fmt.Sprintf("%s, growth %v%%", year, table.Convert(g.Rate, 100))
}

// ParseGrowth reads rates with their chances, such as 0%:0.25,5%:0.5,12%:0.25.
// Rates without chances are equally likely.
func ParseGrowth(text string) ([]Growth, error) {
	items := splitList(text)
	growth := make([]Growth, len(items))
	for i, item := range items {
		rate, weight, hasWeight := strings.Cut(item, ":")
		share, rateOK := parseShare(rate)
		g, weightOK := Growth{Rate: share, Weight: 1 / float64(len(items))}, true
		if hasWeight {
			g.Weight, weightOK = parseShare(weight)
		}
		switch {
		case !rateOK || !weightOK:
			return nil, fmt.Errorf("%q is not a rate and its chance; write them as 0%%:0.25,5%%:0.5,12%%:0.25", item)
		case !strings.Contains(rate, "%") && math.Abs(g.Rate) >= 1:
			return nil, fmt.Errorf("the rate %s has no per cent sign; write it as %[1]s%%", rate)
		case hasWeight != strings.Contains(items[0], ":"):
			return nil, errors.New("give a chance for every rate, or for none")
		}
		growth[i] = g
	}
	if len(growth) == 0 {
		return nil, nil
	}
	return weighted(growth)
}

func parseShare(text string) (float64, bool) {
	number, percent := strings.CutSuffix(strings.TrimSpace(text), "%")
	share, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	if percent {
		share = table.Convert(share, 0.01)
	}
	return share, err == nil
}

// weighted checks some rates, and makes their chances add up to 1. As in
// the workbook, a sum near 100 means percent and any other is a slip.
func weighted(growth []Growth) ([]Growth, error) {
	const mostRates, highestRate = 1000, 100
	if len(growth) == 0 {
		return []Growth{{Weight: 1}}, nil
	}
	sum := 0.0
	for i, g := range growth {
		switch sum += g.Weight; {
		case i == mostRates:
			return nil, fmt.Errorf("give at most %d growth rates", mostRates)
		case !(-1 < g.Rate && g.Rate <= highestRate && g.Weight >= 0):
			return nil, errors.New("a growth rate must be above -100% and at most 10,000%, and its chance 0 or more")
		case slices.ContainsFunc(growth[:i], func(other Growth) bool { return other.name("", true) == g.name("", true) }):
			return nil, fmt.Errorf("the growth rate %v%% is given twice; give it once, with the sum of its chances", table.Convert(g.Rate, 100))
		}
	}
	growth = slices.Clone(growth)
	for i := 0; i < len(growth) && sum > 2; i++ {
		growth[i].Weight = table.Convert(growth[i].Weight, 0.01)
	}
	if _, ok := schema.ScaleProbabilities(len(growth), func(i int) *float64 { return &growth[i].Weight }); !ok {
		return nil, fmt.Errorf("the chances of the growth rates add up to %.6g; make them add up to 1", sum)
	}
	return growth, nil
}

// ParseHours reads the durations of bands, such as 8760,6000,1800,100.
func ParseHours(text string) (hours []float64, _ error) {
	for _, item := range splitList(text) {
		duration, err := strconv.ParseFloat(item, 64)
		if err != nil {
			return nil, fmt.Errorf("%q is not a number of hours; write them as 8760,6000,1800,100", item)
		}
		hours = append(hours, duration)
	}
	return hours, nil
}

// splitList takes spaces too, because PowerShell turns bare commas into them.
func splitList(text string) []string {
	text = strings.NewReplacer(" %", "%", " :", ":", ": ", ":").Replace(text)
	return strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(",; ", r) })
}

// ParseMonth reads a month's name or number, or its first day as 04-01.
func ParseMonth(text string) (time.Month, error) {
	text = strings.TrimSpace(text)
	month, named := stamp.Month(text)
	if !named {
		month, _ = strconv.Atoi(strings.TrimSuffix(strings.TrimSuffix(text, "-01"), "月")) // 0 is refused below
	}
	if month < 1 || month > 12 {
		return 0, errors.New("give a month, such as April or 4")
	}
	return time.Month(month), nil
}
