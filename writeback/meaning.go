package writeback

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/commtag/commtag/algo/lasting"
	"github.com/commtag/commtag/connector"
	"github.com/commtag/commtag/internal/collect/lists"
	"github.com/commtag/commtag/internal/remedy"
	"github.com/commtag/commtag/internal/value/words"
)

// describingProperties returns those that give the community nodes their captions and keywords.
func (o Options) describingProperties() []string {
	names := lists.Map(o.Describe, func(setting string) string {
		name, _ := words.CutKind(setting)
		return name
	})
	if o.Caption != "" {
		names = append(names, o.Caption)
	}
	return names
}

func (o Options) validateDescribing() error {
	var problems []error
	for _, name := range o.describingProperties() {
		if err := connector.CheckName(name); err != nil {
			problems = append(problems, fmt.Errorf("property to read: %w", err))
		}
	}
	if len(o.describingProperties()) > 0 && !o.CommunityNodes {
		problems = append(problems, remedy.Errorf("%s and %s have no effect without %s", remedy.Caption, remedy.Describe, remedy.CommunityNodes))
	}
	return errors.Join(problems...)
}

// validateNoFeedback refuses to read what the run writes, since each run would then change the next one's input.
func (o Options) validateNoFeedback() error {
	var problems []error
	refuse := func(flag remedy.Setting, settings ...string) {
		for _, setting := range settings {
			if name, _ := words.CutKind(setting); slices.Contains(o.Written(), name) {
				problems = append(problems, remedy.Errorf("%s names %q, which this run writes; name another property, or store the tags under another %s",
					flag, name, remedy.CommunityProperty))
			}
		}
	}
	refuse(remedy.SimilarBy, o.Pull.SimilarBy...)
	refuse(remedy.Describe, o.Describe...)
	refuse(remedy.Caption, o.Caption)
	return errors.Join(problems...)
}

// encodeDescribe spells Describe for the job record.
func (o Options) encodeDescribe() string {
	text, _ := json.Marshal(lists.SortedSet(o.Describe)) // Strings cannot fail.
	return string(text)
}

// keepingMeaning takes the scores, the caption and the keywords from what an earlier run stored, where the
// options ask for none. It is for a run that adds to a result or restores one, and so must not remove them.
func (o Options) keepingMeaning(stores lasting.Settings) Options {
	o.Scores = o.Scores || stores["scores"] != ""
	o.Caption = cmp.Or(o.Caption, stores["caption"])
	if len(o.Describe) == 0 && json.Unmarshal([]byte(stores["describe"]), &o.Describe) != nil {
		o.Describe = nil
	}
	return o
}

// warnOfUndescribed names the properties for captions and keywords that no pulled node has.
func (r *run) warnOfUndescribed(ctx context.Context) {
	for _, name := range slices.DeleteFunc(r.opt.describingProperties(), r.anyHolds) {
		r.warnf(ctx, "no selected node has the property %q, which %s or %s names", name, remedy.Caption, remedy.Describe)
	}
}
