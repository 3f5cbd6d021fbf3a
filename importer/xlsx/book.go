// Package xlsx writes workbooks, and edits other people's without harming them.
// It knows nothing of planning.
//
// A workbook is a zip file of XML parts. A Book rewrites only the parts that an
// edit must change, and copies the others byte for byte, so whatever it does not
// understand is kept. A new workbook is an empty one to which sheets are added.
//
// It is the one writer of this module, and is exported only because both the
// importer and the reports use it.
//
// Edits return no errors. The first one is kept, and Err and Write report it.
package xlsx

import (
	"bytes"
	_ "embed"
	"errors"
	"fmt"
	"io"
	"path"
	"regexp"
	"slices"
	"strings"
	"time"
	"unicode"
	"unicode/utf16"

	"github.com/beevik/etree"

	"github.com/capplan/capplan/importer/table"
)

// author signs new workbooks and notes.
const author = "capplan"

// Book is a workbook in memory.
type Book struct {
	archive
	main   string // the part that lists the sheets
	styles map[Style]int
	added  map[string]int // the place of each entry added to the styles part, by its XML

	sharedStrings *etree.Element // nil unless ShareStrings was called
	stringIDs     map[string]int
}

func newBook() *Book {
	return &Book{archive: archive{byName: map[string]*part{}}, styles: map[Style]int{}, added: map[string]int{}, stringIDs: map[string]int{}}
}

// theme is the plainest that is valid. Some programs read no colours without one.
//
//go:embed theme.xml
var theme []byte

// New returns a workbook without sheets.
func New() *Book {
	b := newBook()
	b.put(contentTypes, []byte(declaration+`<Types xmlns="`+packageSpace+`/content-types">`+
		`<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>`+
		`<Default Extension="xml" ContentType="application/xml"/></Types>`))
	b.main = b.create("xl/workbook.xml", typePrefix+"sheet.main+xml", emptyPart("workbook"))
	b.addLink("", "officeDocument", b.main)
	b.addLink(b.main, "theme", b.create("xl/theme/theme1.xml", "application/vnd.openxmlformats-officedocument.theme+xml", theme))
	child(child(b.root(b.main), "bookViews"), "workbookView")
	return b
}

const blankProperties = declaration + `<coreProperties xmlns="` + packageSpace + `/metadata/core-properties" xmlns:dc="http://purl.org/dc/elements/1.1/"` +
	` xmlns:dcterms="http://purl.org/dc/terms/" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"/>`

// SetProperties gives a new workbook the title and the date that a file manager shows.
func (b *Book) SetProperties(title string, created time.Time) {
	name := b.create("docProps/core.xml", "application/vnd.openxmlformats-package.core-properties+xml", []byte(blankProperties))
	// This is the one kind of link that belongs to the package format, and not to Office.
	set(b.linkTo("", b.addLink("", "", name)).Element, "Type", packageSpace+"/relationships/metadata/core-properties")
	properties := b.root(name)
	properties.CreateElement("dc:title").SetText(title)
	properties.CreateElement("dc:creator").SetText(author)
	for _, tag := range []string{"dcterms:created", "dcterms:modified"} {
		set(properties.CreateElement(tag), "xsi:type", "dcterms:W3CDTF").SetText(created.UTC().Format(time.RFC3339))
	}
}

// CountDatesFrom1904 makes a new workbook count days as early versions of Excel for the Mac did.
func (b *Book) CountDatesFrom1904() { set(child(b.root(b.main), "workbookPr"), "date1904", 1) }

// Open opens the content of a workbook file, which the Book goes on using. What
// is written is always an ordinary .xlsx file: without macros or a signature,
// and not Strict.
func Open(file []byte) (*Book, error) {
	b := newBook()
	if err := b.open(file); err != nil {
		return nil, err
	}
	if bytes.Contains(b.read(linksPart("")), []byte(strictSpace)) {
		b.makeTransitional()
	}
	b.main = b.linkTo("", "officeDocument").target
	b.root(b.main).RemoveAttr("conformance")
	if attr(b.override(b.main), "ContentType") != typePrefix+"sheet.main+xml" {
		b.setType(b.main, typePrefix+"sheet.main+xml")
	}
	b.unlink(b.linkTo(b.main, "vbaProject"), b.linkTo("", "origin"))
	if b.linkTo(b.main, "xlMacrosheet").target != "" || b.linkTo(b.main, "xlIntlMacrosheet").target != "" {
		b.check(errors.New("it has a sheet of Excel 4 macros"))
	}
	return b, b.err
}

const strictSpace = "http://purl.oclc.org/ooxml/"

var strictName = regexp.MustCompile(`=\s*["']` + regexp.QuoteMeta(strictSpace) + `\w+/[\w/]+`)

// makeTransitional turns Strict OOXML into the usual kind, which alone has notes.
// That allows all that Strict does, so only the namespaces have to change.
func (b *Book) makeTransitional() {
	hyphenate := strings.NewReplacer("extendedProperties", "extended-properties", "customProperties", "custom-properties")
	for _, p := range b.parts {
		if extension := path.Ext(p.name); extension != ".xml" && extension != ".rels" && extension != ".vml" {
			continue
		}
		b.put(p.name, strictName.ReplaceAllFunc(b.read(p.name), func(match []byte) []byte {
			start, name, _ := strings.Cut(string(match), strictSpace)
			return []byte(start + "http://schemas.openxmlformats.org/" + strings.Replace(hyphenate.Replace(name), "/", "/2006/", 1))
		}))
	}
}

// Err returns the first error of the edits so far.
func (b *Book) Err() error { return b.err }

