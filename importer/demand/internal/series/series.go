// Package series turns readings from several tables into whole years of demand,
// and keeps a record of all that it mends or doubts.
package series

import (
	"errors"
	"fmt"
	"time"

	"github.com/capplan/capplan/importer/demand/internal/stamp"
	"github.com/capplan/capplan/solver/remedy"
	"github.com/capplan/capplan/solver/words"
)

// Reading is the mean demand over one interval.
type Reading struct {
	At     int64 // the interval's start by the wall clock, in Unix seconds
	MW     float64
	Origin *Origin // nil for a reading that fills a gap
	Row    int32
	Step   int16 // the interval's length, in seconds
	Repeat bool  // in the second pass through an hour, as the clocks go back
	Zero   bool  // the demand was exactly 0, before anything was subtracted
}

func (r Reading) end() int64 { return r.At + int64(r.Step) }

// Place says where the reading was found.
func (r Reading) Place() string { return r.Origin.Row(int(r.Row)) }

// Origin is a table that readings come from.
type Origin struct {
	File  string
	Sheet string // blank, unless the file has several

	Numbered bool // its hours have numbers and no dates
}

func (o *Origin) String() string {
	if o.Sheet == "" {
		return o.File
	}
	return fmt.Sprintf("%s, sheet %q", o.File, o.Sheet)
}

// Row names a row of the table.
func (o *Origin) Row(number int) string { return fmt.Sprintf("%s, row %d", o, number) }

// Log is what was mended or doubted on the way.
type Log struct {
	Names    remedy.Names
	Notes    []string // how the files were understood
	Warnings []string // what the user should check

	Duplicates, ClockChanges, Gaps, Spikes int
	FilledHours                            float64
}

// Notef adds a note.
func (l *Log) Notef(format string, args ...any) {
	l.Notes = append(l.Notes, fmt.Sprintf(format, args...))
}

// Warnf adds a warning.
func (l *Log) Warnf(format string, args ...any) {
	l.Warnings = append(l.Warnings, fmt.Sprintf(format, args...))
}

// Advise adds a warning that has a remedy.
func (l *Log) Advise(warning, phrase string, controls ...remedy.Control) {
	l.Warnf("%s", l.Names.Explain(remedy.Add(errors.New(warning), phrase, controls...)))
}

// Examples counts findings of one kind, and keeps the first few to show.
type Examples struct {
	Count int
	shown string
}

// Add counts a finding, and asks for its description if it is to be shown.
func (e *Examples) Add(describe func() string) {
	const most = 5
	switch e.Count++; {
	case e.Count == 1:
		e.shown = describe()
	case e.Count <= most:
		e.shown += "; " + describe()
	case e.Count == most+1:
		e.shown += "; and more"
	}
}

func (e Examples) String() string { return e.shown }

// Report logs a sentence that goes on to list the examples, unless there are none.
func (e Examples) Report(logf func(string, ...any), format string, args ...any) {
	if e.Count > 0 {
		logf("%s %s.", fmt.Sprintf(format, args...), e)
	}
}

// Time returns a wall-clock time as a time in UTC.
func Time(at int64) time.Time { return time.Unix(at, 0).UTC() }

// When writes a wall-clock time.
func When(at int64) string { return Time(at).Format("2006-01-02 15:04") }

// Length writes a length of time in the unit that suits it.
func Length(seconds int64) string {
	switch {
	case seconds >= 3*stamp.Day:
		return words.Count(int((seconds+stamp.Day/2)/stamp.Day), "day")
	case seconds%stamp.Hour == 0:
		return words.Count(int(seconds/stamp.Hour), "hour")
	case seconds > 2*stamp.Hour:
		return fmt.Sprintf("%.1f hours", float64(seconds)/stamp.Hour)
	default:
		return words.Count(int(seconds/stamp.Minute), "minute")
	}
}

func megawatts(mw float64) string { return words.Typed(words.Round(mw, 6)) + " MW" }

// Floor rounds a time down to a multiple of a length, before 1970 too.
func Floor(at, length int64) int64 { return at - (at%length+length)%length }
