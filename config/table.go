package config

import (
	"cmp"
	"slices"
	"sync"
)

// The keys that code refers to, and that package remedy does not name.
const (
	keyJobs     = "jobs"
	keySchema   = "$schema"
	keyName     = "name"
	keyFile     = "source.file"
	keyURI      = "neo4j.uri"
	keyPassword = "neo4j.password"
	keyToken    = "neo4j.token"
)

// table returns the one table, whose rows fill the fields of d. They are in the files table_*.go. To add a
// setting, add its row, and run go generate ./config ./cmd/commtag for the schema and the reference.
func (d *draft) table() []*setting {
	return slices.Concat(
		d.connectionSettings(),
		d.selectionSettings(),
		d.readingSettings(),
		d.weightingSettings(),
		d.detectionSettings(),
		d.tableSettings(),
		d.writingSettings(),
		d.guardSettings(),
		d.outputSettings(),
		d.sparkSettings(),
		d.displaySettings(),
		d.unattendedSettings(),
		d.servingSettings(),
	)
}

// settings describes the settings. Its own fields are never filled: [draft.set] finds those of its draft.
var settings = sync.OnceValue(func() []*setting { return new(draft).table() })

// topic completes the rows of one topic.
func topic(t Topic, rows []*setting) []*setting {
	for _, s := range rows {
		s.topic = t
		s.key = cmp.Or(s.key, s.name.Key)
		s.flag = cmp.Or(s.flag, s.name.Flag)
	}
	return rows
}
