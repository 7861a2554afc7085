package record

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/commtag/commtag/algo/lasting"
	"github.com/commtag/commtag/connector"
	"github.com/commtag/commtag/internal/collect/lists"
)

// An Entry is what the record keeps about one job. Several jobs may share a
// property, and have any name or none, so a job is known by its selection.
type Entry struct {
	// Selection is a digest, since a query and its parameters may be long or private.
	Selection string     `json:"selection"`
	Labels    [][]string `json:"labels"`
	// Text is the digest of a selection that has parameters, without their values. Sample
	// has a few of its communities, by which a run with other values tells that it carries on.
	Text   string  `json:"text,omitempty"`
	Sample []int64 `json:"sample,omitempty"`
	// CarriesOn is the Selection of the entry that this run carries on in that way.
	CarriesOn string `json:"-"`
	// Record describes the stored communities.
	lasting.Record
	// Stores says what is stored besides the community and the bridge properties.
	Stores map[string]string `json:"stores,omitempty"`
	// Nodes is the most that have had tags at one time, since the last full run wrote them all.
	Nodes int `json:"nodes"`
	// Gone is how many fewer the last run left.
	Gone int `json:"gone,omitempty"`
	// Lone covers the communities of single nodes without relationships, and none of the job's others.
	Lone IDRanges `json:"lone,omitempty"`
	// Narrowed says that the selection was cut from a wider one, whose other nodes still share its communities.
	Narrowed bool `json:"narrowed,omitempty"`
	// Shared says that other jobs are known to tag other nodes with these labels.
	Shared bool `json:"shared,omitempty"`
	// HasCommunityNodes stays set when a later run leaves them out.
	HasCommunityNodes bool `json:"hasCommunityNodes,omitempty"`
	// Unfinished is set from before a run's first batch until after its last.
	Unfinished *Unfinished `json:"unfinished,omitempty"`
}

// Unfinished holds what the next run needs to end where this one would have.
type Unfinished struct {
	// Fresh says that the run did not start from the stored communities.
	Fresh bool `json:"fresh,omitempty"`
	// Digest is that of a first run's result, whose ids began at FirstID.
	// It is empty if there was an earlier result.
	Digest  string `json:"digest,omitempty"`
	FirstID int64  `json:"firstId,omitempty"`
}

func (e Entry) UnfinishedFirstRun() bool { return e.Unfinished != nil && e.Unfinished.Digest != "" }

// SharesLabels reports whether one of the entry's label sets has a label of the
// others, or is empty as one of them is.
func (e Entry) SharesLabels(labelSets [][]string) bool {
	return slices.ContainsFunc(e.Labels, func(own []string) bool {
		return slices.ContainsFunc(labelSets, func(labels []string) bool {
			return len(own)+len(labels) == 0 || Claim{Labels: own}.NamesAny(labels)
		})
	})
}

// SelectionDigest leaves out the keys and weights, which select nothing.
func SelectionDigest(sel connector.Selection) string {
	if len(sel.Params) == 0 {
		sel.Params = nil
	}
	params, err := json.Marshal(sel.Params)
	if err != nil { // such as NaN
		params = fmt.Append(nil, sel.Params)
	}
	labels, types := lists.SortedSet(sel.Labels), lists.SortedSet(slices.Concat(sel.Types, sel.Via))
	sum := sha256.Sum256(fmt.Appendf(nil, "%q %q %q %q %s", labels, types, sel.Where, sel.Query, params))
	return hex.EncodeToString(sum[:12])
}

// TextDigest is SelectionDigest without the parameters. It is empty if there are none.
func TextDigest(sel connector.Selection) string {
	if len(sel.Params) == 0 {
		return ""
	}
	sel.Params = nil
	return SelectionDigest(sel)
}

// Find returns the position of a job's entry, or -1.
func (s State) Find(selection string) int {
	return slices.IndexFunc(s.Jobs, func(e Entry) bool { return e.Selection == selection })
}

// Put makes e the latest entry. A job whose parameters change on every run adds
// one each time, so the oldest are forgotten, and the one that e carries on loses its lists.
func (s *State) Put(e Entry) {
	const maxEntries = 1000
	if i := s.Find(e.CarriesOn); i >= 0 {
		s.Jobs[i].Sample, s.Jobs[i].Lone = nil, nil
	}
	s.Jobs = append(slices.DeleteFunc(s.Jobs, func(old Entry) bool { return old.Selection == e.Selection }), e)
	s.Jobs = s.Jobs[max(0, len(s.Jobs)-maxEntries):]
}
