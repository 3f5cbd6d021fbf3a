package xlsx

import (
	"cmp"
	"slices"
	"strings"

	"github.com/beevik/etree"
)

// The colours that input workbooks and reports share.
const (
	Navy  = "1F3A5F" // of titles and headers
	Line  = "D9DEE4" // between rows
	White = "FFFFFF"
)

// Style is the look of a cell. Colours have the form "1F3A5F", and a blank one
// leaves the default.
type Style struct {
	Format      string  // the code of a number format; "@" is text
	Size        float64 // of the text, in points; 0 is 11
	Color, Fill string  // of the text and the cell
	Align       string  // "left", "center" or "right"
	Indent      int     // from the edge that the text is aligned to

	Above, Below string // the colours of thin borders
	Sides        string // the colour of thick borders

	Bold, Wrap bool
	Shrink     bool // text that does not fit is set smaller
	Literal    bool // the text counts as typed with a leading apostrophe
}

// FixedFormat returns the Format of numbers with thousands separators and so many decimals.
func FixedFormat(decimals int) string {
	return strings.TrimSuffix("#,##0."+strings.Repeat("0", decimals), ".")
}

const blankStyles = declaration + `<styleSheet xmlns="` + mainSpace + `">` +
	`<fonts count="1"><font><sz val="11"/><name val="Calibri"/></font></fonts>` +
	`<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>` +
	`<borders count="1"><border/></borders>` +
	`<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>` +
	`<cellXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/></cellXfs>` +
	`<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>`

// styleList returns one of the lists of the styles part, such as "fonts".
func (b *Book) styleList(tag string) *etree.Element {
	if b.linkTo(b.main, "styles").target == "" {
		b.addLink(b.main, "styles", b.create("xl/styles.xml", typePrefix+"styles+xml", []byte(blankStyles)))
	}
	return child(b.root(b.linkTo(b.main, "styles").target), tag)
}

// entry returns a copy of the entry at a place in a list of the styles part, or
// an empty one with the given tag if there is none.
func (b *Book) entry(list, tag string, place int) *etree.Element {
	if entries := b.styleList(list).ChildElements(); 0 <= place && place < len(entries) && entries[place].Tag == tag {
		return entries[place].Copy()
	}
	return etree.NewElement(tag)
}

// addEntry appends to a list of the styles part, and returns the entry's place.
// The entries that were there keep theirs, so other cells keep their looks.
func (b *Book) addEntry(tag string, entry *etree.Element) int {
	key := string(serialize(etree.NewDocumentWithRoot(entry)))
	if place, found := b.added[key]; found {
		return place
	}
	if len(b.added) == 0 {
		b.repairStyles()
	}
	list := b.styleList(tag)
	adopt(list, entry)
	count := len(list.ChildElements())
	set(list, "count", count)
	if tag == "fonts" {
		sortFont(list.ChildElements()[count-1])
	}
	b.added[key] = count - 1
	return count - 1
}

// repairStyles makes up for the habits of other programs: lists that lack the
// entries which Excel reserves, and fonts in an order that its validator refuses.
func (b *Book) repairStyles() {
	blank, _ := parse([]byte(blankStyles))
	for _, tag := range []string{"fonts", "fills", "borders", "cellStyleXfs", "cellXfs"} {
		list, reserved := b.styleList(tag), blank.Root().SelectElement(tag).ChildElements()
		for _, entry := range reserved[min(len(list.ChildElements()), len(reserved)):] {
			adopt(list, entry)
		}
	}
	for _, font := range b.styleList("fonts").Parent().FindElements(".//font") {
		sortFont(font)
	}
}

func sortFont(font *etree.Element) {
	order, children := strings.Fields(childOrder["font"]), font.ChildElements()
	slices.SortStableFunc(children, func(a, b *etree.Element) int { return slices.Index(order, a.Tag) - slices.Index(order, b.Tag) })
	for _, e := range children {
		font.AddChild(e) // which moves it to the end
	}
}

// formatID returns the id of a number format, which it adds if need be.
func (b *Book) formatID(code string) int {
	if id, builtIn := map[string]int{"": 0, "@": 49}[code]; builtIn {
		return id
	}
	list := b.styleList("numFmts")
	for _, format := range list.ChildElements() {
		if attr(format, "formatCode") == code {
			return intAttr(format, "numFmtId")
		}
	}
	id := 164 // the first that is not built in
	for _, format := range list.Parent().FindElements(".//numFmt") {
		id = max(id, intAttr(format, "numFmtId")+1)
	}
	add(list, "numFmt", "numFmtId", id, "formatCode", code)
	set(list, "count", len(list.ChildElements()))
	return id
}

func (b *Book) fillID(color string) int {
	if color == "" {
		return 0
	}
	fill := etree.NewElement("fill")
	add(add(fill, "patternFill", "patternType", "solid"), "fgColor", "rgb", "FF"+color)
	return b.addEntry("fills", fill)
}

func (b *Book) fontID(s Style) int {
	font := etree.NewElement("font")
	if s.Bold {
		add(font, "b")
	}
	add(font, "sz", "val", s.size())
	add(font, "color", "rgb", "FF"+cmp.Or(s.Color, "000000"))
	add(font, "name", "val", "Calibri")
	return b.addEntry("fonts", font)
}

func (b *Book) borderID(s Style) int {
	border := etree.NewElement("border")
	addEdge := func(edge, weight, color string) {
		if color != "" {
			add(add(border, edge, "style", weight), "color", "rgb", "FF"+color)
		}
	}
	addEdge("left", "thick", s.Sides)
	addEdge("right", "thick", s.Sides)
	addEdge("top", "thin", s.Above)
	addEdge("bottom", "thin", s.Below)
	return b.addEntry("borders", border)
}

// styleID returns the number by which cells name a style.
func (b *Book) styleID(s Style) int {
	if id, found := b.styles[s]; found || s == (Style{}) {
		return id
	}
	format := set(etree.NewElement("xf"), "numFmtId", b.formatID(s.Format), "fontId", b.fontID(s), "fillId", b.fillID(s.Fill),
		"borderId", b.borderID(s), "xfId", 0, "quotePrefix", flag(s.Literal),
		"applyNumberFormat", 1, "applyFont", 1, "applyFill", 1, "applyBorder", 1, "applyAlignment", 1)
	add(format, "alignment", "horizontal", s.Align, "indent", s.Indent, "vertical", "center", "wrapText", flag(s.Wrap), "shrinkToFit", flag(s.Shrink))
	b.styles[s] = b.addEntry("cellXfs", format)
	return b.styles[s]
}

// flag is the value of an attribute that is left out unless it is true.
func flag(on bool) string {
	if on {
		return "1"
	}
	return ""
}

// highlighted returns a style like the given one, but black on a colour.
func (b *Book) highlighted(id int, color string) int {
	format := b.entry("cellXfs", "xf", id)
	font := b.entry("fonts", "font", intAttr(format, "fontId"))
	remove(font.SelectElement("color"))
	add(font, "color", "rgb", "FF000000")
	set(format, "fontId", b.addEntry("fonts", font), "fillId", b.fillID(color), "applyFont", 1, "applyFill", 1)
	return b.addEntry("cellXfs", format)
}
