package document

import (
	"strings"

	"github.com/capplan/capplan/solver/list"
)

// Block is a Heading, Paragraph, Note, List, Notice, Figures, Choices, *Table,
// *Chart or Charts.
type Block interface{ isEmpty() bool }

// Heading names the blocks that follow it.
type Heading string

// Paragraph is running text.
type Paragraph string

// Note is small print, such as how a figure was worked out.
type Note string

// List is sentences that each make a point of their own.
type List []string

// Tone says how a reader should take a notice or a cell.
type Tone string

// The tones.
const (
	Good    Tone = "good"
	Caution Tone = "caution"
	Bad     Tone = "bad"
	Plain   Tone = "plain"
)

// Notice is a message that must not be missed.
type Notice struct {
	Tone  Tone
	Title string // its first sentence, which stands out; may be blank
	Text  string
}

// String returns the title and the text.
func (n Notice) String() string { return strings.TrimSpace(n.Title + " " + n.Text) }

// Figure is a key number.
type Figure struct {
	Column Column // gives its label, unit, format and level of detail
	Value  any    // as in [Table.Row]
	Note   string
}

// Decimals returns the decimals that the figure's value is worth.
func (f Figure) Decimals() int { return f.Column.ownDecimals(NewCell(f.Value).size()) }

// Text returns the value in full, without its unit.
func (f Figure) Text() string { return f.Column.Format(NewCell(f.Value), f.Decimals()) }

// Figures is a row of up to four key numbers.
type Figures []Figure

// Within returns the figures that a scope shows.
func (b Figures) Within(scope Scope) Figures {
	return list.Where(b, func(f Figure) bool { return scope.Shows(f.Column.Detail) })
}

// Choice says which of several options the blocks after it show.
type Choice struct {
	Name    string // by which the builder of the document is asked for another
	Label   string
	Options []string
	Chosen  string
}

// Choices is for a medium that can ask for the document again. The others pass
// over it, so the blocks after it must name what they show.
type Choices []Choice

// Charts is charts that belong side by side.
type Charts []*Chart

func (b Heading) isEmpty() bool   { return b == "" }
func (b Paragraph) isEmpty() bool { return b == "" }
func (b Note) isEmpty() bool      { return b == "" }
func (b List) isEmpty() bool      { return len(b) == 0 }
func (n Notice) isEmpty() bool    { return n.String() == "" }
func (b Figures) isEmpty() bool   { return len(b) == 0 }
func (b Choices) isEmpty() bool   { return len(b) == 0 }
func (b Charts) isEmpty() bool    { return len(b) == 0 }
func (t *Table) isEmpty() bool    { return t == nil }
func (c *Chart) isEmpty() bool    { return c == nil }
