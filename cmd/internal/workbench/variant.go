package workbench

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
	"github.com/capplan/capplan/store"
)

// Variant is a version that was made by editing another.
type Variant struct {
	Stored
	Created  bool               // false if its newest version had this base and these edits already
	Edits    []string           // as its model's ParseEdit reads them
	Inputs   present.Difference // from the base
	Warnings []string           // those that the base does not have, and of a base that is out of date
}

// applyEdits returns an edited copy of a case, and the edits in their standard spelling.
func applyEdits(base Stored, texts []string) (edited schema.Case, standard []string, err error) {
	var edits []schema.Edit
	for _, text := range texts {
		edit, err := base.Content.Schema().ParseEdit(text)
		if err != nil {
			return nil, nil, err
		}
		edits = append(edits, edit)
		standard = append(standard, edit.String())
	}
	edited, err = schema.Apply(base.Content, edits...)
	if is[*schema.InvalidError](err) {
		err = fmt.Errorf("with these edits, %s breaks the rules of the workbook:\n%w", Ref(base.Version), err)
	}
	return edited, standard, err
}

// Reapply makes the edits of a variant again, as its next version. If the new
// base is zero, it is the newest version of the old.
func (w *Workbench) Reapply(ctx context.Context, variant, base plan.Version, note string) (Variant, error) {
	recipe, err := w.Recipe(ctx, variant)
	if err != nil {
		return Variant{}, err
	}
	if !recipe.IsVariant() {
		return Variant{}, badRequest("%s was imported from a workbook, so it has no edits to reapply", Ref(variant))
	}
	if base.Number == 0 {
		base, err = w.store.Version(ctx, recipe.Base.Case, 0)
	}
	if err != nil {
		return Variant{}, err
	}
	saved, err := w.SaveVariant(ctx, base, recipe.Edits, ImportOptions{Case: variant.Case, Note: cmp.Or(note, variant.Note)})
	if is[*schema.EditError](err) {
		err = fmt.Errorf("the edits of %s do not fit %s: %w", variant.Case, Ref(base), err)
	}
	return saved, err
}

// Recipe returns the base and the edits of a version, if it is a variant.
func (w *Workbench) Recipe(ctx context.Context, v plan.Version) (store.Recipe, error) {
	return w.store.Recipe(ctx, v)
}

// SaveVariant stores a version, with the edits made, as the next version of the
// variant as.Case. Its date is its base's, unless as has one.
func (w *Workbench) SaveVariant(ctx context.Context, base plan.Version, edits []string, as ImportOptions) (Variant, error) {
	version, err := as.version()
	switch {
	case err != nil:
		return Variant{}, err
	case version.Case == "":
		return Variant{}, badRequest("a variant needs a name")
	case len(edits) == 0:
		return Variant{}, badRequest("a variant needs at least one edit, such as demand*=1.05")
	}
	before, ofBase, err := w.Content(ctx, base)
	if err != nil {
		return Variant{}, err
	}
	after, edits, err := applyEdits(Stored{base, before}, edits)
	if err != nil {
		return Variant{}, err
	}
	outdated, err := w.checkLineage(ctx, version.Case, base)
	if err != nil {
		return Variant{}, err
	}
	version.Source = fmt.Sprintf("%s with %s", Ref(base), strings.Join(edits, "; "))
	version.AsOf = cmp.Or(version.AsOf, base.AsOf)
	all, raised := carryOver(ofBase, before, after)
	recipe := store.Recipe{Base: base, Edits: edits}
	version, created, err := w.store.Save(ctx, store.Entry{Case: after, Version: version, Recipe: recipe, Warnings: all})
	if err != nil {
		return Variant{}, err
	}
	warnings := append(list.Map(raised, plan.Warning.String), outdated...)
	inputs := present.NewDifferenceOf(base, before, version, after)
	return Variant{Stored{version, after}, created, edits, inputs, warnings}, nil
}

// checkLineage follows a base that is itself a variant back to its workbook. It
// warns of each step that rests on an old version, and refuses a variant of itself,
// whose edits would pile up each time they were reapplied.
func (w *Workbench) checkLineage(ctx context.Context, name string, base plan.Version) (warnings []string, err error) {
	for step := base; ; {
		recipe, err := w.store.Recipe(ctx, step)
		if err != nil || !recipe.IsVariant() {
			return warnings, err
		}
		if step.Case != base.Case && strings.EqualFold(step.Case, name) {
			return nil, badRequest("%s was made from %s, so it cannot be the base of %s: give the variant a name of its own", Ref(base), Ref(step), name)
		}
		newest, err := w.store.Version(ctx, recipe.Base.Case, 0)
		if err != nil {
			return nil, err
		}
		if newest.Number != recipe.Base.Number {
			warnings = append(warnings, fmt.Sprintf("%s was made from %s, and not from the newer %s. To bring it up to date, reapply %s and then what is made from it",
				Ref(step), Ref(recipe.Base), Ref(newest), step.Case))
		}
		step = recipe.Base
	}
}
