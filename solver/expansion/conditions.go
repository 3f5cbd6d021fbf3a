package expansion

import (
	"fmt"
	"math"
	"slices"

	"github.com/capplan/capplan/solver/plan"
)

// Timeline is a case's Outlook, worked out for every future and year.
type Timeline struct {
	Weathers   []Weather
	Conditions [][]Conditions // by future, and then by year from the first
}

// Conditions are the figures that hold in one year of one future.
type Conditions struct {
	Weathers []int // those that apply, all equally likely

	// Demand is LoadScale·load + LoadShift. PeakMW and EnergyMWh are its peak and
	// its energy, each averaged over the weathers.
	LoadScale, LoadShift float64
	PeakMW, EnergyMWh    float64

	ReserveMargin plan.Optional
	CO2Price      float64
	CO2Cap        plan.Optional
	CapitalLimit  plan.Optional      // on the overnight cost of this year's orders
	CapitalCost   []float64          // by candidate, for a MW that enters service this year
	FuelPrices    map[string]float64 // those that the Outlook replaces
	Fuels         []plan.Fuel        // the fuels that have a limit or a minimum
}

// FuelPrice returns what a plant or candidate pays for its fuel.
func (n *Conditions) FuelPrice(t *Technology) float64 {
	if price, ok := n.FuelPrices[t.Fuel]; ok {
		return price
	}
	return t.FuelPrice.Or(0)
}

// RunningCost returns the cost of one MWh from a plant or candidate.
func (n *Conditions) RunningCost(t *Technology) float64 {
	return t.HeatRate.Or(0)*(n.FuelPrice(t)+n.CO2Price*t.CO2PerFuel) + t.VOMPerMWh
}

// RequiredMW returns the firm capacity that the reserve margin calls for.
func (n *Conditions) RequiredMW() plan.Optional {
	if !n.ReserveMargin.Set {
		return plan.Optional{}
	}
	return plan.Some((1 + n.ReserveMargin.Value) * n.PeakMW)
}

// TakeOrPayPrice returns what is paid for each unit of a fuel's annual minimum
// that is left unburnt: the lowest price of any plant or candidate on the fuel.
func (c *Case) TakeOrPayPrice(n *Conditions, fuel string) float64 {
	lowest := math.Inf(1)
	for _, t := range c.technologies() {
		if t.Fuel == fuel {
			lowest = min(lowest, n.FuelPrice(t))
		}
	}
	if math.IsInf(lowest, 1) {
		return n.FuelPrices[fuel]
	}
	return lowest
}

// technologies lists the plants and then the candidates.
func (c *Case) technologies() []*Technology {
	all := make([]*Technology, 0, len(c.Plants)+len(c.Candidates))
	for i := range c.Plants {
		all = append(all, &c.Plants[i].Technology)
	}
	for k := range c.Candidates {
		all = append(all, &c.Candidates[k].Technology)
	}
	return all
}

// ForecastError says that no scaling of the load meets a year's forecast.
type ForecastError struct {
	Row    int // of the Outlook: the energy forecast that applies
	Future string
	Year   int
	Reason string
}

func (e *ForecastError) Error() string {
	return fmt.Sprintf("the forecast for %d in future %q %s; check peak_mw against energy_gwh", e.Year, e.Future, e.Reason)
}

// Timeline works out the Outlook of a case whose names all refer to something.
// Its only error is a *ForecastError.
func (c *Case) Timeline() (*Timeline, error) {
	timeline := &Timeline{Weathers: c.Hours.Weathers()}
	for s, future := range c.AllFutures() {
		rows := c.outlookRows(s)
		years := make([]Conditions, c.Years())
		for y := range years {
			year := c.FirstYear + y
			if reason := years[y].fill(c, rows, timeline.Weathers, year); reason != "" {
				energy := slices.IndexFunc(rows, func(row int) bool { return c.Outlook[row].Quantity == QuantityEnergyGWh })
				return nil, &ForecastError{rows[energy], future.Name, year, reason}
			}
		}
		timeline.Conditions = append(timeline.Conditions, years)
	}
	return timeline, nil
}

// outlookRows returns the rows of the Outlook that apply to a future: for each
// quantity its own, else that of a future it splits from, else the common one.
func (c *Case) outlookRows(future int) []int {
	type subject struct {
		quantity Quantity
		of       string
	}
	lineage := []string{c.AllFutures()[future].Name}
	for future > 0 {
		future = c.Parent(future)
		lineage = append(lineage, c.Futures[future].Name)
	}
	var rows []int
	taken := map[subject]bool{}
	for _, name := range append(lineage, "") {
		for row, trend := range c.Outlook {
			key := subject{trend.Quantity, trend.Of}
			if trend.Future == name && !taken[key] && len(trend.Figures) > 0 {
				taken[key] = true
				rows = append(rows, row)
			}
		}
	}
	slices.Sort(rows)
	return rows
}

