package schema

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"math"
)

// Hash returns the SHA-256 of some sheets of a case, in hexadecimal. The order of
// rows counts. The case's name does not: it says where the content is kept.
// Numbers count to the 15 digits that spreadsheets keep, so that opening a
// workbook and saving it again does not make it a new version.
//
// Databases hold these hashes, so the encoding must never change. It lists the
// filled cells only, each under its column's name, which lets a new optional
// column be added without altering the hash of any case that leaves it blank.
func Hash(c Case, sheets ...*Sheet) string {
	digest := sha256.New()
	var record []byte
	for _, sheet := range sheets {
		table := sheet.Table(c)
		for row := range table.Rows {
			record = appendText(record[:0], 'R', sheet.Name)
			for i, value := range row {
				if column := table.Columns[i]; !sheet.Settings || column.Name != "name" {
					record = appendCell(record, column.Name, value)
				}
			}
			digest.Write(record)
		}
	}
	return hex.EncodeToString(digest.Sum(nil))
}

func appendCell(record []byte, column string, value Value) []byte {
	switch {
	case value.Number.Set:
		return binary.BigEndian.AppendUint64(appendText(record, 'N', column), math.Float64bits(AsKept(value.Number.Value)))
	case value.Text != "":
		return appendText(appendText(record, 'T', column), '=', value.Text)
	default:
		return record
	}
}

func appendText(record []byte, tag byte, text string) []byte {
	return append(binary.AppendUvarint(append(record, tag), uint64(len(text))), text...)
}
