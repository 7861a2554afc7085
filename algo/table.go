package algo

import (
	"cmp"

	"github.com/commtag/commtag/algo/internal/bridges"
	"github.com/commtag/commtag/algo/internal/engine"
	"github.com/commtag/commtag/algo/internal/multilevel"
	"github.com/commtag/commtag/algo/internal/variants"
	"github.com/commtag/commtag/internal/collect/lists"
)

// algorithms lists every algorithm, the default first.
var algorithms = []engine.Algorithm{
	multilevel.Algorithm,
	variants.NIBLPA,
	variants.NILP,
	variants.CNLPA,
	variants.ANE,
	variants.LPA,
	variants.KBLPA,
	variants.LPAm,
	variants.LHLC,
	variants.COPRA,
	variants.Components,
}

// bridgeRules lists every bridge rule, the default first.
var bridgeRules = []engine.BridgeRule{
	bridges.Share,
	bridges.Energy,
	bridges.Overlap,
	bridges.None,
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
func Algorithms() []Info { return lists.Map(algorithms, algorithmInfo) }

// BridgeRules describes the bridge rules, the usual default first.
func BridgeRules() []Info { return lists.Map(bridgeRules, ruleInfo) }

func algorithmInfo(a engine.Algorithm) Info { return Info{a.Name, a.Summary, describeParams(a.Params)} }
func ruleInfo(b engine.BridgeRule) Info     { return Info{b.Name, b.Summary, describeParams(b.Params)} }

func defaultRule(a engine.Algorithm) string { return cmp.Or(a.DefaultRule, bridgeRules[0].Name) }

func describeParams(params []engine.Param) []ParamInfo {
	var infos []ParamInfo
	for _, p := range params {
		infos = append(infos, ParamInfo{p.Name, p.Default, p.Allowed(), p.Summary})
	}
	return infos
}
