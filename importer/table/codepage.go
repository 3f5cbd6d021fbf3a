package table

import (
	"errors"
	"io"
	"os"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/htmlindex"

	"github.com/capplan/capplan/solver/list"
)

// CodePage is an encoding in which Excel saves CSV files in some part of the world.
type CodePage struct {
	Name, Language string

	// words are common in the tables of a power system. A file has too little text
	// for letter frequencies, and is often valid in several code pages.
	words string
}

const (
	western  = "windows-1252"
	central  = "windows-1250"
	shiftJIS = "shift_jis"

	cyrillicWords = "дата врем час квт мвт гвт потреб нагруз мощност спожив станц тэц грэс уголь газ топлив товар"
)

// CodePages returns those that are detected. ParseEncoding knows others too.
func CodePages() []CodePage {
	return []CodePage{
		{western, "Western European", ""},
		{central, "Central European", "čas spotřeb zaťaž měsíc obciąż zużyci dzień miesiąc węgiel całkowit ciepł wartoś idő erőmű potrošnj opterećen"},
		{"windows-1251", "Cyrillic", cyrillicWords},
		{"koi8-r", "Cyrillic, Unix", cyrillicWords},
		{"ibm866", "Cyrillic, DOS", cyrillicWords},
		{"windows-1253", "Greek", "ημερομην ώρα φορτίο ζήτηση"},
		{shiftJIS, "Japanese", "日付 日時 時刻 時間 需要 実績 電力 発電 万kw"},
		{"euc-jp", "Japanese, Unix", "日付 日時 時刻 時間 需要 実績 電力 発電"},
		{"euc-kr", "Korean", "날짜 일자 일시 시간 시각 수요 부하 전력 발전 단위 화력 석탄 가스 복합 호기 만kw"},
		{"gbk", "Simplified Chinese", "日期 时间 时刻 负荷 用电 电力 电量 发电 电厂 机组 单位 燃煤 燃气 千瓦 兆瓦 万kw"},
		{"big5", "Traditional Chinese", "日期 時間 負載 用電 電力 發電 電廠 機組 單位 燃煤 燃氣 千瓦 萬瓩 萬kw"},
	}
}

const sampleBytes = 16 << 10

// detectEncoding names the code page of text that is not Unicode. It goes by known
// words, in the file or else beside it, and then by the shape of its words.
func (b *Book) detectEncoding(raw string) (string, error) {
	sample := foreignLines(raw)
	if name := encodingOfWords(sample); name != "" {
		return name, nil
	}
	if _, valid := readAs(sample, shiftJIS); valid && hasKanaOrKanji(sample) {
		return shiftJIS, nil
	}
	if isMostlyUTF8(sample) {
		return "", errors.New("the file mixes UTF-8 with text in another encoding; " + saveAsUTF8)
	}
	if name := encodingOfWords(b.folderSample()); name != "" {
		if _, valid := readAs(sample, name); valid {
			return name, nil
		}
	}
	for _, name := range []string{western, central} {
		if text, valid := readAs(sample, name); valid && !notLatin.MatchString(text) {
			return name, nil
		}
	}
	return "", askEncoding(sample)
}

// foreignLines returns the first lines that are not plain ASCII.
func foreignLines(raw string) string {
	var sample strings.Builder
	for line := range strings.Lines(raw) {
		if strings.ContainsFunc(line, isForeign) {
			sample.WriteString(line)
		}
		if sample.Len() > sampleBytes {
			break
		}
	}
	return sample.String()
}

func isForeign(r rune) bool { return r >= utf8.RuneSelf }

// folderSample returns foreign lines from the start of each file in a folder.
func (b *Book) folderSample() string {
	var sample strings.Builder
	for _, entry := range b.sheets {
		if info, err := os.Stat(entry.path); err != nil || !info.Mode().IsRegular() || sample.Len() > 8*sampleBytes {
			continue
		}
		if file, err := os.Open(entry.path); err == nil { // A fault is reported when the file is read as a sheet.
			head, _ := io.ReadAll(io.LimitReader(file, sampleBytes))
			_ = file.Close()
			if lines := head[:strings.LastIndexByte(string(head), '\n')+1]; !utf8.Valid(lines) {
				sample.WriteString(foreignLines(string(lines)))
			}
		}
	}
	return sample.String()
}

