package remedy

// The settings that link nodes which are alike.
var (
	SimilarBy     = define("similar-by", "source.similar_by", "Similar.By")
	SimilarWeight = define("similar-weight", "source.similar_weight", "Similar.Weight")
)
