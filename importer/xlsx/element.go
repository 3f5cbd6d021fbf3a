package xlsx

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/beevik/etree"
)

const (
	declaration  = `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>` + "\n"
	packageSpace = "http://schemas.openxmlformats.org/package/2006"
	linkSpace    = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
	mainSpace    = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
	typePrefix   = "application/vnd.openxmlformats-officedocument.spreadsheetml."
)

// emptyPart returns a part that has nothing but its top element.
func emptyPart(tag string) []byte {
	return fmt.Appendf(nil, `%s<%s xmlns="%s"/>`, declaration, tag, mainSpace)
}

// childOrder is the order that ECMA-376 gives the children of an element, as far
// as the last that this package adds. Excel offers to repair a file that departs from it.
var childOrder = map[string]string{
	"workbook":   "fileVersion fileSharing workbookPr AlternateContent revisionPtr workbookProtection bookViews sheets functionGroups externalReferences definedNames",
	"styleSheet": "numFmts fonts fills borders cellStyleXfs cellXfs",
	"font":       "b i strike condense extend outline shadow u vertAlign sz color name family charset scheme",
	"comments":   "authors commentList",
	"sheetPr":    "tabColor outlinePr pageSetUpPr",
	"worksheet": "sheetPr dimension sheetViews sheetFormatPr cols sheetData sheetCalcPr sheetProtection protectedRanges scenarios " +
		"autoFilter sortState dataConsolidate customSheetViews mergeCells phoneticPr conditionalFormatting dataValidations hyperlinks " +
		"printOptions pageMargins pageSetup headerFooter rowBreaks colBreaks customProperties cellWatches ignoredErrors smartTags " +
		"drawing legacyDrawing",
}

func parse(content []byte) (*etree.Document, error) {
	const largest = 32 << 20 // a tree takes about twenty times as much memory
	if len(content) > largest {
		return nil, errors.New("it is too large to edit")
	}
	tree := etree.NewDocument()
	if err := tree.ReadFromBytes(content); err != nil {
		return nil, err
	}
	if tree.Root() == nil {
		return nil, errors.New("it is empty")
	}
	return tree, nil
}

// serialize returns the XML of an element or a document. The canonical settings
// keep line breaks in attributes and text as they were.
func serialize(tree *etree.Document) []byte {
	var content bytes.Buffer
	tree.WriteSettings = etree.WriteSettings{CanonicalAttrVal: true, CanonicalText: true}
	_, _ = tree.WriteTo(&content) // a buffer never fails
	return content.Bytes()
}

// add appends an element with the attributes, given as names and values, whose
// values are not blank. It takes the namespace prefix of its parent.
func add(parent *etree.Element, tag string, attributes ...any) *etree.Element {
	e := parent.CreateElement(tag)
	e.Space = parent.Space
	return set(e, attributes...)
}

func set(e *etree.Element, attributes ...any) *etree.Element {
	for pair := range slices.Chunk(attributes, 2) {
		if value := fmt.Sprint(pair[1]); value != "" {
			e.CreateAttr(fmt.Sprint(pair[0]), value)
		}
	}
	return e
}

// adopt appends a copy of an element from another tree.
func adopt(parent, e *etree.Element) {
	e = e.Copy()
	for _, inner := range append(e.FindElements(".//*"), e) {
		if inner.Space == "" {
			inner.Space = parent.Space
		}
	}
	parent.AddChild(e)
}

// child returns the child with a tag, which it first adds in its due place if
// there is none.
func child(parent *etree.Element, tag string) *etree.Element {
	if e := parent.SelectElement(tag); e != nil {
		return e
	}
	order := strings.Fields(childOrder[parent.Tag])
	earlier := order[:max(0, slices.Index(order, tag))]
	place := 0
	for _, sibling := range parent.ChildElements() {
		if slices.Contains(earlier, sibling.Tag) {
			place = sibling.Index() + 1
		}
	}
	e := add(parent, tag)
	parent.RemoveChild(e)
	parent.InsertChildAt(place, e)
	return e
}

// remove takes an element, which may be nil, out of its tree.
func remove(e *etree.Element) {
	if e != nil && e.Parent() != nil {
		e.Parent().RemoveChild(e)
	}
}

// attr returns an attribute of an element that may be nil, whatever its prefix.
func attr(e *etree.Element, name string) string {
	if e == nil {
		return ""
	}
	return e.SelectAttrValue(name, "")
}

func intAttr(e *etree.Element, name string) int {
	n, _ := strconv.Atoi(attr(e, name)) // absent means 0
	return n
}

// setLink makes an element of a part name one of that part's links.
func setLink(root, e *etree.Element, id string) {
	if old := e.SelectAttr("id"); old != nil {
		old.Value = id
		return
	}
	root.CreateAttr("xmlns:r", linkSpace)
	e.CreateAttr("r:id", id)
}

var unwritable = regexp.MustCompile(`[\x00-\x08\x0b-\x1f\x{FFFE}\x{FFFF}]|_x[0-9A-Fa-f]{4}`)

// encode writes each character that XML cannot hold in the form _x001B_, and so
// also the underscore of text that merely looks like that form.
func encode(text string) string {
	return unwritable.ReplaceAllStringFunc(text, func(match string) string {
		runes := []rune(match)
		return fmt.Sprintf("_x%04X_%s", runes[0], string(runes[1:]))
	})
}

func addText(parent *etree.Element, text string) {
	add(parent, "t", "xml:space", "preserve").SetText(encode(text))
}