// readAs decodes a sample, and reports whether it is valid in the code page.
func readAs(sample, name string) (text string, valid bool) {
	from, _ := htmlindex.Get(name) // The name is one of its own.
	text, err := transcode(sample, from, name)
	isUnassigned := func(r rune) bool { return isForeign(r) && unicode.In(r, unicode.Cc, unicode.Co) }
	return text, err == nil && !strings.ContainsFunc(text, isUnassigned)
}

// encodingOfWords returns the code page in which a sample has the most known
// words, or "" if none stands out.
func encodingOfWords(sample string) (best string) {
	most := 0
	for _, page := range CodePages() {
		text, valid := readAs(sample, page.Name)
		text = strings.ToLower(text)
		found := slices.DeleteFunc(strings.Fields(page.words), func(word string) bool { return !valid || !strings.Contains(text, word) })
		if len(found) > most {
			best, most = page.Name, len(found)
		} else if len(found) == most {
			best = ""
		}
	}
	return best
}

// notLatin matches what another script becomes in a Latin code page: a long run
// of accented letters and signs, a word of nothing else, or a sign within a word.
var notLatin = regexp.MustCompile(strings.ReplaceAll(
	`@{4}|(?:^|[\x00-\x40\[\]])(?:@*[À-ÖØ-öø-ž]@+|@+[À-ÖØ-öø-ž])(?:$|[\x00-\x40\[\]]|[kMG]W)|\pL[³¹¿¾]+\pL|\p{Ll}Ÿ|[¤¦¨¬¯¸]@`,
	"@", `[^\x00-\x7f\x{a0}«»‘’‚“”„–—…]`))

func askEncoding(sample string) error {
	const shown = 16 // characters
	question := &EncodingError{}
	for _, page := range CodePages() {
		if text, valid := readAs(sample, page.Name); valid {
			text = text[strings.LastIndexAny(text[:max(strings.IndexFunc(text, isForeign), 0)], delimiters)+1:]
			first := []rune(text[:strings.IndexAny(text+"\n", "\r\n")])
			question.Readings = append(question.Readings, Reading{page.Name, page.Language, string(list.First(first, shown))})
		}
	}
	return question
}

// isMostlyUTF8 reports whether more of the text's non-ASCII characters are valid
// UTF-8 than are not. In a code page, hardly any are.
func isMostlyUTF8(raw string) bool {
	balance := 0
	for _, r := range raw {
		if r == utf8.RuneError {
			balance--
		} else if isForeign(r) {
			balance++
		}
	}
	return balance > 0
}

// hasKanaOrKanji tells valid Shift_JIS from other code pages. Being valid is not
// enough: the èr of Rivière is a valid, if rare, kanji. Kana and everyday kanji
// start with a byte from 0x81 to 0x98, where the others have little but punctuation.
func hasKanaOrKanji(raw string) bool {
	const westernPunctuation = "\x84\x85\x8a\x8c\x8e\x91\x92\x93\x94\x95\x96\x97"
	run := 0 // of Japanese characters
	for i := 0; i+1 < len(raw); i++ {
		c := raw[i]
		if c <= 0x80 {
			run = 0
			continue
		}
		run++
		if 0xa1 <= c && c <= 0xdf { // Half-width katakana take one byte.
			continue
		}
		afterLetter := i > 0 && isLetter(raw[i-1])
		inWord := afterLetter && run == 1 || i+2 < len(raw) && isLetter(raw[i+2])
		if 0x95 <= c && c <= 0x97 && raw[i+1] > 0x80 && !afterLetter {
			inWord = false // This is the 万 of 万kW: no Western word opens with a dash and an accent.
		}
		if c <= 0x98 && (!inWord || strings.IndexByte(westernPunctuation, c) < 0) {
			return true
		}
		i++
	}
	return false
}

func isLetter(c byte) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' }
func isDigit(c byte) bool  { return '0' <= c && c <= '9' }
