package job

import "github.com/commtag/commtag/writeback"

// A Summary is the outcome of Run. Its JSON form is what --json prints, so its
// keys must never change.
type Summary struct {
	// Job is the job's name in the config file, if it has one.
	Job    string `json:"job,omitempty"`
	Source Place  `json:"source"`
	Size

	Algorithm    string         `json:"algorithm"`
	Params       map[string]any `json:"params"`
	BridgeRule   string         `json:"bridge_rule"`
	BridgeParams map[string]any `json:"bridge_params"`
	// Start is "previous" after a warm start, else "fresh".
	Start string `json:"start"`
	Figures

	Seconds Seconds `json:"seconds"`
	// Truth is nil unless known communities were given.
	Truth *Agreement `json:"truth,omitempty"`
	// Changes is nil unless there was an earlier result.
	Changes *Changes `json:"changes,omitempty"`
	// Stored is nil unless the job writes back to Neo4j.
	*Stored

	Outputs  []string `json:"outputs"`
	Warnings []string `json:"warnings"`
}

// A Place is where a graph was read or written: a file, or a database on a server.
type Place struct {
	File     string `json:"file,omitempty"`
	Format   string `json:"format"`
	Server   string `json:"server,omitempty"`
	Database string `json:"database,omitempty"`
}

// Size describes the undirected simple graph that detection runs on.
type Size struct {
	Nodes    int  `json:"nodes"`
	Edges    int  `json:"edges"`
	Weighted bool `json:"weighted"`
}

// Figures are the headline figures of one detection.
type Figures struct {
	Communities int     `json:"communities"`
	Largest     int     `json:"largest"`
	Bridges     int     `json:"bridges"`
	Modularity  float64 `json:"modularity"`
	Sweeps      int     `json:"sweeps"`
	Converged   bool    `json:"converged"`
}

// Seconds is the time that each phase took. Read includes building the graph.
type Seconds struct {
	Read    float64 `json:"read"`
	Detect  float64 `json:"detect"`
	Bridges float64 `json:"bridges"`
	Write   float64 `json:"write"`
	Total   float64 `json:"total"`
}

// Agreement says how well a result agrees with the known communities.
type Agreement struct {
	NMI float64 `json:"nmi"`
	AMI float64 `json:"ami"`
	F   float64 `json:"f"`
	// Overlap is nil unless some node is known to be in several communities.
	*Overlap
	// Communities counts the known communities.
	Communities int `json:"communities"`
	// Unlabeled counts the nodes without a known community, which are left out.
	Unlabeled int `json:"unlabeled"`
}

// Overlap is the part of an Agreement that is about overlapping communities.
type Overlap struct {
	OverlappingNMI  float64 `json:"overlapping_nmi"`
	BridgePrecision float64 `json:"bridge_precision"`
	BridgeRecall    float64 `json:"bridge_recall"`
	BridgeF1        float64 `json:"bridge_f1"`
}

// Changes is the difference from an earlier result.
type Changes struct {
	writeback.Changes
	// Vanished counts the rows of a previous table whose nodes are gone.
	Vanished int `json:"vanished"`
}

// Stored counts the nodes of a write-back, or those that a dry run would touch.
type Stored struct {
	Written   int `json:"written"`
	Unchanged int `json:"unchanged"`
	// Missing nodes were deleted between the pull and the write.
	Missing int `json:"missing"`
	// Cleared nodes lost their tags because they are no longer selected.
	Cleared    int      `json:"cleared"`
	Properties []string `json:"properties"`
	DryRun     bool     `json:"dry_run"`
}