// Write writes the workbook. It writes nothing if an edit has failed.
func (b *Book) Write(w io.Writer) error {
	err := b.err
	if err == nil {
		err = b.write(w)
	}
	if err != nil {
		return fmt.Errorf("writing the workbook: %w", err)
	}
	return nil
}

// IsSheetName reports whether Excel allows a sheet to have the name.
func IsSheetName(name string) bool {
	const longest = 31
	return name != "" && len(utf16.Encode([]rune(name))) <= longest && name == strings.Trim(strings.ToValidUTF8(name, ""), "'") &&
		!strings.ContainsAny(name, `:\/?*[]`) && !strings.ContainsFunc(name, unicode.IsControl) && !strings.EqualFold(name, "History")
}

// Reference returns the way in which a formula names cells of a sheet.
func Reference(sheet, cells string) string {
	return "'" + strings.ReplaceAll(sheet, "'", "''") + "'!" + cells
}

// Range returns the absolute address of a rectangle of cells, such as $A$1:$C$9, or of a single one.
func Range(left, top, right, bottom int) string {
	first := fmt.Sprintf("$%s$%d", table.ColumnName(left), top)
	if left == right && top == bottom {
		return first
	}
	return fmt.Sprintf("%s:$%s$%d", first, table.ColumnName(right), bottom)
}

func (b *Book) tabs() []*etree.Element {
	return child(b.root(b.main), "sheets").SelectElements("sheet")
}

// index returns the place of a sheet among the tabs, or -1.
func (b *Book) index(sheet string) int {
	return slices.IndexFunc(b.tabs(), func(tab *etree.Element) bool { return strings.EqualFold(attr(tab, "name"), sheet) })
}

// Has reports whether there is a sheet of the name, in any case of letters.
func (b *Book) Has(sheet string) bool { return b.index(sheet) >= 0 }

// sheetLink returns the link to the part of a sheet. It is blank if there is none.
func (b *Book) sheetLink(sheet string) link {
	if !b.Has(sheet) {
		return link{}
	}
	return b.linkTo(b.main, attr(b.tabs()[b.index(sheet)], "id"))
}

// putSheet makes a new part the sheet of a name. A sheet that has the name gives
// up its place to it, and otherwise it comes last.
func (b *Book) putSheet(name string, content []byte) (partName string) {
	if b.Has(name) {
		b.empty(name)
	} else {
		id := 1
		for _, tab := range b.tabs() {
			id = max(id, intAttr(tab, "sheetId")+1)
		}
		add(child(b.root(b.main), "sheets"), "sheet", "name", name, "sheetId", id)
	}
	tab := b.tabs()[b.index(name)]
	tab.RemoveAttr("state")
	partName = b.create("xl/worksheets/sheet1.xml", typePrefix+"worksheet+xml", content)
	setLink(b.root(b.main), tab, b.addLink(b.main, "worksheet", partName))
	return partName
}

// empty drops all that belongs to a sheet but its tab. The chain of calculation
// goes too, since it may list the sheet's cells; Excel makes a new one.
func (b *Book) empty(sheet string) {
	for _, l := range b.links(b.sheetLink(sheet).target) {
		if (l.kind == "table" || l.kind == "pivotTable") && b.hasSlicers() {
			b.check(fmt.Errorf("a slicer may depend on the sheet %s", sheet))
		}
	}
	b.unlink(b.sheetLink(sheet), b.linkTo(b.main, "calcChain"))
	for _, name := range b.names() {
		if attr(name, "localSheetId") == fmt.Sprint(b.index(sheet)) {
			remove(name)
		}
	}
	if len(b.names()) == 0 {
		remove(b.root(b.main).SelectElement("definedNames"))
	}
}

func (b *Book) hasSlicers() bool {
	return b.linkTo(b.main, "slicerCache").target != "" || b.linkTo(b.main, "timelineCache").target != ""
}

// Remove removes a sheet, if there is one of the name. Call Detach first.
func (b *Book) Remove(sheet string) {
	index := b.index(sheet)
	if index < 0 {
		return
	}
	b.empty(sheet)
	remove(b.tabs()[index])
	for _, e := range slices.Concat(b.names(), b.views()) {
		for _, place := range []string{"localSheetId", "activeTab", "firstSheet"} {
			if n := intAttr(e, place); n >= max(index, 1) {
				set(e, place, n-1)
			}
		}
	}
}

func (b *Book) names() []*etree.Element {
	return b.root(b.main).FindElements("definedNames/definedName")
}

func (b *Book) views() []*etree.Element { return b.root(b.main).FindElements("bookViews/workbookView") }

// define gives a sheet a name of its own, such as that of its print titles.
func (b *Book) define(sheet, name, formula string) *etree.Element {
	e := add(child(b.root(b.main), "definedNames"), "definedName", "name", name, "localSheetId", b.index(sheet))
	e.SetText(formula)
	return e
}

var selectedTab = regexp.MustCompile(`tabSelected\s*=\s*["'](?:1|true)`)

// Show makes the workbook open on a sheet. No other stays selected, or Excel
// would copy to it whatever is typed on this one.
func (b *Book) Show(sheet string) {
	for _, tab := range b.tabs() {
		name := b.linkTo(b.main, attr(tab, "id")).target
		if b.part(name) == nil {
			continue
		}
		const beforeCells = 16 << 10 // the views of a sheet come first
		if selectedTab.Match(b.readStart(name, beforeCells)) {
			for _, view := range b.root(name).FindElements("sheetViews/sheetView") {
				view.RemoveAttr("tabSelected")
			}
		}
	}
	child(child(b.root(b.main), "bookViews"), "workbookView")
	for _, view := range b.views() {
		set(view, "activeTab", b.index(sheet))
	}
	set(sheetView(b.root(b.sheetLink(sheet).target)), "tabSelected", 1)
}
