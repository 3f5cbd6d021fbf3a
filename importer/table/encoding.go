package table

import (
	"errors"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/capplan/capplan/solver/list"
)

const saveAsUTF8 = "save it again as CSV UTF-8"

// windowsNames are the numbers of Windows code pages that the web's names lack.
var windowsNames = map[string]string{"932": "shift_jis", "936": "gbk", "949": "euc-kr", "950": "big5", "874": "windows-874", "65001": "utf-8"}

// ParseEncoding returns the standard name of an encoding that is given by a name
// such as windows-1251, cp949 or latin2, or by the number of its code page.
func ParseEncoding(name string) (string, error) {
	name = strings.ToLower(Trim(name))
	number := strings.TrimLeft(name, "abcdefghijklmnopqrstuvwxyz-")
	for _, spelling := range []string{name, windowsNames[number], "cp" + number, strings.ReplaceAll(name, "-", "")} {
		if found, err := htmlindex.Get(spelling); err == nil && found != encoding.Replacement {
			return htmlindex.Name(found)
		}
	}
	return "", errors.New("give an encoding such as windows-1250, windows-1251, cp949, gbk, big5 or shift_jis")
}

// EncodingError is the error of a CSV file that does not show which encoding it
// is in. Set Book.Encoding to one of the Readings' encodings, and read it again.
type EncodingError struct{ Readings []Reading }

// Reading is how a file's first words outside ASCII read in one encoding.
type Reading struct{ Encoding, Language, Text string }

func (e *EncodingError) Error() string {
	readings := list.Map(e.Readings, func(r Reading) string { return `"` + r.Text + `" in ` + r.Encoding })
	return "its encoding is not clear: it reads " + strings.Join(readings, ", ")
}

// decode returns the text of a CSV file as UTF-8.
func (b *Book) decode(raw string) (text string, err error) {
	text, marked := strings.CutPrefix(raw, "\ufeff")
	switch order, isUTF16 := utf16Order(raw); {
	case isUTF16 && len(raw)%2 != 0:
		return "", errors.New("the file is cut short in the middle of a character; get a fresh copy")
	case isUTF16:
		text, err = transcode(raw, unicode.UTF16(order, unicode.UseBOM), "UTF-16")
	case strings.Contains(text, "\x00"), utf8.ValidString(text):
	case marked:
		return "", errors.New("the file is marked as UTF-8 but has text in another encoding; " + saveAsUTF8)
	default:
		text, err = b.decodeCodePage(raw)
	}
	if strings.Contains(text, "\x00") {
		return "", errors.New("it is not a text file or a workbook, or it is damaged; " + saveAsUTF8)
	}
	return text, err
}

func (b *Book) decodeCodePage(raw string) (string, error) {
	name, err := ParseEncoding(b.Encoding)
	if b.Encoding == "" {
		name, err = b.detectEncoding(raw)
	}
	if err != nil {
		return "", err
	}
	from, _ := htmlindex.Get(name) // The name is one of its own.
	return transcode(raw, from, name)
}

func transcode(raw string, from encoding.Encoding, name string) (string, error) {
	var text strings.Builder
	text.Grow(len(raw))
	n, err := io.Copy(&text, io.LimitReader(transform.NewReader(strings.NewReader(raw), from.NewDecoder()), MaxFileBytes+1))
	switch {
	case n > MaxFileBytes:
		return "", tooLarge("the CSV text is over", MaxFileBytes>>20, "MB")
	case err != nil || strings.ContainsRune(text.String(), utf8.RuneError):
		return "", errors.New("some of its text is not in the encoding " + name + "; " + saveAsUTF8)
	default:
		return text.String(), nil
	}
}

// utf16Order finds UTF-16 by its mark, or by the zero half of its ASCII characters.
func utf16Order(raw string) (unicode.Endianness, bool) {
	var zeros [2]int
	sample := min(len(raw), 1024)
	for i := range sample {
		if raw[i] == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case strings.HasPrefix(raw, "\xff\xfe"):
		return unicode.LittleEndian, true
	case strings.HasPrefix(raw, "\xfe\xff"), zeros[0] > sample/8 && zeros[0] > 4*zeros[1]:
		return unicode.BigEndian, true
	default:
		return unicode.LittleEndian, zeros[1] > sample/8 && zeros[1] > 4*zeros[0]
	}
}
