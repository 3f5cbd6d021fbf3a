package table

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/capplan/capplan/solver/list"
)

// Format is the kind of file that a Book was read from.
type Format uint8

// The formats.
const (
	Workbook  Format = iota // .xlsx or .xlsm
	CSVFile                 // one sheet, named after the file
	CSVFolder               // a sheet for each .csv, .tsv or .txt file
)

// Book is an open workbook, CSV file or folder of CSV files. Its errors are
// sentences for the person who made the file, and leave its path to the caller.
// It is not safe for concurrent use.
type Book struct {
	Format        Format
	Date1904      bool  // dates count from 1904
	ManualCalc    bool  // calculation is set to manual, so saved results may be stale
	HasMacros     bool  // it holds a VBA project
	UnzippedBytes int64 // of a workbook

	// Encoding may be set to that of the CSV files that are not Unicode: see
	// ParseEncoding. If it is blank, each file's is detected.
	Encoding string

	// OtherFiles are those in a folder that were not taken for sheets.
	OtherFiles []string

	sheets   []*sheetEntry
	file     *os.File
	workbook *workbook
	held     budget
	csvBytes int64

	formulaWork, formulaDepth int // of the formulas that have no saved result
}

type sheetEntry struct {
	name   string
	path   string // of the CSV file, or of the part in the workbook
	hidden bool

	raw       *Sheet // as stored, once loaded
	counted   bool   // towards Book.csvBytes
	delimiter byte   // of a CSV file, once it has been read
}

// Open opens a workbook, a CSV file or a folder of CSV files. The content of a
// file decides which it is, not its name.
func Open(path string) (*Book, error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, unreadable(err)
	case info.IsDir():
		return openFolder(path)
	case !info.Mode().IsRegular():
		return nil, errors.New("it is not an ordinary file or a folder")
	case info.Size() > MaxFileBytes:
		return nil, tooLarge("the file is over", MaxFileBytes>>20, "MB")
	case info.Size() == 0:
		return nil, errors.New("the file is empty; if it is still being saved or copied, try again")
	}
	book := &Book{}
	if book.file, err = os.Open(path); err != nil {
		return nil, unreadable(err)
	}
	if err := book.identify(path, info.Size()); err != nil {
		_ = book.Close()
		return nil, err
	}
	return book, nil
}

const saveAsXLSX = "open it in Excel or LibreOffice and use Save As, Excel Workbook (.xlsx)"

func (b *Book) identify(path string, size int64) error {
	head := make([]byte, min(size, 64<<10))
	if _, err := b.file.ReadAt(head, 0); err != nil {
		return unreadable(err)
	}
	extension := strings.ToLower(filepath.Ext(path))
	switch {
	case bytes.HasPrefix(head, []byte("PK\x03\x04")), bytes.HasPrefix(head, []byte("PK\x05\x06")):
		return b.openWorkbook(size)
	case bytes.HasPrefix(head, []byte("\xd0\xcf\x11\xe0")):
		// An encrypted .xlsx is wrapped in the container of the old format.
		if isEncrypted(b.file) {
			return errors.New("the workbook is encrypted; open it in Excel, remove the password under File, Info, Protect Workbook, and save a copy as .xlsx")
		}
		return errors.New("it is in the old Excel format (.xls), or encrypted with a password; " + saveAsXLSX)
	case strings.HasPrefix(filepath.Base(path), "~$"):
		return errors.New("it is the lock file that Excel keeps beside an open workbook; use the file without ~$ in its name")
	case bytes.HasPrefix(head, []byte("%PDF")):
		return errors.New("it is a PDF document; use the workbook that it was printed from")
	case bytes.HasPrefix(bytes.TrimLeft(head, "\xef\xbb\xbf \r\n"), []byte("<")):
		return errors.New("it is a web page or XML, not a workbook; " + saveAsXLSX)
	case extension == ".xls" && isTabbed(head):
		// Some publishers give tab-separated text this name, so that Excel opens it.
	case slices.Contains([]string{".xlsx", ".xlsm", ".xls", ".xlsb", ".ods"}, extension):
		return fmt.Errorf("it is named %s but is not an Excel workbook, or is damaged; %s", extension, saveAsXLSX)
	}
	b.Format, b.sheets = CSVFile, []*sheetEntry{csvEntry(path)}
	return nil
}

// isTabbed reports whether text has a tab on most of its lines.
func isTabbed(text []byte) bool {
	balance := 0
	for line := range bytes.Lines(text) {
		if bytes.ContainsRune(line, '\t') {
			balance++
		} else {
			balance--
		}
	}
	return balance > 0
}

func csvEntry(path string) *sheetEntry {
	name := filepath.Base(path)
	return &sheetEntry{name: strings.TrimSuffix(name, filepath.Ext(name)), path: path}
}

func openFolder(path string) (*Book, error) {
	files, err := os.ReadDir(path)
	if err != nil {
		return nil, unreadable(err)
	}
	book := &Book{Format: CSVFolder}
	for _, file := range files {
		name := file.Name()
		isTable := slices.Contains([]string{".csv", ".tsv", ".txt"}, strings.ToLower(filepath.Ext(name)))
		switch {
		case file.IsDir(), strings.HasPrefix(name, "."), strings.HasPrefix(name, "~$"):
		case isTable:
			book.sheets = append(book.sheets, csvEntry(filepath.Join(path, name)))
		default:
			book.OtherFiles = append(book.OtherFiles, name)
		}
	}
	if len(book.sheets) == 0 {
		return nil, errors.New("the folder holds no CSV files; name a workbook, or a folder with a CSV file for each sheet")
	}
	return book, nil
}

func unreadable(err error) error {
	if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("the %w; check its name and folder", fs.ErrNotExist)
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("it cannot be read (%w); check that you may open it and that no other program has locked it", err)
}

// Close releases the file.
func (b *Book) Close() error {
	if b.file == nil {
		return nil
	}
	return b.file.Close()
}

// Sheets returns the names of the sheets. Load and Stream take an index into them.
func (b *Book) Sheets() []string {
	return list.Map(b.sheets, func(entry *sheetEntry) string { return entry.name })
}

// Delimiter returns what separates the fields of a CSV sheet that Load or Stream
// has begun to read. It is 0 in a workbook.
func (b *Book) Delimiter(sheet int) byte { return b.sheets[sheet].delimiter }

// Hash returns the SHA-256 of the file. For a folder it is that of the lines
// that sha256sum prints for the files that have been read.
func (b *Book) Hash() (string, error) {
	digest := sha256.New()
	if b.file != nil {
		if _, err := io.Copy(digest, io.NewSectionReader(b.file, 0, MaxFileBytes)); err != nil {
			return "", unreadable(err)
		}
		return hex.EncodeToString(digest.Sum(nil)), nil
	}
	for _, entry := range b.sheets {
		if !entry.counted {
			continue
		}
		content, err := os.ReadFile(entry.path)
		if err != nil {
			return "", unreadable(err)
		}
		fmt.Fprintf(digest, "%x  %s\n", sha256.Sum256(content), filepath.Base(entry.path))
	}
	return hex.EncodeToString(digest.Sum(nil)), nil
}
