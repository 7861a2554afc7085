package main

import (
	"context"
	"regexp"
	"slices"
	"strings"
)

// flagLine matches a flag in a command's help: its short form, name and value.
var flagLine = regexp.MustCompile(`(?m)^  (?:(-\w), |    )(--[\w-]+)( \S)?`)

// commands lists the commands and flags that the help shows, and the
// algorithms, bridge rules, parameters and formats that completion offers.
func (p program) commands(ctx context.Context) facts {
	found := facts{}
	p.addCommand(ctx, found, "")
	for _, choice := range []struct{ flag, paramFlag string }{
		{"detect --algorithm", "--param"},
		{"detect --bridges", "--bridge-param"},
		{"detect --from", ""},
		{"detect --to", ""},
		{"convert --to", ""},
	} {
		for _, name := range p.complete(ctx, choice.flag+"=") {
			found.addf("value commtag %s %s", choice.flag, name)
			if choice.paramFlag == "" {
				continue
			}
			for _, param := range p.complete(ctx, choice.flag+" "+name+" "+choice.paramFlag+"=") {
				found.addf("value commtag %s %s %s %s", choice.flag, name, choice.paramFlag, param)
			}
		}
	}
	return found
}

// addCommand adds a command and those below it. path is empty, or starts with a space.
func (p program) addCommand(ctx context.Context, found facts, path string) {
	help := p.run(ctx, path+" --help").Stdout
	found.addf("command commtag%s", path)
	_, help, _ = strings.Cut(help, "\nUsage:\n")
	for _, m := range flagLine.FindAllStringSubmatch(help, -1) {
		short, name, value := m[1], m[2], ""
		if m[3] != "" {
			value = " VALUE"
		}
		found.addf("flag commtag%s %s%s", path, name, value)
		if short != "" {
			found.addf("flag commtag%s %s for %s", path, short, name)
		}
	}
	if !strings.Contains(help, path+" [command]") {
		return
	}
	for _, m := range commandLine.FindAllStringSubmatch(help, -1) {
		p.addCommand(ctx, found, path+" "+m[1])
	}
}

// commandLine matches a row in the list of a command's subcommands.
var commandLine = regexp.MustCompile(`(?m)^  ([a-z][\w-]*) {2,}\S`)

// complete returns what the shell would offer at the end of a command line.
func (p program) complete(ctx context.Context, line string) []string {
	offers := strings.Fields(p.run(ctx, "__completeNoDesc "+line).Stdout)
	isDirective := func(word string) bool { return strings.HasPrefix(word, ":") } // the last word, which is for the shell
	return slices.DeleteFunc(offers, isDirective)
}
