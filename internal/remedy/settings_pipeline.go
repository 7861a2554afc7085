package remedy

// The settings that only the commands' own messages name.
var (
	ChangesOutput   = define("changes-output", "changes_output", "")
	CommunityOutput = define("community-output", "community_output", "")
	CountRepeats    = define("count-repeats", "source.count_repeats", "CountRepeats")
)
