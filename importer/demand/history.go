package demand

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/capplan/capplan/importer/demand/internal/series"
	"github.com/capplan/capplan/importer/demand/internal/source"
	"github.com/capplan/capplan/importer/demand/internal/stamp"
	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/remedy"
)

// DefaultMaxGap is the longest gap that is filled, unless ReadOptions say otherwise.
const DefaultMaxGap = 72 * time.Hour

// ReadOptions settle what the files leave open. The zero value suits a file with
// one column of demand.
type ReadOptions struct {
	// Columns are summed, and Subtract taken off. Each is a header, a unique part
	// of one, or a column's letters. They may be in different files.
	Columns, Subtract []string

	// Zones are summed, where a table has a row for each zone at each time, or each
	// has a sheet or a file. "all" is every zone.
	Zones []string

	// Outputs are read for the profiles of BuildWeathers. A year that one of them
	// lacks is left out.
	Outputs []Output

	Unit       string         // such as kW, or MWh in each interval; blank: as the files say, else MW
	Encoding   string         // of CSV files that are not Unicode; blank: detected
	Decimal    table.Notation // for files in which nothing shows how to read 12.345
	YearStart  time.Month     // 0: the data's first month if it spans whole years, else January
	MaxGap     time.Duration  // 0: DefaultMaxGap
	DropSpikes bool           // treat suspicious spikes as gaps

	// Names words the remedies of the warnings. If it is nil, they are left out.
	Names remedy.Names
}

// History is whole years of demand, and what was found on the way to them.
// Times are by the files' own clock, whatever their zone says.
type History struct {
	Sources []Source `json:"sources"`
	Years   []Year   `json:"years"` // oldest first

	Gaps         int     `json:"gaps"` // that were filled
	FilledHours  float64 `json:"filled_hours"`
	Duplicates   int     `json:"duplicates"`
	Spikes       int     `json:"spikes"`
	ClockChanges int     `json:"clock_changes"` // in files without offsets from UTC

	Notes    []string `json:"notes"`    // how the files were understood
	Warnings []string `json:"warnings"` // what to check before relying on the result

	profiles []*profile
	names    remedy.Names
}

// Source is a table that was read.
type Source struct {
	File        string    `json:"file"`
	Sheet       string    `json:"sheet"`  // blank, unless the file has several
	Demand      string    `json:"demand"` // such as "North + South - Wind"
	Unit        string    `json:"unit"`
	UnitAssumed bool      `json:"unit_assumed"`
	StepMinutes []float64 `json:"step_minutes"` // several, if it changes
	Ending      bool      `json:"ending"`       // a time marks the end of its interval
	Readings    int       `json:"readings"`
	From        time.Time `json:"from"`
	To          time.Time `json:"to"`
}

// Year is twelve whole months of demand.
type Year struct {
	Year      int       `json:"year"` // in which it starts
	Name      string    `json:"name"` // 2023, 2023/24, or Year 1 if the files name none
	Start     time.Time `json:"start"`
	Hours     float64   `json:"hours"`
	PeakMW    float64   `json:"peak_mw"`
	PeakAt    time.Time `json:"peak_at"` // the start of its interval
	MeanMW    float64   `json:"mean_mw"`
	EnergyGWh float64   `json:"energy_gwh"`

	readings series.Year
}

// Read reads CSV files and workbooks as one history. Its errors are a
// *ChoiceError, an *InputError, or the context's.
func Read(ctx context.Context, paths []string, options ReadOptions) (*History, error) {
	want, err := options.request()
	if err != nil {
		return nil, &InputError{err}
	}
	if len(paths) == 0 || options.YearStart < 0 || options.YearStart > time.December || options.MaxGap < 0 {
		return nil, refuse("give at least one file, a month from 1 to 12, and a longest gap that is not negative")
	}
	log := &series.Log{Names: options.Names}
	readings, tables, err := source.Read(ctx, paths, want, log)
	if err != nil {
		return nil, exported(ctx, err)
	}
	readings = series.CheckSpikes(series.DropPadding(readings, log), options.DropSpikes, log)
	if len(readings) == 0 {
		return nil, remedy.Add(refuse("no time has a figure other than 0 in all the chosen columns and zones"), "check %s and %s", remedy.Column, remedy.Zone)
	}
	maxGap := int64(cmp.Or(options.MaxGap, DefaultMaxGap).Seconds())
	years, err := series.Years(readings, options.YearStart, maxGap, log)
	if err != nil {
		return nil, &InputError{err}
	}
	h := &History{Gaps: log.Gaps, FilledHours: log.FilledHours, Duplicates: log.Duplicates, Spikes: log.Spikes, ClockChanges: log.ClockChanges, names: options.Names}
	h.Sources = list.Map(tables, newSource)
	for i, year := range years {
		h.Years = append(h.Years, newYear(year, log))
		if tables[0].Undated {
			h.Years[i].Name = fmt.Sprint("Year ", i+1)
		}
	}
	checkScales(tables, log)
	if len(options.Outputs) > 0 {
		if err := h.readProfiles(ctx, options.Outputs, profileReader{paths: paths, want: want, demand: tables[0], maxGap: maxGap, log: log}); err != nil {
			return nil, err
		}
	}
	h.Notes, h.Warnings = append([]string{}, log.Notes...), append([]string{}, log.Warnings...)
	return h, nil
}

