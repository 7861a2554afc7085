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

// settings is the one table, with its rows in the files table_*.go. To add a setting,
// add its row, and run go generate ./config ./cmd/commtag for the schema and the reference.
var settings = sync.OnceValue(func() []*setting {
	return slices.Concat(
		connectionSettings(),
		selectionSettings(),
		readingSettings(),
		weightingSettings(),
		linkSettings(),
		similarSettings(),
		detectionSettings(),
		meaningSettings(),
		tableSettings(),
		writingSettings(),
		restoreSettings(),
		guardSettings(),
		outputSettings(),
		sparkSettings(),
		displaySettings(),
		unattendedSettings(),
		servingSettings(),
	)
})

// topic completes the rows of one topic. Several files may add to the same topic.
func topic(t Topic, rows []*setting) []*setting {
	var scratch draft
	for _, s := range rows {
		s.topic = t
		s.key = cmp.Or(s.key, s.name.Key)
		s.flag = cmp.Or(s.flag, s.name.Flag)
		s.kind = flagKind(s.field(&scratch))
	}
	return rows
}
