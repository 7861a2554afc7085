package config

import (
	"slices"
	"strings"

	"github.com/commtag/commtag/internal/remedy"
	"github.com/commtag/commtag/writeback"
)

// A setting is one row of the table from which every flag, variable and key follows.
type setting struct {
	// name gives the key and the flag of a setting that some message names.
	// Any other row spells them out.
	name        remedy.Setting
	key         string
	flag, short string // empty for a setting without a flag
	// guess is another word that people try for the key. It is only ever suggested from.
	guess string
	// help is the flag's usage and the schema's description, with the name of the value in backquotes.
	// What precedes its first semicolon is all that -h shows.
	help string
	// more is what the reference adds to help, in sentences of Markdown.
	more string
	// initial is the default, as a user would type it, where the field's zero value is not.
	initial string
	// field returns a pointer to where the value goes, or a custom that puts it there.
	field func(*draft) any
	// choices are the values of a field that another package validates, for the schema.
	choices []string
	// common marks one of the few flags that most users need, which -h shows.
	common bool
	// onSpark marks a setting that a run on Spark honours.
	onSpark bool
	// path marks a file name, which in the config file is relative to that file.
	path bool
	// orAttribute marks a name that is a file's, and then a path, or else a node attribute's.
	orAttribute bool
	// nodeAttribute and edgeAttribute mark the name of an attribute, which the Python package then sends with the graph.
	// A name may end in :KIND. With orAttribute, nodeAttribute goes without saying.
	nodeAttribute, edgeAttribute bool
	// byType marks a setting that goes by the edges' types, so that the Python package sends their attribute type.
	byType bool
	// perJob marks a setting without a variable, as one value cannot suit every job.
	perJob bool
	// flagOnly marks a setting of a command that takes no config file.
	flagOnly bool

	// A row leaves these to [topic].
	topic Topic
	kind  string
}

// A draft is a Job in the making, with the settings that do not go into it as they are.
type draft struct {
	Job
	write                 writeback.Options
	passwordFile, envFile string
	directed, undirected  bool
	serve                 Serve
}

func (s *setting) variable() string {
	return "COMMTAG_" + strings.ToUpper(strings.ReplaceAll(s.key, ".", "_"))
}

func (s *setting) in(block string) bool { return strings.HasPrefix(s.key, block+".") }

// atTop and inJob say where a config file may hold the setting.
func (s *setting) atTop() bool { return s.in("neo4j") || s.in("serve") }
func (s *setting) inJob() bool { return !s.in("serve") && !s.flagOnly }

// set decodes a value into the draft.
func (s *setting) set(d *draft, v value) error {
	field := s.field(d)
	err := decode(field, v.raw)
	if err != nil || !s.path && !s.orAttribute {
		return err
	}
	switch field := field.(type) {
	case *string:
		if s.orAttribute {
			*field = v.resolveIfFile(*field)
		} else {
			*field = v.resolve(*field)
		}
	case *[]string:
		for i, path := range *field {
			(*field)[i] = v.resolve(path)
		}
	}
	return nil
}

// where returns the settings that keep accepts, in the order of the table.
func where(keep func(*setting) bool) []*setting {
	return slices.DeleteFunc(slices.Clone(settings()), func(s *setting) bool { return !keep(s) })
}
