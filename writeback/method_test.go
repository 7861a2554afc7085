package writeback

import (
	"strings"
	"testing"

	"github.com/commtag/commtag/algo"
	"github.com/commtag/commtag/connector"
	"github.com/commtag/commtag/writeback/internal/communitynodes"
)

func TestSettingsHoldWhatDecidesTheCommunities(t *testing.T) {
	for want, c := range map[string]struct {
		opt algo.Options
		sel connector.Selection
	}{
		"": {
			algo.Options{Algorithm: "multilevel", Params: map[string]string{"resolution": "auto"}, MaxSweeps: 100, MinSize: 1, Threads: 3, Bridges: "none", Levels: true},
			connector.Selection{Weight: "weight", Key: "id"},
		},
		"algorithm was the default and is now lpa":                                 {opt: algo.Options{Algorithm: "lpa"}},
		"resolution was the default and is now 0.5":                                {opt: algo.Options{Params: map[string]string{"resolution": ".50"}}},
		"max_size was the default and is now 9, seed was the default and is now 1": {opt: algo.Options{MaxSize: 9, Seed: 1}},
		"count_repeats was the default and is now true":                            {sel: connector.Selection{CountRepeats: true}},
	} {
		if got := (Method{Options: c.opt}).settings(c.sel).ChangesSince(nil); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestNamesForLevelsAndCommunityNodesAreChecked(t *testing.T) {
	for want, opt := range map[string]Options{
		"LevelsProperty has no effect without Levels":         {LevelsProperty: "x"},
		"CommunityLabel has no effect without CommunityNodes": {CommunityLabel: "X"},
		`the name "bridge"`:                              {Levels: true, LevelsProperty: "bridge"},
		"give MemberType another":                        {CommunityNodes: true, MemberType: communitynodes.ParentType},
		"CommunityLabel: the name":                       {CommunityNodes: true, CommunityLabel: `a\b`},
		`Similar.By names "team", which this run writes`: {Community: "team", Pull: connector.PullOptions{SimilarBy: []string{"team:category"}}},
		`Describe names "bridge", which this run writes`: {CommunityNodes: true, Describe: []string{"bridge"}},
		"max_lost is 2":                                  {MaxLost: new(2.0)},
	} {
		if err := opt.Validate(connector.Selection{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}
