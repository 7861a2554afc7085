package main

import (
	"reflect"
	"regexp"
	"strings"
	"testing"

	"github.com/spf13/cobra"

	"github.com/commtag/commtag/cmd/internal/job"
	"github.com/commtag/commtag/cmd/internal/job/summary"
)

func allCommands(parent *cobra.Command) []*cobra.Command {
	var all []*cobra.Command
	for _, cmd := range parent.Commands() {
		if !cmd.Hidden {
			all = append(append(all, cmd), allCommands(cmd)...)
		}
	}
	return all
}

func TestReferenceNamesEveryJSONKey(t *testing.T) {
	text := repositoryFile(t, "docs/reference/json.md")
	var check func(reflect.Type)
	check = func(typ reflect.Type) {
		switch typ.Kind() {
		case reflect.Pointer, reflect.Slice:
			check(typ.Elem())
		case reflect.Struct:
			for field := range typ.Fields() {
				key, _, _ := strings.Cut(field.Tag.Get("json"), ",")
				if !field.Anonymous && key != "-" && !regexp.MustCompile("[`{ ]"+key+"[`,:}]").MatchString(text) {
					t.Errorf("the key %q of %s is missing", key, typ)
				}
				check(field.Type)
			}
		}
	}
	for _, r := range []any{
		&summary.Summary{}, &job.Description{}, &job.Comparison{}, &job.Scores{}, &job.Benchmark{}, &job.Conversion{}, &job.Removal{},
	} {
		check(reflect.TypeOf(r))
	}
}

// The examples are parsed rather than run, as many of them need a server.
func TestEveryCommandHasExamplesThatParse(t *testing.T) {
	word := regexp.MustCompile(`'[^']*'|\S+`)
	for _, cmd := range allCommands(newRootCommand(newConsole(nil))) {
		if !strings.Contains(cmd.Example, cmd.CommandPath()+" ") {
			t.Errorf("%s has no example", cmd.CommandPath())
		}
		for line := range strings.Lines(cmd.Example) {
			_, line, isCommand := strings.Cut(line, "commtag ")
			if !isCommand {
				continue
			}
			line, _, _ = strings.Cut(line, " #")
			found, args, err := newRootCommand(newConsole(nil)).Find(word.FindAllString(line, -1))
			if err == nil {
				err = found.ParseFlags(args)
			}
			if err == nil {
				err = found.ValidateArgs(found.Flags().Args())
			}
			if err != nil {
				t.Errorf("commtag %s: %v", strings.TrimSpace(line), err)
			}
		}
	}
}
