// Package promises has no code. Its tests hold this program to what the release did:
// the JSON, exit codes, flags and workbook columns of its commands, its routes, and
// a database that it wrote. The script .ci/apidiff does the same for Go names.
//
// Only a released program writes the golden files and the database:
//
//	go test ./cmd/internal/promises -record /path/to/released/capplan
//
// So a failure here is mended in the code, and never in testdata.
package promises
