package config

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/commtag/commtag/algo"
	"github.com/commtag/commtag/formats"
	"github.com/commtag/commtag/internal/remedy"
)

// A builder makes one Job from the values of its settings.
type builder struct {
	draft
	wanted []*setting
	values values
	// job is how errors name the job. It is empty on the command line.
	job string
	// writes says that the job stores its result in Neo4j.
	writes bool
	// loads says that the graph goes into Neo4j, whose settings then suit any source.
	loads bool
	// refused holds the keys whose values were wrong, and so are not in the draft.
	refused  []string
	problems *Error
}

// build fills in the Job. Without connect, it leaves the connection unresolved,
// so that a job that will not run needs no password file.
func (b *builder) build(connect bool) {
	onFile := b.Source.File != "" || b.given(keyFile)
	b.dropUnsuited(onFile)

	// Each package validates its options as a whole. A fault is put down to the
	// setting with which it first appears, so that the message can name the key.
	blame := &Error{File: b.problems.File}
	var places []string
	for _, s := range b.wanted {
		v, ok := b.values[s.key]
		if !ok || s.in("neo4j") {
			continue
		}
		if err := s.set(&b.draft, v); err != nil {
			b.problems.add(v.place, err)
		}
		blame.add("", b.complete())
		for len(places) < len(blame.Problems) {
			places = append(places, b.placeOf(v))
		}
	}
	remaining := &Error{File: b.problems.File}
	remaining.add("", b.complete())
	for i, problem := range blame.Problems {
		if slices.Contains(remaining.Problems, problem) {
			b.problems.add(places[i], errors.New(problem))
		}
	}

	b.checkSpark()
	b.warnOfRepeats()
	if connect && !onFile {
		b.connect()
	}
}

// warnOfRepeats looks at the flags that people repeat in the hope that their values combine.
func (b *builder) warnOfRepeats() {
	for _, setting := range []remedy.Setting{remedy.Weight, remedy.Where, remedy.Query} {
		v := b.values[setting.Key]
		if slices.ContainsFunc(v.replaced, func(earlier string) bool { return v.raw != text(earlier) }) {
			b.Warnings = append(b.Warnings, fmt.Sprintf("%s is given more than once, and only the last counts: %q", v.place, v.raw))
		}
	}
}

// placeOf names a value that is at odds with the rest of the job.
func (b *builder) placeOf(v value) string {
	if v.rank == byJob {
		return v.place
	}
	return strings.TrimSuffix(within(b.job, v.place), ": ")
}

// given reports whether a key has a value, even a wrong one.
func (b *builder) given(key string) bool {
	_, ok := b.values[key]
	return ok || slices.Contains(b.refused, key)
}

// dropUnsuited removes the settings that belong to the other kind of source.
// One that was meant for this very job is an error; one that is shared is not.
func (b *builder) dropUnsuited(onFile bool) {
	for _, s := range b.wanted {
		reason := ""
		switch {
		case s.key == remedy.Negative.Key, onFile && s.key == remedy.Type.Key && b.readsTypes():
		case onFile && !b.loads && (s.topic == Connection || s.topic == Selection):
			reason = "applies only to Neo4j, but the source is a file"
		case !onFile && (s.topic == Reading && !strings.HasPrefix(s.flag, "max-") || s.key == remedy.TypeAttribute.Key):
			reason = "applies only to a file, but the source is Neo4j"
		}
		if v, ok := b.values[s.key]; ok && reason != "" {
			if b.isOwn(v) {
				b.problems.add(v.place, errors.New(reason))
			}
			delete(b.values, s.key)
		}
	}
}

// isOwn reports whether a value was meant for this very job.
func (b *builder) isOwn(v value) bool { return v.rank == byJob || v.rank == byFlag && b.job == "" }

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
