package writeback

import (
	"cmp"
	"context"
	"encoding/json"
	"slices"

	"github.com/commtag/commtag/algo/lasting"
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
