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
		switch {
		case paths.Overwrites(path, j.Source.File),
			slices.ContainsFunc(j.Source.Read.Nodes, func(nodes string) bool { return paths.Overwrites(path, nodes) }):
			return nil, exit.Usagef("%s is the source, which is never written over; choose another name for the output", paths.OutputName(path))
		case paths.Overwrites(path, j.Restore):
			return nil, exit.Usagef("%s is the table to restore, which is never written over; restore a copy of it", paths.OutputName(path))
		case paths.Overwrites(path, j.Truth):
			return nil, exit.Usagef("%s holds the known communities, which are never written over; choose another name for the output", paths.OutputName(path))
		case paths.Overwrites(path, j.Fixed), paths.Overwrites(path, j.GroupBy):
			return nil, exit.Usagef("%s holds values that steer the detection, which are never written over; choose another name for the output", paths.OutputName(path))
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

// Destinations lists all that a detection's job writes besides its summary.
func Destinations(j config.Job) []string {
	tables := slices.DeleteFunc([]string{j.CommunityOutput, j.ChangesOutput}, func(path string) bool { return path == "" })
	return slices.Concat(j.Outputs, tables)
}
