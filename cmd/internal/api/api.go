// Package api is the JSON that the commands print. Programs read it, so it is a
// promise: a field may be added, but none is renamed, dropped or given another
// meaning. A list is never null, and a number that does not exist is.
//
// The types that are embedded from other packages are under the same promise.
// The tests of package promises compare it all with what the release printed.
package api

import (
	"reflect"

	"github.com/capplan/capplan/solver/milp"
)

// File is the result of a command whose product is a file.
type File struct {
	File string `json:"file"`
}

// ModelFile is the result of exporting a case as a mixed-integer program.
type ModelFile struct {
	File  string    `json:"file"`
	Form  milp.Form `json:"form"`
	Scale float64   `json:"scale"` // turns the file's objective into money
}

// Server says where the workbench is being served.
type Server struct {
	URL      string `json:"url"`
	Database string `json:"database"`
}

// Demo lists what the demo made.
type Demo struct {
	Database  string  `json:"database"`
	Example           // the one-year case
	Expansion Example `json:"expansion"`
}

// Example lists what the demo made of one case.
type Example struct {
	Workbooks []string `json:"workbooks"`
	Reports   []string `json:"reports"`
	Runs      []any    `json:"runs"`
}

// List makes an empty list print as [] rather than null.
func List[T any](items []T) []T {
	if items == nil {
		return []T{}
	}
	return items
}

// withLists returns a copy of a struct in which no list, however deep, is nil.
func withLists[T any](value T) T {
	fillLists(reflect.ValueOf(&value).Elem())
	return value
}

// fillLists gives v lists of its own, so that it changes nothing that v shares.
func fillLists(v reflect.Value) {
	switch {
	case !v.CanSet():
	case v.Kind() == reflect.Struct:
		for _, field := range v.Fields() {
			fillLists(field)
		}
	case v.Kind() == reflect.Slice:
		v.Set(reflect.AppendSlice(reflect.MakeSlice(v.Type(), 0, v.Len()), v))
		for i := range v.Len() {
			fillLists(v.Index(i))
		}
	}
}
