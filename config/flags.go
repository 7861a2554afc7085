package config

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/commtag/commtag/connector"
)

// A Topic is a group of flags. Its text is the group's heading.
type Topic string

// The topics.
const (
	Connection Topic = "Neo4j connection"
	Selection  Topic = "Neo4j selection"
	Reading    Topic = "Reading"
	Weighting  Topic = "Weights"
	Detection  Topic = "Detection"
	Tables     Topic = "Community tables"
	Writing    Topic = "Writing to Neo4j"
	Guards     Topic = "Guards"
	Outputs    Topic = "Outputs"
	Cluster    Topic = "Spark"
	Display    Topic = "Display"
	Serving    Topic = "Serving"

	unattended Topic = "Unattended jobs" // has no flags
)

// TopicAnnotation is the annotation under which each flag carries its Topic.
//
// Deprecated: it serves only the help of the commtag command.
const TopicAnnotation = "commtag_topic"

// AddFlags adds the flags of some topics to a set. It leaves out those that suit
// only a few commands, which [AddFlag] adds: uri, communities, algorithms and keep-labels.
func AddFlags(flags *pflag.FlagSet, topics ...Topic) {
	for _, t := range topics {
		for _, s := range settings() {
			if s.topic == t && s.flag != "" && !s.flagOnly && s.key != keyURI {
				s.addTo(flags)
			}
		}
	}
}

// AddFlag adds single flags to a set, by name. It panics on a name that no setting has.
func AddFlag(flags *pflag.FlagSet, names ...string) {
	for _, name := range names {
		i := slices.IndexFunc(settings(), func(s *setting) bool { return s.flag == name })
		if i < 0 {
			panic(fmt.Sprintf("config: no setting has the flag %q", name))
		}
		settings()[i].addTo(flags)
	}
}

// KeyOfFlag returns the key that a flag has in the config file, or "" if it has none.
//
// Deprecated: nothing in commtag needs it. docs/reference/settings.md lists the keys.
func KeyOfFlag(name string) string {
	for _, s := range settings() {
		if s.flag == name && name != "" && !s.flagOnly {
			return s.key
		}
	}
	return ""
}

func (s *setting) addTo(flags *pflag.FlagSet) {
	v := &flagValue{setting: s}
	flag := flags.VarPF(v, s.flag, s.short, s.help)
	flag.Annotations = map[string][]string{TopicAnnotation: {string(s.topic)}}
	if v.Type() == "bool" {
		flag.NoOptDefVal = "true"
	}
}

// flagIn returns the setting's flag, if the set has it. The set may be nil.
func (s *setting) flagIn(flags *pflag.FlagSet) *pflag.Flag {
	if flags == nil {
		return nil
	}
	if flag := flags.Lookup(s.flag); flag != nil {
		if _, ours := flag.Value.(*flagValue); ours {
			return flag
		}
	}
	return nil
}

// A flagValue only collects text. It is decoded with the variables and the file,
// so that all three are held to the same rules and their faults reported together.
type flagValue struct {
	*setting
	given    texts
	replaced texts // earlier values of a flag that takes only one
}

// Type returns pflag's name for the type of the flag, which follows from the field that it fills.
func (v *flagValue) Type() string {
	switch field := v.field.(type) {
	case *bool:
		return "bool"
	case *[]string, *map[string]string, *map[string]any:
		return "stringArray"
	case custom:
		if field.accepts["items"] != nil {
			return "stringArray"
		}
	}
	return "string"
}

// Keyword tells the generator of Python's keywords which JSON types the flag takes, what its
// value names, and the other word that people try for it.
func (v *flagValue) Keyword() (types []string, names, guess string) {
	switch accepted := v.schema()["type"].(type) {
	case string:
		types = []string{accepted}
	case []string:
		types = accepted
	}
	return types, string(v.names), v.guess
}

// Common tells the command's short help whether to show the flag.
func (v *flagValue) Common() bool { return v.common }

func (v *flagValue) Set(s string) error {
	if v.Type() != "stringArray" {
		v.replaced, v.given = append(v.replaced, v.given...), nil
	}
	v.given = append(v.given, s)
	return nil
}

func (v *flagValue) String() string {
	if v.given == nil {
		return v.initial
	}
	return strings.Join(v.given, ",")
}

func (v *flagValue) raw() any {
	if v.Type() == "stringArray" {
		return v.given
	}
	return text(v.String())
}

// FromFlags returns the job that a parsed set of flags and the environment
// describe. Only the settings whose flags are in the set count, so a set with
// the flags of [Writing] gives a job that writes back.
//
// source is a path, "-", a Neo4j URI, or empty for the server that --env-file or
// the environment names. Any error is an [*Error].
func FromFlags(flags *pflag.FlagSet, source string) (Job, error) {
	b := fromFlags(flags, source, new(Error))
	b.build(true)
	return b.Job, b.problems.orNil()
}

// ForCopy is [FromFlags] for a copy from source to dest. If dest is a Neo4j URI,
// it also returns that connection, and the job's Source.Select holds the flags
// of [Selection] even where the source is a file.
//
// Deprecated: it serves only the convert command. Call [FromFlags] for each end.
func ForCopy(flags *pflag.FlagSet, source, dest string) (Job, connector.Config, error) {
	problems := new(Error)
	from, to := fromFlags(flags, source, problems), fromFlags(flags, dest, problems)
	from.loads = connector.IsURI(dest)
	from.build(true)
	if from.loads {
		to.connect()
	}
	return from.Job, to.Neo4j, problems.orNil()
}

func fromFlags(flags *pflag.FlagSet, source string, problems *Error) *builder {
	b := &builder{problems: problems}
	b.wanted = where(func(s *setting) bool { return s.flagIn(flags) != nil || s.in("neo4j") })
	b.values = layer(b.wanted, flags)
	b.writes = slices.ContainsFunc(b.wanted, func(s *setting) bool { return s.topic == Writing })
	if connector.IsURI(source) {
		b.values[keyURI] = value{raw: text(source), rank: byFlag}
		return b
	}
	b.Source.File = source
	if b.writes && source != "" {
		problems.addf("", "expected a Neo4j URI such as neo4j://localhost:7687; for a file, use detect with -o")
		b.loads = true // Its Neo4j flags are not at fault.
	}
	return b
}
