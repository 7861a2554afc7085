package remedy

// The settings for storing tags in Neo4j.
var (
	CommunityProperty = define("community-property", "write.community", "Community")
	Overwrite         = define("overwrite", "write.overwrite", "Overwrite")
	Adopt             = define("adopt", "write.adopt", "Adopt")
	ClearStale        = define("clear-stale", "write.clear_stale", "ClearStale")
	LevelsProperty    = define("levels-property", "write.levels_property", "LevelsProperty")
	CommunityNodes    = define("community-nodes", "write.community_nodes", "CommunityNodes")
	CommunityLabel    = define("community-label", "write.community_label", "CommunityLabel")
	MemberType        = define("member-type", "write.member_type", "MemberType")
	OnlyNew           = define("only-new", "write.only_new", "OnlyNew")
	Restore           = define("restore", "write.restore", "Restore")
	Output            = define("output", "outputs", "")
	NoKey             = define("no-key", "write.no_key", "NoKey")
	Wait              = define("wait", "write.wait", "Wait")
	NoLock            = define("no-lock", "write.no_lock", "NoLock")
	MaxChanged        = define("max-changed", "guard.max_changed", "MaxChanged")
	MaxLost           = define("max-lost", "guard.max_lost", "MaxLost")
)
