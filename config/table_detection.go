package config

import (
	"strings"

	"github.com/commtag/commtag/algo"
	"github.com/commtag/commtag/internal/remedy"
)

func detectionSettings() []*setting {
	algorithms, rules := names(algo.Algorithms()), names(algo.BridgeRules())
	return topic(Detection, []*setting{
		{name: remedy.Algorithm, short: "a", initial: algorithms[0], common: true, onSpark: true,
			help:    "the algorithm's `NAME`; one of " + strings.Join(algorithms, ", "),
			choices: algorithms,
			field:   func(d *draft) any { return &d.Detect.Algorithm }},
		{name: remedy.Param, short: "p", common: true, onSpark: true, help: "a `NAME=VALUE` for the algorithm; repeatable",
			field: func(d *draft) any { return &d.Detect.Params }},
		{key: "detect.seed", flag: "seed", onSpark: true, help: "the `N` that decides every random choice (default 0)",
			field: func(d *draft) any { return &d.Detect.Seed }},
		{name: remedy.Threads, onSpark: true, help: "use `N` threads, which never changes the result (default all cores)",
			field: func(d *draft) any { return &d.Detect.Threads }},
		{name: remedy.MaxSweeps, onSpark: true, help: "stop a propagation after `N` sweeps over the nodes (default 100)",
			field: func(d *draft) any { return &d.Detect.MaxSweeps }},
		{key: "detect.bridges", flag: "bridges", onSpark: true,
			help:    "the `RULE` for bridge nodes: " + strings.Join(rules, ", ") + " (default the algorithm's own)",
			choices: rules,
			field:   func(d *draft) any { return &d.Detect.Bridges }},
		{name: remedy.BridgeParam, onSpark: true, help: "a `NAME=VALUE` for the bridge rule; repeatable",
			field: func(d *draft) any { return &d.Detect.BridgeParams }},
		{name: remedy.MinSize, common: true,
			help:  "merge communities of fewer than `N` nodes; each joins the neighbour to which it has the most weight",
			field: func(d *draft) any { return &d.Detect.MinSize }},
		{name: remedy.MaxSize, help: "split communities of more than `N` nodes",
			field: func(d *draft) any { return &d.Detect.MaxSize }},
		{name: remedy.CommunityCount, help: "find exactly `N` connected communities",
			more:  "Each component of the graph takes up at least one. With `--group-by`, the count is that of all groups together.",
			field: func(d *draft) any { return &d.Detect.CommunityCount }},
		{name: remedy.Levels, common: true,
			help:  "also find nested levels of communities; each node gets its community at every level, finest first",
			field: func(d *draft) any { return &d.Detect.Levels }},
		{name: remedy.Fixed, orAttribute: true,
			help:  "keep together the nodes with one value in a `FILE|ATTRIBUTE`, and apart those with different values",
			field: func(d *draft) any { return &d.Fixed }},
		{name: remedy.GroupBy, guess: "group", orAttribute: true,
			help:  "detect within each group of a `FILE|ATTRIBUTE`, such as a tenant, as if it were alone",
			field: func(d *draft) any { return &d.GroupBy }},
		{name: remedy.Truth, orAttribute: true, common: true,
			help:  "the known communities, in a `FILE|ATTRIBUTE`; the result is compared with them",
			more:  "The summary gains NMI, AMI and the pair F-measure.",
			field: func(d *draft) any { return &d.Truth }},
		{name: remedy.Previous, path: true, common: true, onSpark: true,
			help: "keep the ids of the node table in `FILE`; the summary says what changed",
			more: "It works with any algorithm. With `tag`, it takes the place of the stored communities. In a config file it " +
				"may be one of the job's own `outputs`, and then need not exist on the first run.",
			field: func(d *draft) any { return &d.Previous }},
		{name: remedy.Start, initial: "previous", onSpark: true,
			help: "start from the earlier result or from nothing: `previous|fresh`",
			more: "From `previous`, `multilevel` changes the earlier communities only where that is clearly better. `fresh` " +
				"detects from nothing, and only then matches the ids.",
			field: func(d *draft) any { return oneOf(func(word string) { d.Fresh = word == "fresh" }, "previous", "fresh") }},
		{name: remedy.Communities, key: "score.communities", flagOnly: true, common: true,
			help:  "measure the partition in a `FILE|ATTRIBUTE`",
			field: func(d *draft) any { return &d.Communities }},
		{key: "compare.algorithms", flag: "algorithms", flagOnly: true, common: true,
			help:  "run only these `NAMES`; separate them by commas (default all)",
			field: func(d *draft) any { return &d.Algorithms }},
	})
}

func names(infos []algo.Info) []string {
	var list []string
	for _, info := range infos {
		list = append(list, info.Name)
	}
	return list
}
