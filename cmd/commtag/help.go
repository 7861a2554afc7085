package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/commtag/commtag/cmd/internal/display"
	"github.com/commtag/commtag/cmd/internal/job"
	"github.com/commtag/commtag/config"
)

// helpWidth is the column at which the text of flags wraps.
const helpWidth = 100

// groupFlagsInHelp makes every command's help list its flags by topic.
func groupFlagsInHelp(root *cobra.Command) {
	cobra.AddTemplateFunc("flagsByTopic", flagsByTopic)
	const plain = "Flags:\n{{.LocalFlags.FlagUsages | trimTrailingWhitespaces}}"
	root.SetUsageTemplate(strings.Replace(root.UsageTemplate(), plain, "{{flagsByTopic .}}", 1))
}

// flagsByTopic keeps the order in which the command added its flags.
func flagsByTopic(cmd *cobra.Command) string {
	var topics []config.Topic
	sets := map[config.Topic]*pflag.FlagSet{}
	cmd.Flags().SortFlags = false
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		topic := topicOf(flag)
		if sets[topic] == nil {
			topics, sets[topic] = append(topics, topic), &pflag.FlagSet{}
		}
		sets[topic].AddFlag(flag)
	})
	var sections []string
	for _, topic := range topics {
		sections = append(sections, fmt.Sprintf("%s:\n%s", topic, sets[topic].FlagUsagesWrapped(helpWidth)))
	}
	return strings.TrimSpace(strings.Join(sections, "\n"))
}

func topicOf(flag *pflag.Flag) config.Topic {
	if topic := flag.Annotations[config.TopicAnnotation]; len(topic) > 0 {
		return config.Topic(topic[0])
	}
	return "Flags"
}

func setTopic(flag *pflag.Flag, topic config.Topic) {
	flag.Annotations = map[string][]string{config.TopicAnnotation: {string(topic)}}
}

// flagsOf names the flags of one topic.
func flagsOf(cmd *cobra.Command, topic config.Topic) []string {
	var names []string
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		if topicOf(flag) == topic {
			names = append(names, flag.Name)
		}
	})
	return names
}

// describeChoices lists choices for a command's long help.
func describeChoices(choices job.Choices) string {
	var t display.Table
	for _, c := range choices {
		t.Row("", c.Name, c.Summary)
	}
	var text strings.Builder
	_ = t.Write(&text) // A Builder cannot fail.
	return text.String()
}

// explainFlagError adds the remedy to a complaint about a flag.
func explainFlagError(cmd *cobra.Command, err error) error {
	if invalid, ok := errors.AsType[*pflag.InvalidValueError](err); ok {
		want := map[string]string{"float64": "a number", "int": "a whole number", "uint64": "a whole number from 0", "bool": "true or false"}
		if kind, known := want[invalid.GetFlag().Value.Type()]; known {
			return fmt.Errorf("--%s: expected %s, found %q", invalid.GetFlag().Name, kind, invalid.GetValue())
		}
	}
	unknown, ok := errors.AsType[*pflag.NotExistError](err)
	if !ok {
		return err
	}
	name := unknown.GetSpecifiedName()
	if unknown.GetSpecifiedShortnames() != "" {
		// The rest of the word may be a password, given as to a database's own shell.
		return fmt.Errorf("unknown flag -%s", name)
	}
	if name == "password" {
		return errors.New("there is no --password, as other users could see it; use --password-file, --env-file or NEO4J_PASSWORD")
	}
	var near []string
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		if len(name) > 2 && (strings.HasPrefix(flag.Name, name) || strings.HasPrefix(strings.ReplaceAll(name, "_", "-"), flag.Name)) {
			near = append(near, "--"+flag.Name)
		}
	})
	if len(near) == 0 {
		return fmt.Errorf("unknown flag --%s", name)
	}
	slices.Sort(near)
	return fmt.Errorf("unknown flag --%s; did you mean %s?", name, strings.Join(near, " or "))
}
