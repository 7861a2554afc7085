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
	// field is a pointer to where the value goes, or a custom that puts it there.
	field any
	// choices are the values of a field that another package validates, for the schema.
	choices []string
	// common marks one of the few flags that most users need, which -h shows.
	common bool
	// onSpark marks a setting that a run on Spark honours.
	onSpark bool
	// names says what the value is the name of, if that matters.
	names named
	// perJob marks a setting without a variable, as one value cannot suit every job.
	perJob bool
	// flagOnly marks a setting of a command that takes no config file.
	flagOnly bool

	// A row leaves this to [topic].
	topic Topic
}

// A named is what a setting's value is the name of. A file's name in the config file is relative
// to that file. The Python package goes by these words to send attributes and types with the graph.
type named string

const (
	aFile            named = "file"
	aFileOrAttribute named = "file or node attribute"
	aNodeAttribute   named = "node attribute" // which may end in :KIND
	anEdgeAttribute  named = "edge attribute"
	anEdgeType       named = "edge type"
)

// A draft is a Job in the making, with the settings that do not go into it as they are.
type draft struct {
	Job
	write                 writeback.Options
	passwordFile, envFile string
	directed, undirected  bool
	serve                 Serve
	rows                  []*setting // its table, once a value has been set
}

func (s *setting) variable() string {
	return "COMMTAG_" + strings.ToUpper(strings.ReplaceAll(s.key, ".", "_"))
}

func (s *setting) in(block string) bool { return strings.HasPrefix(s.key, block+".") }

// atTop and inJob say where a config file may hold the setting.
func (s *setting) atTop() bool { return s.in("neo4j") || s.in("serve") }
func (s *setting) inJob() bool { return !s.in("serve") && !s.flagOnly }

// set decodes a value into the draft.
func (d *draft) set(key string, v value) error {
	if d.rows == nil {
		d.rows = d.table()
	}
	s := find(d.rows, key)
	if err := customOf(s.field).store(v.raw); err != nil {
		return err
	}
	switch field := s.field.(type) {
	case *string:
		*field = v.resolve(*field, s.names)
	case *[]string:
		for i, name := range *field {
			(*field)[i] = v.resolve(name, s.names)
		}
	}
	return nil
}

// find returns the row with a key, or nil.
func find(rows []*setting, key string) *setting {
	if i := slices.IndexFunc(rows, func(s *setting) bool { return s.key == key }); i >= 0 {
		return rows[i]
	}
	return nil
}

// where returns the settings that keep accepts, in the order of the table.
func where(keep func(*setting) bool) []*setting {
	return slices.DeleteFunc(slices.Clone(settings()), func(s *setting) bool { return !keep(s) })
}
