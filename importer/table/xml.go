package table

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"html"
	"io"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf16"
)

// scanner walks the tags of an XML part without allocating. encoding/xml is
// about ten times slower, which a sheet formatted down to its last row shows.
type scanner struct {
	in  *bufio.Reader
	err error

	name    []byte // of the current tag, without a prefix
	attrs   []byte
	opens   bool // <a> or <a/>
	closes  bool // </a> or <a/>
	depth   int
	started bool

	collect bool // append character data to text
	text    []byte
	spill   []byte
}

// maxTagBytes leaves room for a validation rule that lists thousands of ranges.
const maxTagBytes = 4 << 20

func newScanner(r io.Reader) *scanner { return &scanner{in: bufio.NewReaderSize(r, 64<<10)} }

// fail stops the scanner with an error, unless that is nil or it has stopped already.
func (s *scanner) fail(err error) { s.err = cmp.Or(s.err, err) }

// next moves to the next tag. At the end, err is nil only if the part is whole.
func (s *scanner) next() bool {
	for s.err == nil && s.skipText() {
		tag := s.readTag()
		switch {
		case s.err != nil:
		case len(tag) == 0:
			s.err = errors.New("empty XML tag")
		case bytes.HasPrefix(tag, []byte("![CDATA[")):
			s.keep(bytes.ReplaceAll(tag[len("![CDATA["):len(tag)-len("]]")], []byte("&"), []byte("&amp;")))
		case tag[0] != '?' && tag[0] != '!':
			s.enter(tag)
			return true
		}
	}
	return false
}

func (s *scanner) enter(tag []byte) {
	s.opens = tag[0] != '/'
	s.closes = !s.opens || tag[len(tag)-1] == '/'
	switch {
	case !s.opens:
		tag = tag[1:]
		s.depth--
	case s.closes:
		tag = tag[:len(tag)-1]
	default:
		s.depth++
	}
	start, end := 0, 0
	for ; end < len(tag) && tag[end] > ' '; end++ {
		if tag[end] == ':' {
			start = end + 1
		}
	}
	s.name, s.attrs, s.started = tag[start:end], tag[end:], true
}

// skipText reads up to the next tag, and reports whether there is one.
func (s *scanner) skipText() bool {
	for s.err == nil {
		data, err := s.in.ReadSlice('<')
		switch {
		case err == nil:
			s.keep(data[:len(data)-1])
			return true
		case errors.Is(err, bufio.ErrBufferFull):
			s.keep(data)
		case !errors.Is(err, io.EOF):
			s.err = err
		case s.depth != 0 || !s.started:
			s.err = io.ErrUnexpectedEOF
		default:
			return false
		}
	}
	return false
}

func (s *scanner) keep(data []byte) {
	if !s.collect {
		return
	}
	// A character reference takes up to four times the bytes of its character.
	if s.text = append(s.text, data...); len(s.text) > 4*MaxCellBytes {
		s.err = tooLarge("a cell is over", MaxCellBytes>>10, "kB")
	}
}

// readTag returns what stands between < and the > that really ends the tag.
func (s *scanner) readTag() []byte {
	tag, err := s.in.ReadSlice('>')
	if err == nil && tagIsWhole(tag) {
		return tag[:len(tag)-1]
	}
	s.spill = append(s.spill[:0], tag...)
	const mostPieces = 256 // each one rescans the tag
	for range mostPieces {
		if err != nil && !errors.Is(err, bufio.ErrBufferFull) || len(s.spill) > maxTagBytes {
			break
		}
		tag, err = s.in.ReadSlice('>')
		if s.spill = append(s.spill, tag...); err == nil && tagIsWhole(s.spill) {
			return s.spill[:len(s.spill)-1]
		}
	}
	if s.err = err; err == nil || errors.Is(err, io.EOF) || errors.Is(err, bufio.ErrBufferFull) {
		s.err = errors.New("an XML tag does not end")
	}
	return nil
}

func tagIsWhole(tag []byte) bool {
	switch {
	case tag[0] != '!':
	case bytes.HasPrefix(tag, []byte("!--")):
		return bytes.HasSuffix(tag, []byte("-->"))
	case bytes.HasPrefix(tag, []byte("![CDATA[")):
		return bytes.HasSuffix(tag, []byte("]]>"))
	}
	var quote byte
	for _, c := range tag {
		if c == quote {
			quote = 0
		} else if quote == 0 && (c == '"' || c == '\'') {
			quote = c
		}
	}
	return quote == 0
}

// cutAttr splits off the first attribute. Its name is nil when none is left.
func cutAttr(attrs []byte) (name, value, rest []byte) {
	start, i := 0, 0
	for ; i < len(attrs) && attrs[i] != '='; i++ {
		if attrs[i] == ':' || attrs[i] <= ' ' && i == start {
			start = i + 1
		}
	}
	name = attrs[start:i]
	for len(name) > 0 && name[len(name)-1] <= ' ' {
		name = name[:len(name)-1]
	}
	for i < len(attrs) && attrs[i] != '"' && attrs[i] != '\'' {
		i++
	}
	for end := i + 1; end < len(attrs); end++ {
		if attrs[end] == attrs[i] {
			return name, attrs[i+1 : end], attrs[end+1:]
		}
	}
	return nil, nil, nil
}

func (s *scanner) attr(want string) string {
	for name, value, rest := cutAttr(s.attrs); name != nil; name, value, rest = cutAttr(rest) {
		if string(name) == want {
			return unescape(value)
		}
	}
	return ""
}

func (s *scanner) intAttr(name string) int {
	n, _ := strconv.Atoi(s.attr(name)) // absent means 0
	return n
}

func isTrue[T string | []byte](value T) bool { return string(value) == "1" || string(value) == "true" }

func (s *scanner) at(name string) bool { return s.opens && string(s.name) == name }

// inside returns a function that moves to each tag within the current element.
func (s *scanner) inside() func() bool {
	depth, empty := s.depth, s.closes
	return func() bool { return !empty && s.next() && s.depth >= depth }
}

// appendContent adds the current element's character data to text.
func (s *scanner) appendContent() {
	s.collect = true
	s.skip()
	s.collect = false
}

// content returns the current element's character data, until the next call.
func (s *scanner) content() []byte {
	s.text = s.text[:0]
	s.appendContent()
	return s.text
}

// richText returns the text of a string element: its runs without their
// phonetic guides, which Japanese Excel stores beside all that is typed.
func (s *scanner) richText() string {
	s.text = s.text[:0]
	for next := s.inside(); next(); {
		if s.at("t") {
			s.appendContent()
		} else if s.at("rPh") {
			s.skip()
		}
	}
	return unescape(s.text)
}

// escapedRun matches the form in which workbooks keep what XML cannot hold.
var escapedRun = regexp.MustCompile(`(?:_x[0-9A-Fa-f]{4}_)+`)

func unescape(raw []byte) string {
	text := strings.ToValidUTF8(string(raw), "\uFFFD")
	text = html.UnescapeString(strings.ReplaceAll(text, "\r\n", "\n"))
	if !strings.Contains(text, "_x") {
		return text
	}
	return escapedRun.ReplaceAllStringFunc(text, func(run string) string {
		var units []uint16
		for ; run != ""; run = run[len("_x0000_"):] {
			unit, _ := strconv.ParseUint(run[2:6], 16, 16) // the pattern has checked it
			units = append(units, uint16(unit))
		}
		return string(utf16.Decode(units))
	})
}

// skip passes over the rest of the element that has just opened.
func (s *scanner) skip() {
	for next, more := s.inside(), true; more; {
		more = next()
	}
}
