package remedy_test

import (
	"errors"
	"fmt"

	"github.com/capplan/capplan/solver/remedy"
)

func Example() {
	err := remedy.Add(errors.New("column B could be in kW or MW"), "say which with %s", remedy.Unit)
	err = fmt.Errorf("load.csv: %w", err)

	flags := remedy.Names(func(c remedy.Control) string { return "--" + string(c) })
	none := remedy.Names(func(remedy.Control) string { return "" })
	fmt.Println(flags.Explain(err))
	fmt.Println(none.Explain(err))
	// Output:
	// load.csv: column B could be in kW or MW; say which with --unit
	// load.csv: column B could be in kW or MW
}
