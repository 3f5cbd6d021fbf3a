// Package document describes what a result says, without a medium. Package
// reports builds each result's document once, and the workbook, the terminal and
// the web pages render it, so that they cannot disagree.
//
// A [Document] is a list of sections, and a [Section] is a list of blocks. Each
// section, block and column has a [Detail], by which a medium chooses how much to
// show. Names from a case appear as they were typed: a renderer escapes them.
package document

import (
	"slices"
	"time"
)

// Detail says how much room a medium needs to show a section, a block or a column.
type Detail int

// The levels of detail.
const (
	// Digest is a short form of what the document has in full elsewhere. It is
	// for a reader who has only part of the document in view.
	Digest Detail = iota - 1
	// Essential belongs in even the briefest account.
	Essential
	// Supporting is for a reader who asks for more.
	Supporting
	// Exhaustive is for the record only.
	Exhaustive
)

// Scope is the range of detail that a medium shows.
type Scope struct{ least, most Detail }

// The scopes.
var (
	Brief  = Scope{Digest, Essential}     // fits on one screen of a terminal
	Browse = Scope{Digest, Supporting}    // is read a page at a time
	Record = Scope{Essential, Exhaustive} // is kept, printed and passed on
)

// Shows reports whether a level of detail lies within the scope.
func (s Scope) Shows(d Detail) bool { return s.least <= d && d <= s.most }

// Document is one result.
type Document struct {
	Title    string
	Footer   string    // identifies a printed page that has come loose
	Created  time.Time // may be zero
	Sections []*Section

	// Caveat, once it is set, opens each new section other than an appendix, since
	// sections get passed on alone. Where several are in view, it is shown once.
	Caveat Notice
}

// Layout is the shape of a section on paper.
type Layout int

// The layouts.
const (
	Sheet    Layout = iota // as wide and as long as its tables need
	Page                   // one upright page, on which long texts are cut short
	Appendix               // a Sheet of supporting material
)

// Section is a part of a document that makes sense alone.
type Section struct {
	Name   string // a word or two, unique in the document
	Title  string
	Layout Layout
	Detail Detail

	// Topic groups the sections that are read together. It is blank for those that
	// open the document.
	Topic string

	blocks []placedBlock
}

type placedBlock struct {
	Block
	detail Detail
}

// Add adds a section and returns it.
func (d *Document) Add(layout Layout, name, title string) *Section {
	s := &Section{Name: name, Title: title, Layout: layout}
	if layout != Appendix {
		s.Add(d.Caveat)
	}
	d.Sections = append(d.Sections, s)
	return s
}

// AddTable adds a Sheet that holds one table and has its title.
func (d *Document) AddTable(name string, t *Table) *Section {
	return d.Add(Sheet, name, t.Title).Add(t)
}

// Topics lists the topics of the sections within a scope, in order.
func (d *Document) Topics(scope Scope) (topics []string) {
	for _, s := range d.Sections {
		if scope.Shows(s.Detail) && !slices.Contains(topics, s.Topic) {
			topics = append(topics, s.Topic)
		}
	}
	return topics
}

// Blocks returns what a scope shows of some topics, or of all if none is named, as
// one list. A notice or a table that several sections share is listed once.
func (d *Document) Blocks(scope Scope, topics ...string) (blocks []Block) {
	listed := map[Block]bool{}
	for _, s := range d.Sections {
		if !scope.Shows(s.Detail) || len(topics) > 0 && !slices.Contains(topics, s.Topic) {
			continue
		}
		for _, block := range s.Blocks(scope) {
			switch block.(type) {
			case Notice, *Table:
				if listed[block] {
					continue
				}
				listed[block] = true
			}
			blocks = append(blocks, block)
		}
	}
	return blocks
}

// Under sets the section's topic and level of detail, and returns the section.
func (s *Section) Under(topic string, detail Detail) *Section {
	s.Topic = topic
	s.Detail = detail
	return s
}

// Add adds Essential blocks, and returns the section. It passes over empty blocks:
// blank text, an empty list, a nil table or chart.
func (s *Section) Add(blocks ...Block) *Section { return s.AddAt(Essential, blocks...) }

// AddAt is like Add, for another level of detail.
func (s *Section) AddAt(detail Detail, blocks ...Block) *Section {
	for _, block := range blocks {
		if !block.isEmpty() {
			s.blocks = append(s.blocks, placedBlock{block, detail})
		}
	}
	return s
}

// Blocks returns the blocks that a scope shows.
func (s *Section) Blocks(scope Scope) (blocks []Block) {
	for _, placed := range s.blocks {
		if scope.Shows(placed.detail) {
			blocks = append(blocks, placed.Block)
		}
	}
	return blocks
}
