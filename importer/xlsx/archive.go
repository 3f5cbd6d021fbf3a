package xlsx

import (
	"archive/zip"
	"bytes"
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"math"
	"net/url"
	"path"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/beevik/etree"

	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/list"
)

const contentTypes = "[Content_Types].xml"

// archive is the zip file of a workbook: its parts, their types, and the links
// between them. It keeps the first error that it meets.
type archive struct {
	parts  []*part
	byName map[string]*part // in lower case, since case does not count
	err    error
}

// part is a file in the archive. It is read only when it is needed, and parsed
// only when it may change.
type part struct {
	name    string
	stored  *zip.File // nil once the content has been set
	content []byte

	tree   *etree.Document
	rows   []byte // the XML of a worksheet's rows, which the tree leaves out
	parsed string // the digest of the tree and the rows as they were parsed
}

func (a *archive) check(err error) { a.err = cmp.Or(a.err, err) }

func (a *archive) part(name string) *part { return a.byName[strings.ToLower(name)] }

// put sets the content of a part, which may be new.
func (a *archive) put(name string, content []byte) *part {
	p := a.part(name)
	if p == nil {
		p = &part{name: name}
		a.parts = append(a.parts, p)
		a.byName[strings.ToLower(name)] = p
	}
	*p = part{name: p.name, content: content}
	return p
}

var numberedName = regexp.MustCompile(`\d*(\.\w+)$`)

// create adds a part under a name like the given one that no other part has.
func (a *archive) create(like, contentType string, content []byte) string {
	name := like
	for n := 1; a.part(name) != nil; n++ {
		name = numberedName.ReplaceAllString(like, fmt.Sprint(n, "$1"))
	}
	a.put(name, content)
	a.setType(name, contentType)
	return name
}

// override returns the element that states the type of a part, or nil.
func (a *archive) override(name string) *etree.Element {
	overrides := a.root(contentTypes).SelectElements("Override")
	return list.Find(overrides, func(e *etree.Element) bool { return strings.EqualFold(attr(e, "PartName"), "/"+name) })
}

func (a *archive) setType(name, contentType string) {
	remove(a.override(name))
	add(a.root(contentTypes), "Override", "PartName", "/"+name, "ContentType", contentType)
}

// read returns the present content of a part.
func (a *archive) read(name string) []byte { return a.readStart(name, math.MaxInt64) }

// readStart returns no more than the first bytes of a part.
func (a *archive) readStart(name string, most int64) []byte {
	p := a.part(name)
	if p == nil {
		a.check(fmt.Errorf("its part %q is missing", name))
		return nil
	}
	in, size := p.edited()
	if p.tree == nil && p.stored != nil {
		stored, err := p.stored.Open()
		if err != nil {
			a.check(err)
			return nil
		}
		defer stored.Close()
		in, size = stored, int64(min(p.stored.UncompressedSize64, table.MaxUnzippedBytes))
	}
	content := bytes.NewBuffer(make([]byte, 0, min(size, most)+bytes.MinRead))
	_, err := content.ReadFrom(io.LimitReader(in, most))
	a.check(err)
	return content.Bytes()
}

// rowsMark stands for the rows in the tree of a worksheet.
const rowsMark = "<!--rows-->"

var rowsStart = regexp.MustCompile(`<((?:\w+:)?sheetData)\s*>`)

// root returns the top element of a part, to read or to change. After an error
// it is an empty element, so that callers need not check each step.
func (a *archive) root(name string) *etree.Element {
	p := a.part(name)
	if p != nil && p.tree != nil {
		return p.tree.Root()
	}
	content := a.read(name)
	var rows []byte
	if at := rowsStart.FindSubmatchIndex(content); at != nil {
		end := max(at[1], bytes.LastIndex(content, fmt.Appendf(nil, "</%s", content[at[2]:at[3]])))
		rows = content[at[1]:end]
		content = bytes.Join([][]byte{content[:at[1]], content[end:]}, []byte(rowsMark))
	}
	tree, err := parse(content)
	if err != nil {
		a.check(fmt.Errorf("its part %q: %w", name, err))
		return etree.NewElement("missing")
	}
	p.tree, p.rows = tree, rows
	p.parsed = p.digest()
	return tree.Root()
}

