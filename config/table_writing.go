package config

import "github.com/commtag/commtag/internal/remedy"

func writingSettings() []*setting {
	return topic(Writing, []*setting{
		{name: remedy.CommunityProperty, common: true,
			help:  "the `NAME` of the property for the community; the default is community",
			field: func(d *draft) any { return viaText(d.communityName, schema{"minLength": 1}) }},
		{key: "write.bridge", flag: "bridge-property",
			help:  "the `NAME` of the property that marks bridges; empty leaves it out (default bridge, or teamBridge beside team)",
			field: func(d *draft) any { return optionalName(&d.write.Bridge, &d.write.OmitBridge) }},
		{key: "write.bridge_to", flag: "bridge-to-property",
			help: "the `NAME` of the property for the other communities; empty leaves it out (default bridgeTo, or teamBridgeTo " +
				"beside team)",
			field: func(d *draft) any { return optionalName(&d.write.BridgeTo, &d.write.OmitBridgeTo) }},
		{name: remedy.LevelsProperty,
			help:  "the `NAME` of the property for --levels (default communities, or teamLevels beside team)",
			field: func(d *draft) any { return &d.write.LevelsProperty }},
		{name: remedy.CommunityNodes, help: "keep a node for each community, tied to its members, its parent and its neighbours",
			field: func(d *draft) any { return &d.write.CommunityNodes }},
		{name: remedy.CommunityLabel, help: "the `LABEL` of the community nodes (default Community)",
			field: func(d *draft) any { return &d.write.CommunityLabel }},
		{name: remedy.MemberType, help: "the `TYPE` of the relationship from a member to its community node (default IN_COMMUNITY)",
			field: func(d *draft) any { return &d.write.MemberType }},
		{name: remedy.OnlyNew, help: "tag only the nodes that have no community yet, and read only their surroundings",
			field: func(d *draft) any { return &d.write.OnlyNew }},
		{key: "write.index", flag: "index", help: "create an index on the community",
			field: func(d *draft) any { return &d.write.Index }},
		{name: remedy.Overwrite, help: "replace values under these names that commtag did not write",
			field: func(d *draft) any { return &d.write.Overwrite }},
		{name: remedy.Adopt, help: "take the integers that another tool stored as the previous communities",
			field: func(d *draft) any { return &d.write.Adopt }},
		{name: remedy.ClearStale, help: "remove the tags of nodes with these labels that are no longer selected",
			field: func(d *draft) any { return &d.write.ClearStale }},
		{name: remedy.NoKey,
			help:  "tag by internal id; a node created during the run may reuse a deleted node's id, and get its tags",
			field: func(d *draft) any { return &d.write.NoKey }},
		{name: remedy.Wait, help: "wait for another run's lock instead of exiting with 3",
			field: func(d *draft) any { return &d.write.Wait }},
		{name: remedy.NoLock, help: "take no lock, for a user who may not create its constraint",
			field: func(d *draft) any { return &d.write.NoLock }},
		{key: "write.dry_run", flag: "dry-run", common: true, help: "say what would change, and write nothing",
			more:  "`tag` still writes each `-o FILE`, as a preview; `run` writes no file.",
			field: func(d *draft) any { return &d.DryRun }},
	})
}

func guardSettings() []*setting {
	return topic(Guards, []*setting{
		{name: remedy.MaxChanged,
			help:  "stop if over this `SHARE`, from 0 to 1, of the nodes that had a community would get another",
			field: func(d *draft) any { return share(&d.Guard.MaxChanged) }},
		{key: "guard.max_largest", flag: "max-largest", help: "stop if one community would hold over this `SHARE` of the nodes",
			field: func(d *draft) any { return share(&d.Guard.MaxLargest) }},
		{name: remedy.MaxLost, help: "stop if over this `SHARE` of the last run's nodes are gone or have lost their tags",
			field: func(d *draft) any { return share(&d.Guard.MaxLost) }},
	})
}
