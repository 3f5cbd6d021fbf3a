// Package layout arranges a document for a web page, as bands of cards. It writes
// no markup: the template "document" does, and so escapes the names in it.
package layout

import (
	"cmp"
	"net/url"
	"strings"

	"github.com/capplan/capplan/cmd/internal/web/internal/chart"
	"github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/reports/present"
)

// narrowColumns is the most columns of a table that fits half a page.
const narrowColumns = 4

// Band is a strip across the page. One of its fields is set.
type Band struct {
	Notice  *document.Notice
	Note    string
	Stats   []Stat
	Choices document.Choices
	Cards   []Card // one, or two side by side
}

// Card is a box with a table, a chart or some text.
type Card struct {
	Title  string
	Text   []Text
	Figure *chart.Figure
	Table  *Table

	chart *document.Chart // to be drawn, once the card's width is known
	wide  bool
}

// Text is a paragraph, a note or a list.
type Text struct {
	Paragraph, Note string
	List            []string
}

// Stat is a figure that is shown large.
type Stat struct{ Label, Value, Unit, Note string }

// Bands lays blocks out in a width of chart.Full or less. The address holds the
// state of their tables.
func Bands(blocks []document.Block, address *url.URL, width float64) []Band {
	a := arranger{address: address, pairs: width == chart.Full}
	for _, block := range blocks {
		a.add(block)
	}
	for _, band := range a.bands {
		cardWidth := width
		if len(band.Cards) > 1 {
			cardWidth = chart.Half
		}
		for i, card := range band.Cards {
			if card.chart != nil {
				band.Cards[i].Figure = chart.Draw(card.chart, cardWidth)
			}
		}
	}
	return a.bands
}

type arranger struct {
	address *url.URL
	pairs   bool // there is room for two cards side by side
	bands   []Band
	heading string // waits for a card to name
}

func (a *arranger) add(block document.Block) {
	switch b := block.(type) {
	case document.Heading:
		a.heading = string(b)
	case document.Paragraph:
		a.addText(Text{Paragraph: string(b)})
	case document.Note:
		a.addText(Text{Note: string(b)})
	case document.List:
		a.addText(Text{List: b})
	case document.Notice:
		a.bands = append(a.bands, Band{Notice: &b})
	case document.Choices:
		a.bands = append(a.bands, Band{Choices: b})
	case document.Figures:
		a.bands = append(a.bands, Band{Stats: stats(b)})
	case *document.Table:
		if len(b.Rows) == 0 && b.Empty == "" {
			return
		}
		t := NewTable(b, a.address)
		t.Caption = cmp.Or(t.Caption, a.heading)
		if first := &t.Headings[0]; t.Caption == "" { // A table without a title goes by its first column.
			t.Caption, t.Note = first.Name, cmp.Or(t.Note, first.Unit)
			first.Name, first.Unit, first.Link = "", "", ""
		}
		a.addCard(Card{Table: t, wide: len(t.Headings) > narrowColumns})
	case *document.Chart:
		a.addChart(b)
	case document.Charts:
		if last := a.lastCard(); last != nil {
			last.wide = true // so that the charts pair up with each other
		}
		for _, c := range b {
			a.add(c)
		}
	}
}

// addChart sets a wide chart on the card of a lone paragraph that leads up to it.
func (a *arranger) addChart(c *document.Chart) {
	last := a.lastCard()
	isLeadIn := last != nil && last.chart == nil && len(last.Text) == 1 && last.Text[0].Paragraph != ""
	if c.Wide && a.heading == "" && isLeadIn && len(a.bands[len(a.bands)-1].Cards) == 1 {
		last.Title = cmp.Or(last.Title, c.Title)
		last.chart, last.wide = c, true
		return
	}
	a.addCard(Card{Title: c.Title, chart: c, wide: c.Wide})
}

// addText puts text on the card of the text before it, unless a heading lies between.
// A note after any other block stands on no card.
func (a *arranger) addText(text Text) {
	last := a.lastCard()
	switch {
	case a.heading == "" && last != nil && last.Text != nil && last.chart == nil:
		last.Text = append(last.Text, text)
	case a.heading == "" && text.Note != "":
		a.bands = append(a.bands, Band{Note: text.Note})
	default:
		a.addCard(Card{Title: a.heading, Text: []Text{text}})
	}
}

// addCard sets a card beside the one before, if both can do with half the width.
func (a *arranger) addCard(card Card) {
	a.heading = ""
	if last := a.lastCard(); a.pairs && last != nil && !last.wide && !card.wide {
		if band := &a.bands[len(a.bands)-1]; len(band.Cards) == 1 {
			band.Cards = append(band.Cards, card)
			return
		}
	}
	a.bands = append(a.bands, Band{Cards: []Card{card}})
}

// lastCard returns nil unless the page so far ends in a card.
func (a *arranger) lastCard() *Card {
	if len(a.bands) == 0 {
		return nil
	}
	cards := a.bands[len(a.bands)-1].Cards
	if len(cards) == 0 {
		return nil
	}
	return &cards[len(cards)-1]
}

// stats rounds large amounts of money, and gives them in full below.
func stats(figures document.Figures) (stats []Stat) {
	for _, f := range figures.Within(document.Browse) {
		stat := Stat{Label: f.Column.Name, Value: f.Text(), Unit: f.Column.Unit, Note: f.Note}
		amount, _ := document.NewCell(f.Value).Value.(float64)
		if value, scale, rounded := strings.Cut(present.RoundMoney(amount, ""), " "); rounded && f.Column.Kind == document.MoneyKind {
			stat.Note = cmp.Or(f.Note, strings.TrimSpace(f.Text()+" "+f.Column.Unit))
			if strings.HasPrefix(stat.Value, "+") {
				value = "+" + value
			}
			stat.Value, stat.Unit = value, strings.TrimSpace(scale+" "+f.Column.Unit)
		}
		stats = append(stats, stat)
	}
	return stats
}
