package config

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/commtag/commtag/algo"
	"github.com/commtag/commtag/formats"
	"github.com/commtag/commtag/internal/remedy"
)

// complete copies the settings that several parts of the job need, and validates the parts.
func (b *builder) complete() error {
	read, sel := &b.Source.Read, &b.Source.Select
	sel.Weight, sel.Unweighted, sel.CountRepeats = read.Weight, read.Unweighted, read.CountRepeats
	read.Threads, read.RawCells, b.Table.RawCells = b.Detect.Threads, b.RawCells, b.RawCells
	b.Table.Strict, b.Table.ShortRows, b.Table.CommentRows = read.Strict, read.ShortRows, read.CommentRows
	errs := []error{b.completeLinks(), b.Similar.Validate(), b.validateDetection(), b.Table.Validate()}
	switch {
	case b.directed && b.undirected:
		errs = append(errs, errors.New("edges cannot be both directed and undirected"))
	case b.directed:
		read.Direction = formats.Directed
	case b.undirected:
		read.Direction = formats.Undirected
	}
	if b.Source.File != "" {
		errs = append(errs, read.Validate())
	} else {
		errs = append(errs, sel.Validate())
	}
	errs = append(errs, b.validateRestore())
	if b.writes {
		write := b.write
		write.DryRun, write.MaxChanged, write.MaxLargest = b.DryRun, b.Guard.MaxChanged, b.Guard.MaxLargest
		write.MaxLost, write.Levels = b.Guard.MaxLost, b.Detect.Levels
		write.Scores = b.Detect.Scores
		if write.CommunityNodes {
			write.Caption, write.Describe = b.Caption, b.Describe
		}
		b.Write = &write
		errs = append(errs, write.Validate(*sel), b.validateOnlyNew())
		for _, name := range []string{b.Fixed, b.GroupBy} {
			if slices.Contains(write.Written(), name) {
				errs = append(errs, fmt.Errorf("the property %q steers the communities, so it cannot hold a tag too; store the tags under other names", name))
			}
		}
	}
	if len(b.Algorithms) > 0 {
		b.Algorithms, _ = splitVariable(text(strings.Join(b.Algorithms, ",")))
	}
	for _, name := range b.Algorithms {
		errs = append(errs, algo.Options{Algorithm: name}.Validate())
	}
	return errors.Join(errs...)
}

// completeLinks gives both kinds of source the settings about edges, and checks them together.
func (b *builder) completeLinks() error {
	read, sel, links := &b.Source.Read, &b.Source.Select, &b.Links
	sel.Via, sel.Time, sel.DateOrder, sel.Negative = read.Via, read.Time, read.DateOrder, read.Negative
	links.Threads = b.Detect.Threads
	read.ListEdges = links.NeedsTable() || read.TypeAttribute != ""
	if b.Source.File != "" && !b.loads {
		read.Types = sel.Types
	}

	errs := []error{links.Validate()}
	needs := func(given bool, setting, other remedy.Setting) {
		if given && !b.given(other.Key) {
			errs = append(errs, remedy.Errorf("%s has no effect without %s", setting, other))
		}
	}
	needs(links.ViaMax > 0, remedy.ViaMax, remedy.Via)
	needs(links.HalfLife > 0, remedy.HalfLife, remedy.Time)
	needs(read.Time != "", remedy.Time, remedy.HalfLife)
	needs(read.DateOrder != "", remedy.DateOrder, remedy.Time)
	if slices.Contains(read.Via, "") || slices.Contains(read.Types, "") {
		errs = append(errs, errors.New("the name of a type is empty"))
	}
	selected := slices.DeleteFunc(slices.Concat(sel.Types, sel.Via), func(name string) bool { return name == "*" })
	for _, name := range slices.Sorted(maps.Keys(links.TypeWeights)) {
		if len(selected) > 0 && !slices.Contains(selected, name) {
			errs = append(errs, remedy.Errorf("%s names the type %q, which is not selected; the selected ones are %s, and %s or %s adds another",
				remedy.TypeWeight, name, strings.Join(selected, ", "), remedy.Type, remedy.Via))
		}
	}
	return errors.Join(errs...)
}

// validateDetection stands in for the fixed values, which are read only with the graph.
func (b *builder) validateDetection() error {
	opt := b.Detect
	if b.Fixed != "" {
		opt.Fixed = []string{b.Fixed}
	}
	return opt.Validate()
}

// validateOnlyNew refuses the settings that need the whole graph.
func (b *builder) validateOnlyNew() error {
	var errs []error
	refuse := func(given bool, setting remedy.Text) {
		if given && b.write.OnlyNew {
			errs = append(errs, remedy.Errorf("%s does not read the whole graph, which %s needs; leave that to the full run", remedy.OnlyNew, setting))
		}
	}
	refuse(len(b.Outputs) > 0, remedy.Output)
	refuse(b.CommunityOutput != "", remedy.CommunityOutput)
	refuse(b.ChangesOutput != "", remedy.ChangesOutput)
	refuse(b.Truth != "", remedy.Truth)
	refuse(b.Previous != "", remedy.Previous)
	refuse(b.Fresh, remedy.Start.To("fresh"))
	return errors.Join(errs...)
}

// validateRestore refuses the settings that name another result to start from, or none.
func (b *builder) validateRestore() error {
	if b.Restore != "" && !b.writes {
		return remedy.Errorf("%s applies only to a job that writes to Neo4j", remedy.Restore)
	}
	var errs []error
	refuse := func(given bool, setting remedy.Text) {
		if given && b.Restore != "" {
			errs = append(errs, remedy.Errorf("%s stores a table without detecting, so it cannot take %s", remedy.Restore, setting))
		}
	}
	refuse(b.write.OnlyNew, remedy.OnlyNew)
	refuse(b.Previous != "", remedy.Previous)
	refuse(b.Fresh, remedy.Start.To("fresh"))
	return errors.Join(errs...)
}
