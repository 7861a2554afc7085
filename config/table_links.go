package config

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/commtag/commtag/internal/remedy"
)

func linkSettings() []*setting {
	return topic(Weighting, []*setting{
		{name: remedy.Via, byType: true, guess: "through",
			help:  "link the nodes that share a thing, to which edges of this `TYPE` lead; * is every type; repeatable",
			more:  "The things are never tagged. See [shared things, types and time](links.md).",
			field: func(d *draft) any { return &d.Source.Read.Via }},
		{name: remedy.ViaMax, help: "ignore a thing with more than `N` members",
			field: func(d *draft) any { return &d.Links.ViaMax }},
		{name: remedy.TypeAttribute, edgeAttribute: true,
			help:  "the `NAME` of the column or attribute with the types of a file's edges (default type)",
			field: func(d *draft) any { return column(&d.Source.Read.TypeAttribute) }},
		{name: remedy.TypeWeight, byType: true, guess: "type_weight", help: "multiply the links of one type, as in `TYPE=W`; repeatable",
			more:  "In a config file, write `{USED: 5, PAID: 0.001}`.",
			field: func(d *draft) any { return typeWeights(&d.Links.TypeWeights) }},
		{name: remedy.Time, edgeAttribute: true, help: "the `NAME` of the column or attribute with the edges' times, for --half-life",
			field: func(d *draft) any { return column(&d.Source.Read.Time) }},
		{name: remedy.HalfLife, help: "halve an edge's weight with each `AGE`, such as 90d, back from the newest time",
			more:  "The units are `s`, `m` (minutes), `h`, `d`, `w` and `y` (365 days).",
			field: func(d *draft) any { return age(&d.Links.HalfLife) }},
		{name: remedy.DateOrder, help: "whether a date such as 1/2/2024 is `dmy|mdy` (default detected)",
			field: func(d *draft) any { return wordIn(&d.Source.Read.DateOrder, "dmy", "mdy") }},
		{name: remedy.MinWeight, help: "drop a link that weighs less than `W` in all",
			field: func(d *draft) any { return amount(&d.Links.MinWeight) }},
	})
}

// readsTypes reports whether source.types is meant for a job on a file. One that is shared with jobs
// on Neo4j is not, unless the job also has a setting that goes by types.
func (b *builder) readsTypes() bool {
	if !slices.ContainsFunc(b.wanted, func(s *setting) bool { return s.key == remedy.Via.Key }) {
		return false // convert copies every edge
	}
	return b.isOwn(b.values[remedy.Type.Key]) || b.given(remedy.Via.Key) || b.given(remedy.TypeWeight.Key) || b.given(remedy.TypeAttribute.Key)
}

// completeLinks gives both kinds of source the settings about edges, and checks them together.
func (b *builder) completeLinks() error {
	read, sel, links := &b.Source.Read, &b.Source.Select, &b.Links
	sel.Via, sel.Time, sel.DateOrder, sel.Negative = read.Via, read.Time, read.DateOrder, read.Negative
	links.Threads = b.Detect.Threads
	read.ListEdges = links.NeedsTable() || read.TypeAttribute != ""
	if b.Source.File != "" && !b.loads {
		read.Types = sel.Types
	}

	errs := []error{links.Validate()}
	needs := func(given bool, setting, other remedy.Setting) {
		if given && !b.given(other.Key) {
			errs = append(errs, remedy.Errorf("%s has no effect without %s", setting, other))
		}
	}
	needs(links.ViaMax > 0, remedy.ViaMax, remedy.Via)
	needs(links.HalfLife > 0, remedy.HalfLife, remedy.Time)
	needs(read.Time != "", remedy.Time, remedy.HalfLife)
	needs(read.DateOrder != "", remedy.DateOrder, remedy.Time)
	if slices.Contains(read.Via, "") || slices.Contains(read.Types, "") {
		errs = append(errs, errors.New("the name of a type is empty"))
	}
	selected := slices.DeleteFunc(slices.Concat(sel.Types, sel.Via), func(name string) bool { return name == "*" })
	for _, name := range slices.Sorted(maps.Keys(links.TypeWeights)) {
		if len(selected) > 0 && !slices.Contains(selected, name) {
			errs = append(errs, remedy.Errorf("%s names the type %q, which is not selected; the selected ones are %s, and %s or %s adds another",
				remedy.TypeWeight, name, strings.Join(selected, ", "), remedy.Type, remedy.Via))
		}
	}
	return errors.Join(errs...)
}

func asAmount(raw any) (float64, error) {
	if x, err := asFloat(raw); err == nil && x >= 0 && !math.IsInf(x, 0) {
		return x, nil
	}
	return 0, wrongValue("a number, 0 or more", raw)
}

// amount is a field that takes a number that is not negative.
func amount(dst *float64) custom {
	return custom{schema{"type": "number", "minimum": 0}, func(raw any) (err error) {
		*dst, err = asAmount(raw)
		return err
	}}
}

// typeWeights takes a block of types and numbers, or TYPE=W items.
func typeWeights(dst *map[string]float64) custom {
	accepts := schema{
		"type":  []string{"object", "array", "null"},
		"items": schema{"type": "string", "pattern": ".=."}, "additionalProperties": schema{"type": "number", "minimum": 0},
	}
	return custom{accepts, func(raw any) error {
		if _, isList := raw.([]any); isList {
			items, err := asList(raw)
			if err != nil {
				return err
			}
			raw = texts(items)
		}
		pairs, err := asPairs(raw)
		for _, name := range slices.Sorted(maps.Keys(pairs)) {
			if w, wrong := asAmount(pairs[name]); wrong != nil {
				err = errors.Join(err, fmt.Errorf("%s: %w", name, wrong))
			} else {
				*dst = put(*dst, name, w)
			}
		}
		return err
	}}
}

// age is a field that takes a duration, which may also be in days, weeks or years.
func age(dst *time.Duration) custom {
	return custom{typed("string"), func(raw any) error {
		written := strings.TrimSpace(fmt.Sprint(raw))
		d, _ := time.ParseDuration(written)
		if parts := regexp.MustCompile(`^([0-9.]+) ?(d|days?|w|weeks?|y|years?)$`).FindStringSubmatch(written); parts != nil {
			count, _ := strconv.ParseFloat(parts[1], 64)
			days := count * map[byte]float64{'d': 1, 'w': 7, 'y': 365}[parts[2][0]]
			if nanos := days * float64(24*time.Hour); nanos < math.MaxInt64 {
				d = time.Duration(nanos)
			}
		}
		if d <= 0 {
			return wrongValue("an age such as 12h, 90d, 26w or 2y, above zero and up to 290y", raw)
		}
		*dst = d
		return nil
	}}
}
