package demand

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/capplan/capplan/importer/demand/internal/series"
	"github.com/capplan/capplan/importer/demand/internal/source"
	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/remedy"
	"github.com/capplan/capplan/solver/words"
)

// Output is a series of output, such as that of wind, to be read beside the demand.
// Outputs of one profile are summed, and so are their capacities.
type Output struct {
	Profile string // the name of its column on Hours
	Column  string // a header, a unique part of one, or a column's letters

	// The plant behind it may be given in MW, or by a column.
	CapacityMW     float64
	CapacityColumn string
}

// ParseOutput reads wind=COLUMN, wind=COLUMN@3000 or wind=COLUMN@CAPACITY COLUMN.
// A column alone gives the profile its own name.
func ParseOutput(text string) (Output, error) {
	rest, capacity, hasCapacity := strings.Cut(text, "@")
	name, column, isNamed := strings.Cut(rest, "=")
	if !isNamed {
		column = name
	}
	o := Output{Profile: table.Trim(name), Column: table.Trim(column)}
	if o.Profile == "" || o.Column == "" || hasCapacity && table.Trim(capacity) == "" {
		return o, errors.New("give a name and a column, such as wind=Onshore, and after them any capacity, as in wind=Onshore@3000")
	}
	if words.Index([]string{"load", "weather", "hours"}, o.Profile) >= 0 {
		return o, fmt.Errorf("%q is already a column of Hours; give the profile another name", o.Profile)
	}
	amount, err := table.ParseNumber(capacity, 0)
	if errors.Is(err, table.ErrNotNumber) {
		o.CapacityColumn = table.Trim(capacity)
		return o, nil
	}
	unit, _ := table.ParseUnit(cmp.Or(amount.Unit, "MW")) // ParseNumber has checked it.
	factor, isPower := unit.In(table.Power)
	if err != nil || !isPower || amount.Value <= 0 {
		return o, fmt.Errorf("write the capacity %s in MW, above 0 and without a thousands separator", capacity)
	}
	o.CapacityMW = table.Convert(amount.Value, factor)
	return o, nil
}

func (o Output) hasCapacity() bool { return o.CapacityMW > 0 || o.CapacityColumn != "" }

// profile is the sum of the outputs that share a name, hour by hour in each year.
type profile struct {
	name      string
	outputs   []Output
	one       float64     // What a figure of 1 in its files was read as, in MW.
	unitless  bool        // No file gives it a unit.
	mw, plant [][]float64 // Its output, and its capacity or else zeros.
}

// profileReader reads outputs for the years of a history.
type profileReader struct {
	paths  []string
	want   source.Request
	demand source.Table
	maxGap int64
	log    *series.Log

	years []series.Year // hourly
	lacks []error       // for each year, why it cannot be used
}

// readProfiles adds the profiles to a history, and leaves out the years that they lack.
func (h *History) readProfiles(ctx context.Context, outputs []Output, r profileReader) error {
	r.lacks = make([]error, len(h.Years))
	r.years = list.Map(h.Years, func(year Year) series.Year { return year.readings.Hourly() })
	for _, o := range outputs {
		p := list.Find(h.profiles, func(p *profile) bool { return words.Fold(p.name) == words.Fold(o.Profile) })
		if p == nil {
			p = &profile{name: o.Profile, one: cmp.Or(r.want.Unit.Factor, 1), unitless: true, mw: r.zeros(), plant: r.zeros()}
			h.profiles = append(h.profiles, p)
		}
		sources, err := r.add(ctx, p, o)
		if err != nil {
			return err
		}
		h.Sources = append(h.Sources, sources...)
	}
	var reasons []string
	for i, lack := range slices.Backward(r.lacks) {
		if lack == nil {
			continue
		}
		reasons = slices.Insert(reasons, 0, fmt.Sprintf("%s is left out, for lack of %s.", h.Years[i].Name, r.log.Names.Explain(lack)))
		h.Years = slices.Delete(h.Years, i, i+1)
		for _, p := range h.profiles {
			p.mw, p.plant = slices.Delete(p.mw, i, i+1), slices.Delete(p.plant, i, i+1)
		}
	}
	if len(h.Years) == 0 {
		return refuse("no year has both the demand and every profile; give files of the same years\n%s", strings.Join(reasons, "\n"))
	}
	r.log.Warnings = append(reasons, r.log.Warnings...)
	return nil
}

func (r *profileReader) zeros() [][]float64 {
	return list.Map(r.years, func(year series.Year) []float64 { return make([]float64, len(year.Readings)) })
}

// add adds an output and its capacity to a profile, and returns the output's sources.
func (r *profileReader) add(ctx context.Context, p *profile, o Output) (sources []Source, _ error) {
	for _, other := range p.outputs {
		if other.Column == o.Column || other.hasCapacity() != o.hasCapacity() {
			return nil, remedy.Add(refuse("the profile %s must name each column once, with a capacity for all of them or for none", p.name), "change %s", remedy.Profile)
		}
	}
	p.outputs = append(p.outputs, o)
	capacity := ""
	if o.hasCapacity() {
		capacity = "@" + cmp.Or(o.CapacityColumn, words.Typed(o.CapacityMW))
	}
	tables, err := r.sum(ctx, p.mw, o.Column, o.Profile+"=", capacity)
	if err != nil {
		return nil, err
	}
	for _, t := range tables {
		p.unitless = p.unitless && !t.UnitStated
		t.Demand += " (profile " + p.name + ")"
		sources = append(sources, newSource(t))
	}
	if o.CapacityColumn != "" {
		_, err = r.sum(ctx, p.plant, o.CapacityColumn, o.Profile+"="+o.Column+"@", "")
	}
	for _, year := range p.plant {
		floats.AddConst(o.CapacityMW, year)
	}
	return sources, err
}

// sum adds a column to each year's totals. If it is not clear which column is
// meant, the choices are worded as whole outputs, between before and after.
func (r *profileReader) sum(ctx context.Context, totals [][]float64, column, before, after string) ([]source.Table, error) {
	log := &series.Log{Names: r.log.Names}
	readings, tables, err := source.ReadBeside(ctx, r.paths, column, r.want, r.demand, log)
	if q, asks := errors.AsType[*source.ChoiceError](err); asks && q.Option == OptionColumn {
		q.Option = OptionProfile
		for i := range q.Choices {
			q.Choices[i].Value = before + q.Choices[i].Value + after
		}
	}
	if err != nil {
		return nil, exported(ctx, err)
	}
	for i, year := range r.years {
		mw, err := year.Sample(readings, r.maxGap, log)
		if err != nil {
			r.lacks[i] = fmt.Errorf("%s: %w", column, err)
		}
		for hour := range mw {
			totals[i][hour] += mw[hour]
		}
	}
	for _, warning := range log.Warnings {
		if !slices.Contains(r.log.Warnings, warning) { // The demand's own table may be read again.
			r.log.Warnf("For %s: %s", column, warning)
		}
	}
	return tables, nil
}
