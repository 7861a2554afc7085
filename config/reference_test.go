package config

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/commtag/commtag/internal/testenv/generated"
)

func TestTheReferenceIsCurrent(t *testing.T) {
	generated.Check(t, "../docs/reference/settings.md", settingsPage())
}

const settingsIntroduction = `<!-- Made from config/table_*.go by: go generate ./config -->

# Settings

A setting has a key for the config file, and most have a flag. Its variable is the key in capitals, so these mean the same:

    --min-size 5
    COMMTAG_DETECT_MIN_SIZE=5
    detect: {min_size: 5}

Flags override variables, which override the file. A flag that takes no value is true or false in a file, and off by default.
A repeatable flag is a list in a file, or a block if it takes NAME=VALUE. A command's help says which flags it takes.
`

// topicNotes say what holds for all the settings of a topic.
var topicNotes = map[Topic]string{
	Connection: "These go at the top of a config file, or in a job. No flag takes a password or a token, as other users could see it.",
	Reading:    "The [format](formats.md), compression, encoding and columns of a file are detected. These settings overrule that.",
	Detection: "A `FILE|ATTRIBUTE` is a file if one of that name, or a folder of Parquet, exists, or if it has a `/` or a table's extension.\n" +
		"Otherwise it names a node attribute, or a property in Neo4j.",
	Tables:     "These say how to read [the table](tables.md#node-tables) of a flag such as `--truth` or `--previous`.",
	Writing:    "A job of a config file stores its result in Neo4j only if it has `write`. `write: {}` means the default names.",
	Guards:     "A guard stops the run with exit code 4, before it writes anything. Each is off by default.",
	Cluster:    "See [Detecting on Spark](../guides/spark.md).",
	unattended: "These have no flags.",
	Serving:    "These go at the top of a config file.",
}

func settingsPage() string {
	var page strings.Builder
	page.WriteString(settingsIntroduction)
	var done []Topic
	for _, first := range settings() {
		if slices.Contains(done, first.topic) {
			continue
		}
		done = append(done, first.topic)
		fmt.Fprintf(&page, "\n## %s\n\n", first.topic)
		if note := topicNotes[first.topic]; note != "" {
			page.WriteString(note + "\n\n")
		}
		page.WriteString("| Key | Flag | Meaning |\n|---|---|---|\n")
		// The page of commands describes the flags that have no key.
		for _, s := range where(func(s *setting) bool { return s.topic == first.topic && !s.flagOnly }) {
			page.WriteString(generated.Row("`"+s.key+"`", generated.Flag(s.short, s.flag, s.help), s.meaning()))
		}
	}
	return page.String()
}

func (s *setting) meaning() string {
	help := s.help
	if s.initial != "" {
		help += " (default `" + s.initial + "`)"
	}
	text := generated.Sentence(help) + " " + s.more
	if s.perJob {
		text = strings.TrimSpace(text) + " It has no variable."
	}
	return strings.TrimSpace(text)
}
