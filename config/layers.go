package config

import (
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/pflag"
	"github.com/spf13/viper"

	"github.com/commtag/commtag/internal/parts"
)

// A rank says how strong a value's source is: the higher wins.
type rank int

const (
	byDefault       rank = iota
	byNeo4jVariable      // NEO4J_URI and the like
	byFile               // the top of the config file
	byJob                // one job in it
	byVariable           // COMMTAG_*
	byFlag               // a flag or an argument
)

// A value is a setting as it was given, not yet decoded. Being a struct, it is
// also out of the reach of viper, which lower-cases the keys of any map.
type value struct {
	raw   any
	rank  rank
	place string // what an error calls it: the flag, the variable, or the job and key
	dir   string // the folder of the config file, if it comes from there
	// replaced holds the values that a repeated flag had before its last.
	replaced texts
}

// values holds a value for each of some keys.
type values map[string]value

// layer picks the strongest value for each setting from the flags, the
// environment and the file's blocks, of which later ones beat earlier ones.
func layer(wanted []*setting, flags *pflag.FlagSet, blocks ...values) values {
	v := viper.New()
	given := map[string]any{}
	for _, block := range blocks {
		for key, val := range block {
			given[key] = val
		}
	}
	_ = v.MergeConfigMap(given) // It has no way to fail.

	picked := values{}
	for _, s := range wanted {
		if val, ok := s.fallback(); ok {
			v.SetDefault(s.key, val)
		}
		if !s.perJob {
			v.MustBindEnv(s.key, s.variable())
		}
		if flag := s.flagIn(flags); flag != nil && flag.Changed {
			typed := flag.Value.(*flagValue)
			v.Set(s.key, value{raw: typed.raw(), rank: byFlag, place: "--" + s.flag, replaced: typed.replaced})
		}
		switch got := v.Get(s.key).(type) {
		case value:
			picked[s.key] = got
		case string:
			picked[s.key] = value{raw: text(got), rank: byVariable, place: s.variable()}
		}
	}
	return picked
}

// fallback returns the value that a setting has when nothing of commtag's own sets it.
func (s *setting) fallback() (value, bool) {
	for name, key := range neo4jVariables {
		if key == s.key && os.Getenv(name) != "" {
			return value{raw: text(os.Getenv(name)), rank: byNeo4jVariable, place: name}, true
		}
	}
	return value{raw: text(s.initial), rank: byDefault}, s.initial != ""
}

// resolve makes a name from the config file relative to that file, if it is a file's.
func (v value) resolve(name string, of named) string {
	if of == aFile || of == aFileOrAttribute && (parts.IsTable(v.pathOf(name)) || strings.Contains(name, "/")) {
		return v.pathOf(name)
	}
	return name
}

func (v value) pathOf(path string) string {
	if v.dir == "" || path == "" || path == "-" || filepath.IsAbs(path) || strings.Contains(path, "://") {
		return path
	}
	if rest, ok := strings.CutPrefix(path, "~/"); ok {
		if home, err := os.UserHomeDir(); err == nil {
			return filepath.Join(home, rest)
		}
	}
	return filepath.Join(v.dir, path)
}