// edited returns the content of a part that has been set or parsed. The rows can
// take a hundred megabytes, so they are not copied.
func (p *part) edited() (content io.Reader, size int64) {
	if p.tree == nil {
		return bytes.NewReader(p.content), int64(len(p.content))
	}
	before, after, _ := bytes.Cut(serialize(p.tree), []byte(rowsMark))
	return io.MultiReader(bytes.NewReader(before), bytes.NewReader(p.rows), bytes.NewReader(after)), int64(len(before) + len(p.rows) + len(after))
}

func (p *part) digest() string {
	content, _ := p.edited()
	digest := sha256.New()
	_, _ = io.Copy(digest, content) // neither can fail
	return string(digest.Sum(nil))
}

// link is a relationship from one part to another.
type link struct {
	*etree.Element
	kind   string // the last word of its type, such as "worksheet"
	target string
}

func linksPart(from string) string {
	folder, file := path.Split(from)
	return folder + "_rels/" + file + ".rels"
}

// links returns the links from a part to others. Those of the archive as a
// whole are from "".
func (a *archive) links(from string) []link {
	if a.part(linksPart(from)) == nil {
		return nil
	}
	var links []link
	for _, e := range a.root(linksPart(from)).SelectElements("Relationship") {
		target, absolute := strings.CutPrefix(attr(e, "Target"), "/")
		if !absolute {
			target = path.Join(path.Dir(from), target)
		}
		if plain, err := url.PathUnescape(target); err == nil && a.part(target) == nil {
			target = plain
		}
		if attr(e, "TargetMode") != "External" {
			links = append(links, link{e, path.Base(attr(e, "Type")), target})
		}
	}
	return links
}

// linkTo returns the link from a part that has the given kind or id. Its target
// is blank if there is none.
func (a *archive) linkTo(from, kindOrID string) link {
	return list.Find(a.links(from), func(l link) bool { return l.kind == kindOrID || attr(l.Element, "Id") == kindOrID })
}

// addLink links one part to another, and returns the id of the link.
func (a *archive) addLink(from, kind, target string) string {
	if a.part(linksPart(from)) == nil {
		a.put(linksPart(from), []byte(declaration+`<Relationships xmlns="`+packageSpace+`/relationships"/>`))
	}
	list := a.root(linksPart(from))
	id := "rId1"
	for n := 2; list.FindElement("*[@Id='"+id+"']") != nil; n++ {
		id = fmt.Sprint("rId", n)
	}
	add(list, "Relationship", "Id", id, "Type", linkSpace+"/"+kind, "Target", relative(from, target))
	return id
}

func relative(from, target string) string {
	name, _ := filepath.Rel("/"+path.Dir(from), "/"+target) // two absolute paths always have one
	return filepath.ToSlash(name)
}

// reach adds to found every part that the links from one lead to.
func (a *archive) reach(from string, found map[*part]bool) map[*part]bool {
	for _, l := range a.links(from) {
		if p := a.part(l.target); p != nil && !found[p] {
			found[p] = true
			a.reach(p.name, found)
		}
	}
	return found
}

// unlink removes links, and with them the parts that nothing else leads to.
func (a *archive) unlink(links ...link) {
	before := a.reach("", map[*part]bool{})
	for _, l := range links {
		remove(l.Element)
	}
	after := a.reach("", map[*part]bool{})
	for p := range before {
		if !after[p] {
			remove(a.override(p.name))
			delete(a.byName, strings.ToLower(p.name))
			delete(a.byName, strings.ToLower(linksPart(p.name)))
		}
	}
}

func (a *archive) open(file []byte) error {
	in, err := zip.NewReader(bytes.NewReader(file), int64(len(file)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return err
	}
	for _, stored := range in.File {
		if name := strings.TrimPrefix(strings.ReplaceAll(stored.Name, `\`, "/"), "/"); !strings.HasSuffix(name, "/") {
			a.put(name, nil).stored = stored
		}
	}
	return nil
}

func (a *archive) write(w io.Writer) error {
	out := zip.NewWriter(w)
	for _, p := range a.parts {
		if a.part(p.name) != p {
			continue
		}
		if err := p.write(out); err != nil {
			return err
		}
	}
	return out.Close()
}

// write copies a part that has not changed byte for byte, but not the extra
// fields of its entry, which were about the archive that it came from.
func (p *part) write(out *zip.Writer) error {
	if p.stored != nil && (p.tree == nil || p.digest() == p.parsed) {
		stored := *p.stored
		stored.Name, stored.Extra = p.name, nil
		return out.Copy(&stored)
	}
	entry, err := out.Create(p.name)
	if err == nil {
		content, _ := p.edited()
		_, err = io.Copy(entry, content)
	}
	return err
}
