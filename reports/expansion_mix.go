package reports

import (
	"cmp"
	"math"
	"slices"

	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/list"
)

// resource is one layer of the mix: a resource, or the smallest of many together.
type resource struct {
	name    string
	members []string
}

// resources lists the layers of the mix from the bottom up: those that run longest
// first, and storage last.
func (r *expansionReport) resources() []resource {
	const most = 12 // that a legend can tell apart
	mw, mwh := map[string]float64{}, map[string]float64{}
	var names []string
	for _, year := range r.result.Years {
		for _, supply := range year.Mix {
			if supply.MW > 0 && mw[supply.Resource] == 0 {
				names = append(names, supply.Resource)
			}
			mw[supply.Resource] += supply.MW
			mwh[supply.Resource] += supply.MWh
		}
	}
	hours := func(name string) float64 {
		if name == expansion.StorageResource {
			return -1
		}
		return mwh[name] / mw[name]
	}
	var rest []resource
	if len(names) > most {
		mw[expansion.StorageResource] = math.Inf(1) // It is never merged, since it generates nothing.
		names = list.LargestFirst(names, func(name string) float64 { return mw[name] })
		names, rest = names[:most-1], []resource{{"Other resources", names[most-1:]}}
	}
	layers := list.Map(list.LargestFirst(names, hours), func(name string) resource { return resource{name, []string{name}} })
	return append(layers, rest...)
}

func (r *expansionReport) color(resource string) present.Color {
	return cmp.Or(r.colors[resource], present.FuelColor(resource))
}

func (layer resource) holds(s expansion.Supply) bool {
	return slices.Contains(layer.members, s.Resource)
}

func isNew(s expansion.Supply) bool { return s.Candidate != "" }

func capacityMW(s expansion.Supply) float64 { return s.MW }

// supplied returns the total of an amount over some of a year's supplies.
func supplied(counts func(expansion.Supply) bool, amount func(expansion.Supply) float64) yearly {
	return func(y *expansion.Year) float64 { return list.Sum(list.Where(y.Mix, counts), amount) }
}
