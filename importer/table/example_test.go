package table_test

import (
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/capplan/capplan/importer/table"
)

func ExampleOpen() {
	folder, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(folder) }()
	// Excel saved this in Windows-1251. Open reports a file that is missing.
	_ = os.WriteFile(filepath.Join(folder, "Plants.csv"), []byte("\xd2\xdd\xd6-1;1.250,5\n"), 0o600)

	book, err := table.Open(folder)
	if err != nil {
		fmt.Println(err)
		return
	}
	defer book.Close()
	for row, err := range book.Stream(0) {
		mw, _ := table.ParseNumber(row.At(2).Text, 0)
		fmt.Println(book.Sheets()[0], row.At(1), mw.Value, err)
	}
	// Output: Plants ТЭЦ-1 1250.5 <nil>
}
