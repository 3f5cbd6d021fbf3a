package reports

import (
	"fmt"
	"math"
	"strings"

	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/words"
)

// trigger says what shows, as the branch begins, that its futures have come about.
func (b *branch) trigger(timeline *expansion.Timeline) string {
	const most = 2 // differences
	own := b.futures[0]
	switch {
	case len(b.futures) == len(b.c.AllFutures()):
		return ""
	case own == 0 || b.parent != nil && b.parent.futures[0] == own:
		return "No sign of the other futures"
	}
	other := b.c.Decider(b.c.Parent(own), b.first)
	var differences []string
	for _, share := range []float64{0.02, 0.001} { // A clear difference is a better sign than an early one.
		for _, sign := range signs(b.c) {
			if text := sign.contrast(b.c, timeline.Conditions[own], timeline.Conditions[other], b.first, share); text != "" {
				differences = append(differences, text)
			}
		}
		if differences != nil {
			return words.Capitalize(strings.Join(list.First(differences, most), "; "))
		}
	}
	return "It can be told from " + b.c.AllFutures()[other].Name
}

// sign is a figure of the outlook by which futures can differ.
type sign struct {
	name, unit string
	figure     func(*expansion.Conditions) float64 // NaN: there is none
}

func signs(c *expansion.Case) []sign {
	type conditions = expansion.Conditions
	all := []sign{
		{"peak load", "MW", func(n *conditions) float64 { return n.PeakMW }},
		{"the CO2 cap", "t", func(n *conditions) float64 { return orNaN(n.CO2Cap) }},
		{"the CO2 price", c.Currency, func(n *conditions) float64 { return n.CO2Price }},
	}
	listed := map[string]bool{}
	for _, trend := range c.Outlook {
		if trend.Quantity == expansion.QuantityFuelPrice && !listed[trend.Of] {
			listed[trend.Of] = true
			all = append(all, sign{"the price of " + trend.Of, c.Currency, func(n *conditions) float64 {
				if price, ok := n.FuelPrices[trend.Of]; ok {
					return price
				}
				return math.NaN()
			}})
		}
	}
	for k, candidate := range c.Candidates {
		all = append(all, sign{"the cost of " + candidate.Name, c.Currency + " a MW", func(n *conditions) float64 { return n.CapitalCost[k] }})
	}
	return append(all, sign{"the capital limit", c.Currency, func(n *conditions) float64 { return orNaN(n.CapitalLimit) }})
}

// contrast words the first difference of more than a share between two futures, from a
// year on. It is blank if there is none.
func (s sign) contrast(c *expansion.Case, own, other []expansion.Conditions, from int, share float64) string {
	for y := from - c.FirstYear; y < len(own); y++ {
		a, b := s.figure(&own[y]), s.figure(&other[y])
		if math.IsNaN(a) || math.Abs(a-b) <= share*max(a, b) {
			continue
		}
		verb := "is"
		if c.FirstYear+y > from {
			verb = "heads for"
		}
		text := fmt.Sprintf("%s %s %s in %d", s.name, verb, present.RoundMoney(a, strings.TrimSpace(s.unit)), c.FirstYear+y)
		if !math.IsNaN(b) {
			text += ", not " + present.RoundMoney(b, "")
		}
		return text
	}
	return ""
}
