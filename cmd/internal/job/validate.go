package job

import (
	"slices"

	"github.com/commtag/commtag/cmd/internal/job/exit"
	"github.com/commtag/commtag/cmd/internal/job/output"
	"github.com/commtag/commtag/cmd/internal/job/paths"
	"github.com/commtag/commtag/cmd/internal/job/source"
	"github.com/commtag/commtag/config"
	"github.com/commtag/commtag/internal/remedy"
)

// Validate reports what is wrong with the outputs and inputs that a job names,
// without connecting or reading.
func Validate(j config.Job) error {
	if j.Spark.URI != "" {
		_, err := sparkOptions(j)
		return err
	}
	_, err := planResults(j)
	return err
}

// planRun plans the outputs of a detection, and makes sure that its inputs exist.
func planRun(j config.Job) (output.Files, error) {
	outs, err := planResults(j)
	if err != nil {
		return nil, err
	}
	return outs, source.CheckInputs(j)
}

func planResults(j config.Job) (output.Files, error) {
	if j.Write != nil && j.Source.File != "" {
		return nil, exit.Usagef("only Neo4j can be tagged; for a file, use detect with -o")
	}
	if err := source.CheckTableNames(j); err != nil {
		return nil, err
	}
	outs, err := output.PlanResults(j)
	if err != nil {
		return nil, err
	}
	for _, path := range outs.Paths() {
		if reason := reasonToKeep(j, path); reason != "" {
			return nil, exit.Usagef("%s %s", paths.OutputName(path), reason)
		}
	}
	if paths.Overwrites(j.CommunityOutput, j.Previous) {
		return nil, exit.Usagef("%s is the previous node table; choose another name for %s", j.Previous, remedy.CommunityOutput)
	}
	if paths.Overwrites(j.ChangesOutput, j.Previous) {
		return nil, exit.Usagef("%s is the previous node table; choose another name for %s", j.Previous, remedy.ChangesOutput)
	}
	return outs, nil
}

// reasonToKeep says which of the job's inputs an output would replace, or returns "".
func reasonToKeep(j config.Job, output string) string {
	const rename = "choose another name for the output"
	is := func(input string) bool { return paths.Overwrites(output, input) }
	switch {
	case is(j.Source.File), slices.ContainsFunc(j.Source.Read.Nodes, is):
		return "is the source, which is never written over; " + rename
	case is(j.Restore):
		return "is the table to restore, which is never written over; restore a copy of it"
	case is(j.Truth):
		return "holds the known communities, which are never written over; " + rename
	case is(j.Fixed), is(j.GroupBy):
		return "holds values that steer the detection, which are never written over; " + rename
	}
	return ""
}

// Destinations lists all that a detection's job writes besides its summary.
func Destinations(j config.Job) []string {
	tables := slices.DeleteFunc([]string{j.CommunityOutput, j.ChangesOutput}, func(path string) bool { return path == "" })
	return slices.Concat(j.Outputs, tables)
}
