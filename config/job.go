// Package config turns flags, environment variables and a config file into
// validated jobs.
//
// Every setting has a key, such as detect.min_size, and most have a flag. Its
// variable is the key in capitals: COMMTAG_DETECT_MIN_SIZE. Flags beat variables,
// which beat the file. [FromFlags] loads the one job of a command line, and [Load]
// the jobs of a file. Neither connects to anything, and both report all that is
// wrong in one [Error].
package config

import (
	"time"

	"github.com/commtag/commtag/algo"
	"github.com/commtag/commtag/algo/prepare"
	"github.com/commtag/commtag/algo/prepare/similar"
	"github.com/commtag/commtag/connector"
	"github.com/commtag/commtag/formats"
	"github.com/commtag/commtag/writeback"
)

// A Job describes one run: where the graph comes from, how its communities are
// found, and where they go.
type Job struct {
	// Name is empty for a job that comes from the command line.
	Name string

	Source Source
	// Neo4j is the connection of a job whose source is not a file.
	Neo4j connector.Config
	Spark Spark
	// Links say how the source's edges become links, together with its Via and Time.
	Links prepare.Options
	// Similar adds links between the nodes that are alike.
	Similar similar.Options
	Detect  algo.Options
	// Fresh ignores the earlier result when detecting, though it still lends its ids.
	Fresh bool
	// Previous is the path of an earlier node table.
	Previous string
	// Restore is the path of a node table to store in Neo4j as it is, in place of detecting.
	Restore string
	// Truth is the path of a table of known communities, or a node attribute that holds them.
	Truth string
	// Fixed and GroupBy name the values for Detect.Fixed and Detect.Groups, as Truth does.
	Fixed, GroupBy string
	// Caption names the node attribute to show in place of the key, and Describe those that give the keywords.
	Caption  string
	Describe []string
	// Communities is the partition that the commands score and explain read, given like Truth.
	Communities string
	// Table says how to read the tables of Previous, Truth, Fixed, GroupBy and Communities.
	Table formats.TableOptions
	// Algorithms are those that the compare command runs. None means all.
	Algorithms []string
	// KeepLabels has the convert command restore labels and types when it loads Neo4j.
	KeepLabels bool

	// Write is nil for a job that stores nothing in Neo4j. It includes Guard and DryRun.
	Write *writeback.Options
	Guard Guard
	// DryRun reports what would change, and writes neither to Neo4j nor to files.
	DryRun bool
	// Outputs are paths, or "-" for standard output.
	Outputs []string
	// CommunityOutput is the path of a table with a row for each community, or "-".
	CommunityOutput string
	// ChangesOutput is the path of a table that says which community became which, or "-".
	ChangesOutput string
	// To names the format of the outputs. Empty means that their extensions do.
	To string
	// RawCells leaves the cells that a spreadsheet would run as they are.
	RawCells bool

	// JSON asks for the summary as JSON, and Quiet for no progress bars.
	JSON, Quiet bool

	// Warnings are about settings that are valid, but probably not meant.
	Warnings []string

	// Timeout limits one attempt. Zero means no limit.
	Timeout time.Duration
	// Schedule, RunAtStart, Retries and Backoff matter only to the serve command.
	Schedule   Schedule
	RunAtStart bool
	// Retries is how often a failure that may pass is tried again: first after
	// Backoff, and then after twice as long each time.
	Retries int
	Backoff time.Duration
}

// A Source is a file, or a part of a database.
type Source struct {
	// File is a path, or "-" for standard input. Empty means Neo4j.
	File string
	// Read says how to read File. Its MaxNodes and MaxEdges limit a pull too.
	Read formats.ReadOptions
	// Select says what to pull from Neo4j.
	Select connector.Selection
}

// A Guard stops a job before it writes anything. A nil limit is off.
type Guard struct {
	// MaxChanged is the largest share of the nodes that had a community that may get another.
	MaxChanged *float64
	// MaxLargest is the largest share of the nodes that one community may hold.
	MaxLargest *float64
	// MaxLost is the largest share of the last run's nodes that may be gone or have lost their tags.
	MaxLost *float64
}

// A File is a loaded config file.
type File struct {
	Jobs  []Job
	Serve Serve
}

// Serve holds the settings of the serve command.
type Serve struct {
	// Listen is the host and port of the status routes. Empty means none.
	Listen string
	// LogFormat is "text" or "json".
	LogFormat string
	// LogLevel is "info", "warn" or "error".
	LogLevel string
}
