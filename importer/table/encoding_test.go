package table_test

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/htmlindex"

	"github.com/capplan/capplan/importer/table"
)

func encoded(t *testing.T, text, name string) string {
	t.Helper()
	encoding, _ := htmlindex.Get(name)
	raw, err := encoding.NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	return raw
}

func TestEncodingsAreDetected(t *testing.T) {
	for name, lines := range map[string][]string{
		"windows-1251": {"Дата;Время;Потребление, кВт", "Time;Load, кВт", "Назва;Споживання"},
		"koi8-r":       {"Дата;Нагрузка"},
		"ibm866":       {"Дата;Нагрузка"},
		"windows-1250": {"Datum;Čas;Spotřeba", "Data;Obciążenie", "Bełchatów;Kozienice", "Dátum;Idő"},
		"windows-1252": {"Þórðarhöfði;Määrä", "Coût (k€);« été »;m³/h;°C", "Fixed (£m);Capacity¹;SÃO JOÃO", "Año;¿Qué?;Nº"},
		"euc-kr":       {"날짜;1시;2시", "Time;Load (만kW)"},
		"gbk":          {"日期;负荷(万千瓦)", "Time;Load (万kW)"},
		"big5":         {"日期;負載(萬瓩)"},
		"shift_jis":    {"日付;実績(万kW)", "姉崎;ﾁﾊﾞ"},
		"euc-jp":       {"日付;需要"},
	} {
		for _, line := range lines {
			sheet, err := load(fileOf(t, "t.csv", encoded(t, line+"\n", name)))
			if err != nil {
				t.Errorf("%s in %s: %v", line, name, err)
				continue
			}
			var cells []string
			for _, cell := range sheet.Rows[0].Cells {
				cells = append(cells, cell.Text)
			}
			if got := strings.Join(cells, ";"); got != line {
				t.Errorf("%s in %s was read as %s", line, name, got)
			}
		}
	}
}

func TestAnUnclearEncodingIsAskedFor(t *testing.T) {
	for name, word := range map[string]string{"windows-1251": "Берёзовская", "euc-kr": "보령", "gbk": "三峡", "big5": "台中港", "windows-1253": "Λαύριο"} {
		book, err := table.Open(fileOf(t, "t.csv", encoded(t, "plant,mw\n"+word+",1\n", name)))
		if err != nil {
			t.Fatal(err)
		}
		_, err = book.Load(0)
		question, ok := errors.AsType[*table.EncodingError](err)
		if !ok || !slices.ContainsFunc(question.Readings, func(r table.Reading) bool { return r.Encoding == name && r.Text == word+",1" }) {
			t.Errorf("%s in %s: got %v, want a question that offers it", word, name, err)
		}
		book.Encoding = name
		if sheet, err := book.Load(0); err != nil || sheet.Rows[1].At(1).Text != word {
			t.Errorf("%s in %s, once named: got %v, %v", word, name, sheet, err)
		}
		_ = book.Close()
	}
}

func TestAFileFollowsTheEncodingOfItsFolder(t *testing.T) {
	folder := filepath.Dir(fileOf(t, "Bands.csv", encoded(t, "Пик,100\n", "windows-1251")))
	if err := os.WriteFile(filepath.Join(folder, "Plants.csv"), []byte(encoded(t, "ТЭЦ-1,Газ\n", "windows-1251")), 0o600); err != nil {
		t.Fatal(err)
	}
	if sheet, err := load(folder); err != nil || sheet.Rows[0].At(1).Text != "Пик" {
		t.Errorf("got %v, %v; want Пик", sheet, err)
	}
}

func TestParseEncoding(t *testing.T) {
	for given, want := range map[string]string{
		"cp949": "euc-kr", "1251": "windows-1251", "CP-1250": "windows-1250", "GB2312": "gbk", "latin-1": "windows-1252",
		"cp932": "shift_jis", "866": "ibm866", "utf8": "utf-8", "klingon": "", "": "",
	} {
		if got, err := table.ParseEncoding(given); got != want || (err == nil) == (want == "") {
			t.Errorf("%q gave %q, %v; want %q", given, got, err, want)
		}
	}
}
