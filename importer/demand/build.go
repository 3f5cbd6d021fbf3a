package demand

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/capplan/capplan/importer/demand/internal/fit"
	"github.com/capplan/capplan/importer/demand/internal/series"
	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/remedy"
)

// The number of bands. One band could not keep both a peak and a mean.
const (
	MinBands     = 2
	DefaultBands = 6
	MaxBands     = 100
)

// BuildOptions shape the bands and scenarios. The zero value gives DefaultBands
// bands, and a scenario for each year.
type BuildOptions struct {
	Bands   int       // how many to fit
	Hours   []float64 // their durations, in place of fitting them
	Growth  []Growth  // each is crossed with each year
	Detrend bool      // scale each year to the latest year's mean load

	// Earlier is the bands that these replace. Their number is the default, and
	// if the new bands are as many, they take the names in order of duration.
	Earlier []plan.Band
}

// Model is the demand of a planning case, and how well it fits the history.
type Model struct {
	Bands     []plan.Band // longest first
	Scenarios []plan.Scenario
	Fits      []Fit // parallel to History.Years
}

// Case returns a case that has the model's demand, and nothing else.
func (m *Model) Case() *plan.Case { return &plan.Case{Bands: m.Bands, Scenarios: m.Scenarios} }

// Fit is one year's load-duration curve and the steps that stand for it, after
// detrending and before growth.
type Fit struct {
	Year    string  `json:"year"`
	Scale   float64 `json:"scale"`    // by which detrending multiplied the year
	ErrorMW float64 `json:"error_mw"` // the root mean square of curve minus steps
	Error   float64 `json:"error"`    // that as a share of the mean load

	// Points trace both for a chart, at the same hours for every year. Two points
	// at one hour are the edge of a step.
	Points []Point `json:"-"`
}

// Point is the load that is reached for some hours of the year.
type Point struct{ Hours, CurveMW, StepMW float64 }

// Build fits the years with bands that they all share. Each scenario's bands add
// up to its year's peak, and their energy over the longest band's hours is its
// mean load. Its errors are an *InputError.
func Build(h *History, options BuildOptions) (*Model, error) {
	count, durations, err := options.bands()
	if err != nil {
		return nil, err
	}
	growth, err := weighted(options.Growth)
	if err != nil {
		return nil, &InputError{err}
	}
	hours, shortest := table.HoursInYear, 1.0
	if durations != nil {
		hours, shortest = int(durations[0]), durations[count-1]
	}
	m := &Model{}
	curves := make([]*fit.Curve, len(h.Years))
	for i, year := range h.Years {
		scale := h.scaleOf(year, options.Detrend)
		if err := cmp.Or(year.checkMean(), year.checkFits(hours, shortest)); err != nil {
			return nil, err
		}
		curves[i] = year.curve(scale, hours)
		m.Fits = append(m.Fits, Fit{Year: year.Name, Scale: scale})
	}
	if durations == nil {
		durations = fit.Durations(curves, count)
	}
	m.Bands = newBands(durations, options.Earlier)
	for i, curve := range curves {
		levels := curve.Levels(durations)
		m.Fits[i].measure(curve, durations, levels)
		for _, g := range growth {
			m.Scenarios = append(m.Scenarios, plan.Scenario{
				Name: g.name(m.Fits[i].Year, len(options.Growth) > 0), Probability: g.Weight / float64(len(curves)), DemandMW: thicknesses(levels, 1+g.Rate),
			})
		}
	}
	return m, nil
}