// At returns the trend's figure for a year. Numbers run in straight lines between
// the years given and stay flat beyond them. A weather holds until the next one.
func (t *Trend) At(year int) Figure {
	next, _ := slices.BinarySearchFunc(t.Figures, year+1, func(f Figure, year int) int { return f.Year - year })
	figure := t.Figures[max(next-1, 0)]
	if next > 0 && next < len(t.Figures) {
		to := t.Figures[next]
		figure.Value += (to.Value - figure.Value) * float64(year-figure.Year) / float64(to.Year-figure.Year)
	}
	figure.Year = year
	return figure
}

// fill sets the conditions of a year from the given rows of the Outlook. It returns
// the reason why the forecast cannot be met, if there is one.
func (n *Conditions) fill(c *Case, rows []int, weathers []Weather, year int) (reason string) {
	*n = Conditions{
		ReserveMargin: c.ReserveMargin, CO2Price: c.CO2Price, CO2Cap: c.CO2Cap,
		FuelPrices: map[string]float64{}, Fuels: slices.Clone(c.Fuels),
	}
	for _, candidate := range c.Candidates {
		n.CapitalCost = append(n.CapitalCost, candidate.CapitalCostPerMW)
	}
	for w := range weathers {
		n.Weathers = append(n.Weathers, w)
	}
	var peak, energy plan.Optional
	for _, row := range rows {
		trend := &c.Outlook[row]
		figure := trend.At(year)
		value := plan.Some(figure.Value)
		switch trend.Quantity {
		case QuantityPeakMW:
			peak = value
		case QuantityEnergyGWh:
			energy = plan.Some(1000 * figure.Value)
		case QuantityWeather:
			n.Weathers = []int{slices.IndexFunc(weathers, func(w Weather) bool { return w.Name == figure.Weather })}
		case QuantityFuelPrice:
			n.FuelPrices[trend.Of] = figure.Value
		case QuantityAnnualLimit:
			n.fuel(trend.Of).AnnualLimit = value
		case QuantityAnnualMinimum:
			n.fuel(trend.Of).AnnualMinimum = value
		case QuantityCO2Price:
			n.CO2Price = figure.Value
		case QuantityCO2Cap:
			n.CO2Cap = value
		case QuantityReserveMargin:
			n.ReserveMargin = value
		case QuantityCapitalCost:
			n.CapitalCost[c.candidate(trend.Of)] = figure.Value
		case QuantityCapitalLimit:
			n.CapitalLimit = value
		}
	}
	n.Fuels = slices.DeleteFunc(n.Fuels, func(f plan.Fuel) bool { return !f.AnnualLimit.Set && !f.AnnualMinimum.Set })
	return n.fitForecast(weathers, peak, energy)
}

// fuel returns the limits of a fuel, adding it to the list if need be.
func (n *Conditions) fuel(name string) *plan.Fuel {
	i := slices.IndexFunc(n.Fuels, func(f plan.Fuel) bool { return f.Name == name })
	if i < 0 {
		i = len(n.Fuels)
		n.Fuels = append(n.Fuels, plan.Fuel{Name: name})
	}
	return &n.Fuels[i]
}

// candidate returns the index of the candidate with a name, or −1.
func (c *Case) candidate(name string) int {
	return slices.IndexFunc(c.Candidates, func(k Candidate) bool { return k.Name == name })
}

// fitForecast scales and shifts the load to meet a peak and an energy in MWh.
func (n *Conditions) fitForecast(weathers []Weather, peak, energy plan.Optional) (reason string) {
	const rounding = 1e-9
	var highest, mean float64
	least := math.Inf(1)
	for _, w := range n.Weathers {
		highest += weathers[w].Peak / float64(len(n.Weathers))
		mean += weathers[w].Mean / float64(len(n.Weathers))
		least = min(least, weathers[w].Least)
	}
	n.PeakMW = peak.Or(highest)
	wantedMean := energy.Value / HoursAYear
	switch {
	case n.PeakMW == 0:
	case highest-mean <= rounding*highest: // a flat load
		if energy.Set && math.Abs(wantedMean-n.PeakMW) > rounding*n.PeakMW {
			return "needs a load that varies, but the load on Hours is flat"
		}
		n.LoadShift = n.PeakMW
		if highest > 0 {
			n.LoadScale, n.LoadShift = n.PeakMW/highest, 0
		}
	case !energy.Set:
		n.LoadScale = n.PeakMW / highest
	case wantedMean > n.PeakMW*(1+rounding):
		return fmt.Sprintf("has a mean load of %.6g MW, which is above its peak of %.6g MW", wantedMean, n.PeakMW)
	default:
		n.LoadScale = max(0, n.PeakMW-wantedMean) / (highest - mean)
		n.LoadShift = n.PeakMW - n.LoadScale*highest
		if lowest := n.LoadScale*least + n.LoadShift; lowest < -rounding*n.PeakMW {
			return fmt.Sprintf("has so little energy for its peak that the lowest hour would be %.6g MW", lowest)
		}
	}
	n.EnergyMWh = HoursAYear * (n.LoadScale*mean + n.LoadShift)
	return ""
}
