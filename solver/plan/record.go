package plan

import (
	"cmp"
	"time"
)

// Version identifies one stored, unchangeable state of a case.
type Version struct {
	Case       string    `json:"case"`
	Number     int       `json:"version"`
	Source     string    `json:"source"`      // name of the file it was read from
	SourceHash string    `json:"source_hash"` // SHA-256 of that file
	ImportedAt time.Time `json:"imported_at"`
	Note       string    `json:"note"`
	AsOf       string    `json:"as_of"` // the day it speaks for, as YYYY-MM-DD; may be blank

	// Expansion is set for a version of an expansion case, whose costs are present
	// values and not yearly. The store sets it from the content.
	Expansion bool `json:"-"`
}

// Model names the version's model: "one-year" or "expansion".
func (v Version) Model() string {
	if v.Expansion {
		return "expansion"
	}
	return Model.Name
}

// Date returns the day that the version speaks for, as YYYY-MM-DD: AsOf, or else
// the day on which it was stored, in the local time zone.
func (v Version) Date() string {
	return cmp.Or(v.AsOf, v.ImportedAt.Local().Format(time.DateOnly))
}

// Warning is a doubt about the file that a version was read from. It is stored
// with the version, so that it can be shown beside every result.
type Warning struct {
	Sheet   string `json:"sheet"` // as the file names it; blank for the file as a whole
	Cell    string `json:"cell"`  // such as C2; blank for the sheet as a whole
	Message string `json:"message"`

	// AffectsCost is set when the cost is wrong if the doubt is well founded.
	AffectsCost bool `json:"affects_cost,omitempty"`
}

// String gives the place and the message.
func (w Warning) String() string {
	switch {
	case w.Sheet == "":
		return w.Message
	case w.Cell == "":
		return w.Sheet + ": " + w.Message
	default:
		return w.Sheet + "!" + w.Cell + ": " + w.Message
	}
}

// Run is a stored solve: its input, how it was asked for, and its result.
type Run struct {
	ID        int64
	Input     Version
	Currency  string // of the input; may be blank
	Options   Options
	Program   string // version of the program that solved it
	StartedAt time.Time

	// Warnings are those of the input. A listing of runs leaves them out.
	Warnings []Warning

	// LoggedNodes and LoggedCuts count the rows of the stored logs. They fall
	// short of Nodes and Cuts when Options.LogLimit cut a log off.
	LoggedNodes, LoggedCuts int

	Result
}
