package expansion

import (
	"cmp"
	"slices"
)

// family is plants that may close, of one size and with the same years, of which
// each is in no way worse than the next. Some optimal plan closes them from the last
// to the first, so it need only choose how many stay.
type family []int

// mayClose reports whether the plan may have closed the plant by a year in which it
// would otherwise run.
func (p *Plant) mayClose(year int) bool {
	return p.RetireFrom != 0 && year >= p.RetireFrom && p.InService(year)
}

// families sorts the plants that are worth closing into families. A plant that is
// singled out is a family of its own, even if closing it saves nothing.
func (c *Case) families(isSingledOut func(plant string) bool) []family {
	var plants []int
	for i, plant := range c.Plants {
		if plant.RetireFrom != 0 && (plant.FOMPerMW > 0 || isSingledOut(plant.Name)) {
			plants = append(plants, i)
		}
	}
	slices.SortStableFunc(plants, func(a, b int) int {
		return slices.Compare(c.Plants[a].drawbacks(), c.Plants[b].drawbacks())
	})
	var families []family
	for _, i := range plants {
		plant := &c.Plants[i]
		at := slices.IndexFunc(families, func(f family) bool {
			last := &c.Plants[f[len(f)-1]]
			return last.dominates(plant) && !isSingledOut(last.Name) && !isSingledOut(plant.Name)
		})
		if at < 0 {
			at = len(families)
			families = append(families, nil)
		}
		families[at] = append(families[at], i)
	}
	return families
}

// drawbacks lists the figures of a plant of which less is always better.
func (p *Plant) drawbacks() []float64 {
	return []float64{p.HeatRate.Or(0), p.FuelPrice.Or(0), p.VOMPerMWh, p.CO2PerFuel, p.FOMPerMW, -p.energyLimit()}
}

// dominates reports whether the plant can stand in for another, in any year of any
// future, at no more cost.
func (p *Plant) dominates(other *Plant) bool {
	isAlike := p.CapacityMW == other.CapacityMW && p.Fuel == other.Fuel && p.Profile == other.Profile &&
		p.Availability.Or(1) == other.Availability.Or(1) && p.FirmPerMW() == other.FirmPerMW() &&
		p.StorageHours == other.StorageHours &&
		p.FirstYear == other.FirstYear && p.LastYear == other.LastYear && p.RetireFrom == other.RetireFrom
	return isAlike && slices.EqualFunc(p.drawbacks(), other.drawbacks(), func(a, b float64) bool { return cmp.Compare(a, b) <= 0 })
}
