package remedy

// The settings for finding communities.
var (
	Algorithm   = define("algorithm", "detect.algorithm", "Algorithm")
	Param       = define("param", "detect.params", "Params")
	BridgeParam = define("bridge-param", "detect.bridge_params", "BridgeParams")
	Threads     = define("threads", "detect.threads", "Threads")
	MaxSweeps   = define("max-sweeps", "detect.max_sweeps", "MaxSweeps")
	MinSize     = define("min-size", "detect.min_size", "MinSize")
	MaxSize     = define("max-size", "detect.max_size", "MaxSize")
	Fixed       = define("fixed", "detect.fixed", "Fixed")
	GroupBy     = define("group-by", "detect.group_by", "Groups")
	Levels      = define("levels", "detect.levels", "Levels")
	Start       = define("start", "detect.start", "Start")
	Truth       = define("truth", "detect.truth", "")
	Previous    = define("previous", "detect.previous", "Previous")
	Communities = define("communities", "", "")

	CommunityCount = define("community-count", "detect.community_count", "CommunityCount")
)
