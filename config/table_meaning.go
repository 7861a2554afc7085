package config

import "github.com/commtag/commtag/internal/remedy"

// meaningSettings make a result easier to read. None of them changes a community.
func meaningSettings() []*setting {
	return topic(Detection, []*setting{
		{name: remedy.Caption, nodeAttribute: true,
			help:  "show a node's attribute `NAME` in place of its key; in top, the report and explain",
			more:  "It need not be unique. Ids and fingerprints do not depend on it.",
			field: func(d *draft) any { return &d.Caption }},
		{name: remedy.Describe, nodeAttribute: true,
			help: "give each community keywords from the attribute `NAME`; repeatable",
			more: "They go to the community table, the community nodes and the report. `NAME:text` takes the values as words, " +
				"and `NAME:category` whole. See [Reading a result](../guides/meaning.md#name-the-communities).",
			field: func(d *draft) any { return &d.Describe }},
		{name: remedy.Scores,
			help:  "give each node a bridgeScore and an innerShare; they rank the bridges, and say how much weight stays at home",
			more:  "See [Reading a result](../guides/meaning.md#rank-the-bridges).",
			field: func(d *draft) any { return &d.Detect.Scores }},
	})
}