// bands returns the number of bands and, if they are given, their falling durations.
func (o BuildOptions) bands() (count int, durations []float64, _ error) {
	if count = cmp.Or(o.Bands, len(o.Hours)); count == 0 {
		if count = len(o.Earlier); count < MinBands || count > MaxBands {
			count = DefaultBands
		}
	}
	if count < MinBands || count > MaxBands {
		return 0, nil, refuse("give from %d to %d bands, not %d: it takes two to keep both the peak and the mean load", MinBands, MaxBands, count)
	}
	if len(o.Hours) == 0 {
		return count, nil, nil
	}
	durations = slices.Compact(slices.Sorted(slices.Values(o.Hours)))
	slices.Reverse(durations)
	switch longest := durations[0]; {
	case count != len(o.Hours):
		return 0, nil, remedy.Add(refuse("%d bands are asked for, but %d durations are given", count, len(o.Hours)), "leave out %s", remedy.Bands)
	case len(durations) != count || !(durations[count-1] > 0):
		return 0, nil, remedy.Add(refuse("the bands' durations must differ, and be above 0"), "change %s", remedy.Hours)
	case longest != table.HoursInYear && longest != series.HoursInLeapYear:
		return 0, nil, refuse("the longest duration is %v, but bands are stacked layers and the lowest lasts the whole year; start with %d", longest, table.HoursInYear)
	default:
		return count, durations, nil
	}
}

// scaleOf returns what a year's load is multiplied by.
func (h *History) scaleOf(year Year, detrend bool) float64 {
	if !detrend {
		return 1
	}
	return h.Years[len(h.Years)-1].MeanMW / year.MeanMW
}

func (y Year) checkMean() error {
	if y.MeanMW <= 0 {
		return remedy.Add(refuse("the mean demand in %s is not above zero", y.Name), "check %s and %s", remedy.Column, remedy.Subtract)
	}
	return nil
}

func (y Year) checkFits(hours int, shortest float64) error {
	if longest := float64(hours) * y.MeanMW / y.PeakMW; shortest > longest {
		return refuse("a band that reaches the peak of %s for %v hours has more energy than the whole year; make the shortest duration at most %.0f, or check the peak at %s",
			y.Name, shortest, math.Floor(longest), series.When(y.PeakAt.Unix()))
	}
	return nil
}

func (y Year) curve(scale float64, hours int) *fit.Curve {
	loads := list.Map(y.readings.Readings, func(r series.Reading) fit.Load {
		return fit.Load{MW: scale * r.MW, Length: float64(r.Step)}
	})
	return fit.NewCurve(loads, hours)
}

func newBands(durations []float64, earlier []plan.Band) []plan.Band {
	earlier = list.LargestFirst(earlier, func(band plan.Band) float64 { return band.Hours })
	bands := make([]plan.Band, len(durations))
	for j, hours := range durations {
		bands[j] = plan.Band{Name: fmt.Sprintf("Band %d", j+1), Hours: hours}
		if len(earlier) == len(bands) {
			bands[j].Name, bands[j].MaxBuildProbability = earlier[j].Name, earlier[j].MaxBuildProbability
		}
	}
	return bands
}

// thicknesses returns each band's own MW. It rounds the levels and not the bands,
// to about a millionth of the peak, so that the errors do not add up.
func thicknesses(levels []float64, growth float64) []float64 {
	const digits = 5
	scale := math.Pow10(max(digits-int(math.Floor(math.Log10(growth*levels[len(levels)-1]))), 1))
	mw, below := make([]float64, len(levels)), 0.0
	for j, level := range levels {
		top := max(math.Round(level*growth*scale), below)
		mw[j], below = (top-below)/scale, top
	}
	return mw
}

func (f *Fit) measure(curve *fit.Curve, durations, levels []float64) {
	f.ErrorMW = curve.Error(durations, levels)
	f.Error = f.ErrorMW / curve.Mean()
	from := 0.0
	for j, to := range slices.Backward(durations) {
		for t := from; t < to; t += spacing(t, durations[0]) {
			f.Points = append(f.Points, Point{t, curve.At(t), levels[j]})
		}
		f.Points, from = append(f.Points, Point{to, curve.At(to), levels[j]}), to
	}
}

// spacing puts a chart's points closer at the ends of the year, where the curve bends.
func spacing(t, hours float64) float64 { return math.Ceil(min(120, 1+min(t, hours-t)/2)) }
