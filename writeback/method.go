package writeback

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/commtag/commtag/algo"
	"github.com/commtag/commtag/connector"
)

// A Method says how [Run] finds the communities. The zero value runs the default algorithm.
type Method struct {
	// Options choose the algorithm. Run fills in where it starts from.
	Options algo.Options
	// Fresh ignores the stored communities when detecting, though they still lend their ids.
	Fresh bool
	// Detect, if not nil, is called in place of [algo.Detect], and may first add
	// to the options what depends on the graph, such as Fixed or Groups.
	Detect func(ctx context.Context, pulled *connector.Snapshot, opt algo.Options) (*algo.Result, error)
	// Steer, if not nil, makes those additions for Options.OnlyNew, which does not
	// call Detect. It gets all selected nodes if Settings has "fixed", or a
	// "group_by" that is not among Options.Pull.Properties; otherwise only those near the new ones.
	Steer func(ctx context.Context, pulled *connector.Snapshot, opt algo.Options) (algo.Options, error)
	// Settings describe such additions, as in "group_by": "tenant". They are
	// recorded beside Options, so that a change takes effect on the next run.
	Settings map[string]string
}

// settings hold, by name, the values that are not the defaults. So a setting
// that a later release adds does not make the recorded ones differ.
type settings map[string]string

func (s settings) setIf(given bool, name string, value any) {
	if given {
		s[name] = fmt.Sprint(value)
	}
}

// settings returns all that decides the communities of a selection.
func (m Method) settings(sel connector.Selection) settings {
	s, o, algorithms := settings{}, m.Options, algo.Algorithms()
	chosen := max(0, slices.IndexFunc(algorithms, func(a algo.Info) bool { return a.Name == o.Algorithm }))
	s.setIf(chosen > 0, "algorithm", o.Algorithm)
	for _, param := range algorithms[chosen].Params {
		value, given := o.Params[param.Name]
		s.setIf(given && canonical(value) != canonical(param.Default), param.Name, canonical(value))
	}
	const defaultMaxSweeps = 100
	s.setIf(o.Seed != 0, "seed", o.Seed)
	s.setIf(o.MaxSweeps != 0 && o.MaxSweeps != defaultMaxSweeps, "max_sweeps", o.MaxSweeps)
	s.setIf(o.MinSize > 1, "min_size", o.MinSize)
	s.setIf(o.MaxSize > 0, "max_size", o.MaxSize)
	s.setIf(o.Fixed != nil, "fixed", true)
	s.setIf(o.Groups != nil, "group_by", true)
	s.setIf(sel.Weight != "" && sel.Weight != "weight", "weight", sel.Weight)
	s.setIf(sel.Unweighted, "unweighted", true)
	s.setIf(sel.CountRepeats, "count_repeats", true)
	for name, value := range m.Settings {
		s.setIf(value != "", strings.ToValidUTF8(name, "?"), strings.ToValidUTF8(value, "?")) // as JSON can hold them
	}
	return s
}

// canonical spells equal numbers alike.
func canonical(value string) string {
	value = strings.TrimSpace(value)
	if x, err := strconv.ParseFloat(value, 64); err == nil {
		return strconv.FormatFloat(x, 'g', -1, 64)
	}
	return value
}

// changesSince puts the differences into words. It returns "" if there are none.
func (s settings) changesSince(old settings) string {
	names := slices.Concat(slices.Collect(maps.Keys(s)), slices.Collect(maps.Keys(old)))
	slices.Sort(names)
	var changes []string
	for _, name := range slices.Compact(names) {
		if s[name] != old[name] {
			changes = append(changes, fmt.Sprintf("%s was %s and is now %s", name, cmp.Or(old[name], "the default"), cmp.Or(s[name], "the default")))
		}
	}
	return strings.Join(changes, ", ")
}

// detect runs the method from the earlier result, unless it has to start afresh.
func (r *run) detect(ctx context.Context, m Method) (*algo.Result, error) {
	opt := m.Options
	opt.Start, opt.StartLevels, opt.Levels = nil, nil, r.opt.Levels
	// The record knows nothing about an earlier result that the caller supplies.
	known := r.entry.Settings != nil && !r.opt.suppliesPrevious()
	switch changes := r.settings.changesSince(r.entry.Settings); {
	case m.Fresh || r.previous.Community == nil:
	case known && changes != "":
		r.warnf(ctx, "the settings differ from the last run's (%s), so the communities are found afresh and their ids matched", changes)
	case r.mustStartFresh(ctx):
	default:
		opt.Start, opt.StartLevels, opt.SameSettings = r.previous.Community, r.previous.Levels, known
	}
	r.fresh = opt.Start == nil
	if m.Detect == nil {
		return algo.Detect(ctx, r.pulled.Graph, opt)
	}
	return m.Detect(ctx, r.pulled, opt)
}

// mustStartFresh reports whether the stored communities are a mixture of a fresh
// result and whatever it was to replace. To start from that would give neither.
func (r *run) mustStartFresh(ctx context.Context) bool {
	mixed := r.entry.Unfinished != nil && r.entry.Unfinished.Fresh && !r.opt.suppliesPrevious()
	if mixed {
		r.warnf(ctx, "the last run found the communities afresh but did not finish writing them, so this one starts afresh too")
	}
	return mixed
}
