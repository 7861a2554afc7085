package config

import "github.com/commtag/commtag/internal/remedy"

// meaningSettings make a result easier to read. None of them changes a community.
func meaningSettings() []*setting {
	return topic(Detection, []*setting{
		{name: remedy.Scores,
			help:  "give each node a bridgeScore and an innerShare; they rank the bridges, and say how much weight stays at home",
			more:  "See [Reading a result](../guides/meaning.md#rank-the-bridges).",
			field: func(d *draft) any { return &d.Detect.Scores }},
	})
}