func (o ReadOptions) request() (want source.Request, err error) {
	want = source.Request{Columns: o.Columns, Subtract: o.Subtract, Zones: o.Zones, Notation: o.Decimal, Encoding: o.Encoding}
	for _, output := range o.Outputs {
		want.Beside = append(want.Beside, output.Column)
		if output.CapacityColumn != "" {
			want.Beside = append(want.Beside, output.CapacityColumn)
		}
		if slices.Contains(o.Subtract, output.Column) {
			return want, remedy.Add(fmt.Errorf("%s would count twice, as a profile and as less demand", output.Column), "leave it out of %s", remedy.Subtract)
		}
	}
	if o.Unit != "" {
		want.Unit, err = source.ParseUnit(o.Unit)
	}
	return want, err
}

func newSource(t source.Table) Source {
	return Source{
		File: t.Origin.File, Sheet: t.Origin.Sheet, Demand: t.Demand, Unit: t.Unit, UnitAssumed: t.UnitAssumed,
		StepMinutes: t.StepMinutes, Ending: t.Ending, Readings: t.Readings, From: series.Time(t.From), To: series.Time(t.To),
	}
}

func newYear(year series.Year, log *series.Log) Year {
	peak := slices.MaxFunc(year.Readings, func(a, b series.Reading) int { return cmp.Compare(a.MW, b.MW) })
	y := Year{Year: year.Start.Year(), Name: year.Name(), Start: year.Start, PeakMW: peak.MW, PeakAt: series.Time(peak.At), readings: year}
	var seconds, negative int64
	var energy float64
	for _, r := range year.Readings {
		if seconds, energy = seconds+int64(r.Step), energy+r.MW*float64(r.Step); r.MW < 0 {
			negative += int64(r.Step)
		}
	}
	y.Hours, y.MeanMW, y.EnergyGWh = float64(seconds)/stamp.Hour, energy/float64(seconds), energy/stamp.Hour/1000
	if negative > 0 {
		log.Warnf("Demand in %s is below zero for %s. That surplus lowers the year's energy, as if it could be stored.", y.Name, series.Length(negative))
	}
	return y
}

// checkScales warns of units that were assumed, or that seem to differ between files.
func checkScales(tables []source.Table, log *series.Log) {
	const believable = 3 // times one table's peak to another's
	isAssumed := func(t source.Table) bool { return t.UnitAssumed }
	if i := slices.IndexFunc(tables, isAssumed); i >= 0 {
		where := tables[i].Origin.String()
		if slices.ContainsFunc(tables[i+1:], isAssumed) {
			where += " and others"
		}
		log.Advise(fmt.Sprintf("No unit is given in %s, so MW is assumed.", where), "if that is wrong, give %s", remedy.Unit)
	}
	tables = list.Where(tables, func(t source.Table) bool { return !t.Apart })
	byPeak := func(a, b source.Table) int { return cmp.Compare(a.PeakMW, b.PeakMW) }
	if low, high := slices.MinFunc(tables, byPeak), slices.MaxFunc(tables, byPeak); low.PeakMW > 0 && high.PeakMW > believable*low.PeakMW {
		log.Warnf("The peak in %s is %.0f times that in %s. Check their units and columns.", high.Origin, high.PeakMW/low.PeakMW, low.Origin)
	}
}
