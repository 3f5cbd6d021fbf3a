package table

import (
	"archive/zip"
	"cmp"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/richardlehane/mscfb"
)

// workbook is what the sheets of an .xlsx file share.
type workbook struct {
	parts   map[string]*zip.File // by lower-case path
	strings []string
	styles  []style
	names   map[definedName]string

	// recalculate is set by programs that write formulas without working them
	// out, and some of those save 0 in place of each result.
	recalculate bool

	freshText int // bytes of cell text allocated and not yet counted
}

// definedName is a lower-case name, and the sheet it is local to, if any.
type definedName struct{ sheet, name string }

// maxListed bounds the sheets, styles, names and the like in a workbook.
const maxListed = 1 << 18

func isEncrypted(file io.ReaderAt) bool {
	container, err := mscfb.New(file)
	return err == nil && slices.ContainsFunc(container.File, func(entry *mscfb.File) bool { return entry.Name == "EncryptedPackage" })
}

func (b *Book) openWorkbook(size int64) error {
	archive, err := zip.NewReader(b.file, size)
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return damaged(err)
	}
	w := &workbook{parts: map[string]*zip.File{}, names: map[definedName]string{}}
	for _, part := range archive.File {
		// archive/zip refuses to unpack more than a part declares.
		b.UnzippedBytes += int64(min(part.UncompressedSize64, MaxUnzippedBytes+1))
		w.parts[strings.ToLower(strings.TrimPrefix(strings.ReplaceAll(part.Name, `\`, "/"), "/"))] = part
	}
	switch {
	case b.UnzippedBytes > MaxUnzippedBytes:
		return tooLarge("unzipped, the workbook is over", MaxUnzippedBytes>>20, "MB")
	case w.parts["content.xml"] != nil:
		return errors.New("it is an OpenDocument file (.ods); " + saveAsXLSX)
	case w.parts["xl/workbook.bin"] != nil:
		return errors.New("it is a binary workbook (.xlsb); " + saveAsXLSX)
	case w.parts["_rels/.rels"] == nil || w.parts["word/document.xml"] != nil || w.parts["ppt/presentation.xml"] != nil:
		return errors.New("it is a zip archive or another kind of document, not an Excel workbook; unpack it, or save the tables as .xlsx")
	}
	b.workbook, b.HasMacros = w, w.parts["xl/vbaproject.bin"] != nil
	return damaged(b.readStructure())
}

// walk calls visit at each tag of a part, until the part ends or the scanner fails.
func (w *workbook) walk(name string, visit func(*scanner)) error {
	part := w.parts[strings.ToLower(name)]
	if part == nil {
		return fmt.Errorf("its part %q is missing", name)
	}
	in, err := part.Open()
	if err != nil {
		return err
	}
	defer in.Close()
	s := newScanner(in)
	for s.next() {
		visit(s)
	}
	return s.err
}

// walkList is walk for the small parts, which cannot honestly be long.
func (w *workbook) walkList(name string, visit func(*scanner)) error {
	const mostBytes = 64 << 20
	if part := w.parts[strings.ToLower(name)]; part != nil && part.UncompressedSize64 > mostBytes {
		return tooLarge("its styles or names are over", mostBytes>>20, "MB")
	}
	return w.walk(name, visit)
}

// links returns the parts that a part refers to, by id and by kind.
func (w *workbook) links(from string) (byID, byKind map[string]string, err error) {
	byID, byKind = map[string]string{}, map[string]string{}
	folder, file := path.Split(from)
	err = w.walkList(folder+"_rels/"+file+".rels", func(s *scanner) {
		if !s.at("Relationship") || len(byID) > maxListed {
			return
		}
		target, absolute := strings.CutPrefix(s.attr("Target"), "/")
		if !absolute {
			target = path.Join(folder, target)
		}
		byID[s.attr("Id")], byKind[path.Base(s.attr("Type"))] = target, target
	})
	return byID, byKind, err
}

func (b *Book) readStructure() error {
	w := b.workbook
	_, root, err := w.links("")
	if err != nil {
		return err
	}
	main := cmp.Or(root["officeDocument"], "xl/workbook.xml")
	byID, byKind, err := w.links(main)
	if err != nil {
		return err
	}
	if err := w.walkList(main, func(s *scanner) { b.readWorkbookTag(s, byID) }); err != nil {
		return err
	}
	const mostSheets = 10_000
	if len(b.sheets) > mostSheets {
		return tooLarge("the workbook is over", mostSheets, "sheets")
	}
	if part, found := byKind["styles"]; found {
		if err := w.readStyles(part); err != nil {
			return err
		}
	}
	if part, found := byKind["sharedStrings"]; found && w.parts[strings.ToLower(part)] != nil {
		return w.walk(part, b.readSharedString)
	}
	return nil
}

func (b *Book) readWorkbookTag(s *scanner, parts map[string]string) {
	switch w := b.workbook; {
	case s.at("workbookPr"):
		b.Date1904 = b.Date1904 || isTrue(s.attr("date1904"))
	case s.at("calcPr"):
		b.ManualCalc = s.attr("calcMode") == "manual"
		w.recalculate = isTrue(s.attr("fullCalcOnLoad"))
	case s.at("sheet") && len(b.sheets) < maxListed:
		hidden := strings.HasSuffix(strings.ToLower(s.attr("state")), "hidden")
		b.sheets = append(b.sheets, &sheetEntry{name: s.attr("name"), path: parts[s.attr("id")], hidden: hidden})
	case s.at("definedName") && len(w.names) < maxListed:
		name := definedName{name: strings.ToLower(s.attr("name"))}
		if i := s.intAttr("localSheetId"); s.attr("localSheetId") != "" && i >= 0 && i < len(b.sheets) {
			name.sheet = b.sheets[i].name
		}
		w.names[name] = unescape(s.content())
	}
}

func (b *Book) readSharedString(s *scanner) {
	const header = 16 // an empty string takes memory too
	if s.at("si") {
		text := s.richText()
		b.workbook.strings = append(b.workbook.strings, text)
		s.fail(b.held.spend(0, len(text)+header))
	}
}
