package remedy

// The settings that say what a result means.
var (
	Scores   = define("scores", "detect.scores", "Scores")
	Caption  = define("caption", "detect.caption", "Caption")
	Describe = define("describe", "detect.describe", "Describe")
)
