package expansion

import (
	"slices"

	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
)

// The setters of hoursSheet write to the columns in place, so they are only for
// filling in a new case. No edit can reach them.
var hoursSheet = schema.NewSheet(schema.Sheet{
	Name: "Hours", Required: true, Noun: "hour", Aliases: []string{"Hourly load", "Hourly", "時間別需要"},
	Help: "A year of load for each weather, in order: every hour, sample days, or slices of a load-duration curve. Any further column is a profile.",
	Rows: schema.Rows{
		Len:    func(c schema.Case) int { return len(c.(*Case).Hours.Load) },
		Resize: func(c schema.Case, n int) { c.(*Case).Hours.resize(n) },
	},
	Selectors: []*schema.Column{},
	Columns: []*schema.Column{
		{
			Name: "load", Unit: schema.UnitMW, Required: true, Cause: plan.GroupDemand,
			Aliases: []string{"load mw", "demand", "demand mw", "需要", "負荷"},
			Help:    "The whole system's load. The Outlook's forecast scales it.",
			Cells:   schema.Field(func(c *Case, row int) *float64 { return &c.Hours.Load[row] }),
		},
		{
			Name: "weather", Cause: plan.GroupDemand,
			Aliases: []string{"weather year", "気象"},
			Help:    "A name for the year that the row belongs to, such as 2012. Blank in every row: there is one.",
			Cells: schema.Cells{
				Get: func(c schema.Case, row int) schema.Value { return schema.Value{Text: c.(*Case).Hours.weatherOf(row)} },
				Set: func(c schema.Case, row int, v schema.Value) {
					h := &c.(*Case).Hours
					setSparse(&h.Weather, len(h.Load), row, v.String(), "")
				},
			},
		},
		{
			Name: "hours", Unit: schema.UnitDuration, AboveZero: true, Default: plan.Some(1), Cause: plan.GroupDemand,
			Aliases: []string{"duration", "持続時間", "継続時間"},
			Help:    "How long the row lasts. Each weather is stretched to 8,760 hours. Storage needs rows of one hour.",
			Cells: schema.Cells{
				Get: func(c schema.Case, row int) schema.Value {
					if durations := c.(*Case).Hours.Duration; durations != nil {
						return schema.Number(durations[row])
					}
					return schema.Value{}
				},
				Set: func(c schema.Case, row int, v schema.Value) {
					h := &c.(*Case).Hours
					setSparse(&h.Duration, len(h.Load), row, v.Number.Or(1), 1)
				},
			},
		},
	},
	Across:  &schema.Across{Noun: "profile", Headers: profileNames, Column: profileColumn},
	Compare: compareHours,
})

// profileColumn reaches a profile, and adds it to the case when it is first set.
func profileColumn(header string) *schema.Column {
	return &schema.Column{
		Name: header, Unit: schema.UnitShare, Required: true, Max: 1, Cause: plan.GroupDemand,
		Help: "The share of its capacity that a plant with this profile can give in the row.",
		Cells: schema.Cells{
			Get: func(c schema.Case, row int) schema.Value {
				h := &c.(*Case).Hours
				return schema.Number(h.Profiles[h.profileIndex(header)].Values[row])
			},
			Set: func(c schema.Case, row int, v schema.Value) {
				h := &c.(*Case).Hours
				if h.profileIndex(header) < 0 {
					h.Profiles = append(h.Profiles, Profile{header, make([]float64, len(h.Load))})
				}
				h.Profiles[h.profileIndex(header)].Values[row] = v.Number.Or(0)
			},
		},
	}
}

// profileIndex returns the position of the profile with a name, or −1.
func (h *Hours) profileIndex(name string) int {
	return slices.IndexFunc(h.Profiles, func(p Profile) bool { return p.Name == name })
}

func (h *Hours) weatherOf(row int) string {
	if h.Weather == nil {
		return ""
	}
	return h.Weather[row]
}

// weatherNames lists the weathers in order of first appearance.
func (h *Hours) weatherNames() (names []string) {
	seen := map[string]bool{}
	for row, name := range h.Weather {
		if (row == 0 || name != h.Weather[row-1]) && !seen[name] {
			names, seen[name] = append(names, name), true
		}
	}
	return names
}

func (h *Hours) resize(n int) {
	h.Load = resized(h.Load, n, 0)
	if h.Weather != nil {
		h.Weather = resized(h.Weather, n, "")
	}
	if h.Duration != nil {
		h.Duration = resized(h.Duration, n, 1)
	}
	for p := range h.Profiles {
		h.Profiles[p].Values = resized(h.Profiles[p].Values, n, 0)
	}
}

func resized[T any](column []T, n int, blank T) []T {
	for len(column) < n {
		column = append(column, blank)
	}
	return column[:n]
}

// setSparse sets a cell of a column of n rows that stays nil while all are blank.
func setSparse[T comparable](column *[]T, n, row int, v, blank T) {
	if *column != nil || v != blank {
		*column = resized(*column, n, blank)
		(*column)[row] = v
	}
}
