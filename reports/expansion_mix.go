package reports

import (
	"cmp"
	"slices"

	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/expansion"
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
	var rest []string
	if len(names) > most {
		slices.SortStableFunc(names, func(a, b string) int { return cmp.Compare(mw[b], mw[a]) })
		if i := slices.Index(names, expansion.StorageResource); i > 0 { // It is never merged, since it generates nothing.
			names[0], names[i] = names[i], names[0]
			slices.SortStableFunc(names[1:], func(a, b string) int { return cmp.Compare(mw[b], mw[a]) })
		}
		names, rest = names[:most-1], names[most-1:]
	}
	slices.SortStableFunc(names, func(a, b string) int { return cmp.Compare(hours(b), hours(a)) })
	var layers []resource
	for _, name := range names {
		layers = append(layers, resource{name, []string{name}})
	}
	if rest != nil {
		layers = append(layers, resource{"Other resources", rest})
	}
	return layers
}

func (r *expansionReport) chooseColors() {
	var names []string
	for _, layer := range r.resources() {
		names = append(names, layer.name)
	}
	r.colors = present.FuelColors(names)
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
	return func(y *expansion.Year) (total float64) {
		for _, supply := range y.Mix {
			if counts(supply) {
				total += amount(supply)
			}
		}
		return total
	}
}
