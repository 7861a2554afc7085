package job

import (
	"slices"
	"strings"

	"github.com/commtag/commtag/config"
	"github.com/commtag/commtag/connector"
	"github.com/commtag/commtag/formats"
)

// Validate reports what is wrong with the outputs and inputs that a job names,
// without connecting or reading.
func Validate(j config.Job) error {
	_, err := planResults(j)
	return err
}

// prepare plans the outputs of a detection, and makes sure that its inputs exist.
func prepare(j config.Job) (outputs, error) {
	outs, err := planResults(j)
	if err != nil {
		return nil, err
	}
	return outs, checkInputs(j)
}

func planResults(j config.Job) (outputs, error) {
	if j.Write != nil && j.Source.File != "" {
		return nil, usagef("only Neo4j can be tagged; for a file, use detect with -o")
	}
	if err := checkTableNames(j); err != nil {
		return nil, err
	}
	outs, err := resultKinds.plan(j.Outputs, j.To, j.RawCells)
	if err != nil {
		return nil, err
	}
	for _, o := range outs {
		switch {
		case overwrites(o.path, j.Source.File):
			return nil, usagef("%s is the source, which is never written over; choose another name for the output", outputName(o.path))
		case overwrites(o.path, j.Truth):
			return nil, usagef("%s holds the known communities, which are never written over; choose another name for the output", outputName(o.path))
		}
	}
	return outs, nil
}

// checkInputs finds the missing files of a job before any is read.
func checkInputs(j config.Job) error {
	paths := append([]string{j.Source.File, previousPath(j)}, filesOf(j.Truth, j.Communities)...)
	if first := slices.Index(paths, stream); first >= 0 && slices.Contains(paths[first+1:], stream) {
		return usagef("standard input can be read only once; name a file for one of the inputs")
	}
	for _, path := range paths {
		if err := checkInput(path); err != nil {
			return err
		}
	}
	return nil
}

// plan picks the kind of each output. to names the kind of the only output, or
// of those among several whose names do not say.
func (m menu) plan(paths []string, to string, rawCells bool) (outputs, error) {
	asked, ok := m.named(to)
	if to != "" && !ok {
		return nil, usagef("--to %q is not a format of this command's outputs; use one of %s", to, strings.Join(m.names(), ", "))
	}
	var outs outputs
	toUsed := false
	for _, path := range paths {
		k, ok := m.forExtension(formats.Ext(path))
		switch {
		case connector.IsURI(path):
			return nil, usagef("an output must be a file, not %s; tag stores a result in Neo4j, and convert loads a graph into it", path)
		case to != "" && (!ok || len(paths) == 1):
			k, toUsed = asked, true
		case path == stream:
			k, _ = m.named("csv")
		case !ok:
			return nil, m.unknownOutput(path)
		}
		outs = append(outs, &output{path: path, kind: k, rawCells: rawCells})
	}
	if to != "" && !toUsed {
		return nil, usagef("--to %s applies to no output; it is for -o -, or for a file whose extension does not say", to)
	}
	return outs, outs.checkDistinct()
}

func (m menu) unknownOutput(path string) error {
	problem := "its extension does not say what to write"
	if f, ok := formats.ForPath(path); ok {
		problem = "the " + f.Name + " format cannot hold communities"
	} else if k, ok := resultKinds.forExtension(formats.Ext(path)); ok {
		problem = k.summary + " is written by detect"
	}
	return usagef("cannot write %s: %s; use one of %s, or name a format with --to", path, problem, m.usualExtensions())
}

func (outs outputs) checkDistinct() error {
	for i, o := range outs {
		if slices.ContainsFunc(outs[:i], func(earlier *output) bool { return samePath(earlier.path, o.path) }) {
			return usagef("%s is named as an output twice", outputName(o.path))
		}
	}
	return nil
}
