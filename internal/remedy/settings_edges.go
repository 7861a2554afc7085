package remedy

// The settings that make links of a source's edges.
var (
	Via           = define("via", "source.via", "Via")
	ViaMax        = define("via-max", "source.via_max", "ViaMax")
	TypeAttribute = define("type-attribute", "source.type_attribute", "TypeAttribute")
	TypeWeight    = define("type-weight", "source.type_weights", "TypeWeights")
	Time          = define("time", "source.time", "Time")
	DateOrder     = define("date-order", "source.date_order", "DateOrder")
	HalfLife      = define("half-life", "source.half_life", "HalfLife")
	MinWeight     = define("min-weight", "source.min_weight", "MinWeight")
)
