package algo

import "cmp"

// algorithms lists every algorithm, the default first.
var algorithms = []algorithm{
	multilevelAlgorithm,
	niblpaAlgorithm,
	nilpAlgorithm,
	cnlpaAlgorithm,
	aneAlgorithm,
	lpaAlgorithm,
	kblpaAlgorithm,
	lpamAlgorithm,
	lhlcAlgorithm,
	copraAlgorithm,
}

// bridgeRules lists every bridge rule, the default first.
var bridgeRules = []bridgeRule{
	shareRule,
	energyRule,
	overlapRule,
	{name: "none", summary: "mark no bridges", run: func(*run, outcome) [][]int32 { return nil }},
}

// An algorithm gives each node a label.
type algorithm struct {
	name, summary string
	params        []param
	// rule names the default bridge rule, if that is not the first.
	rule string
	// bridgeParams are the parameters of that rule which the algorithm itself
	// reads, and which can therefore be set under any rule.
	bridgeParams []param
	// run may return anything once the run is stopped.
	run func(*run) outcome
}

// A bridgeRule returns, for each node, the communities other than its own that
// it belongs to, in any order. A node is a bridge unless its list is nil, even
// if the list is empty. A nil result means that no node is.
// The labels that it is given are numbered from 0 without gaps.
type bridgeRule struct {
	name, summary string
	params        []param
	run           func(*run, outcome) [][]int32
}

// Info describes an algorithm or a bridge rule.
type Info struct {
	Name, Summary string
	Params        []ParamInfo
}

// ParamInfo describes a parameter. Allowed states its values in words.
type ParamInfo struct {
	Name, Default, Allowed, Summary string
}

// Algorithms describes the algorithms, the default first.
func Algorithms() []Info { return describe(algorithms) }

// BridgeRules describes the bridge rules, the usual default first.
func BridgeRules() []Info { return describe(bridgeRules) }

func describe[T interface{ info() Info }](table []T) []Info {
	infos := make([]Info, len(table))
	for i, row := range table {
		infos[i] = row.info()
	}
	return infos
}

func (a algorithm) info() Info  { return Info{a.name, a.summary, describeParams(a.params)} }
func (b bridgeRule) info() Info { return Info{b.name, b.summary, describeParams(b.params)} }

func (a algorithm) defaultRule() string { return cmp.Or(a.rule, bridgeRules[0].name) }
