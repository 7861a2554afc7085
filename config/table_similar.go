package config

import "github.com/commtag/commtag/internal/remedy"

func similarSettings() []*setting {
	return topic(Weighting, []*setting{
		{name: remedy.SimilarBy, guess: "similar", nodeAttribute: true,
			help: "also link the nodes that are alike in the attribute `NAME`; it may be text, a category, a number or an embedding; repeatable",
			more: "`NAME:text`, `NAME:category`, `NAME:number` or `NAME:embedding` says how to take it. " +
				"See [nodes that are alike](similar.md).",
			field: func(d *draft) any { return &d.Similar.By }},
		{name: remedy.SimilarWeight, initial: "auto",
			help:  "the `SHARE` of all weight that those links get, from 0 to 1, or auto",
			more:  "`auto` gives them up to a third, and none for an attribute that has nothing to do with the edges.",
			field: func(d *draft) any { return shareOrAuto(&d.Similar.Weight) }},
	})
}

// shareOrAuto is a field that takes a share, or the word auto for nil.
func shareOrAuto(dst **float64) custom {
	number := share(dst)
	return custom{schema{"anyOf": []schema{number.accepts, {"const": "auto"}}}, func(raw any) error {
		if word, _ := asString(raw); word == "auto" {
			*dst = nil
			return nil
		}
		if number.store(raw) != nil {
			return wrongValue("auto, or a share from 0 to 1", raw)
		}
		return nil
	}}
}
