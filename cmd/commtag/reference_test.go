package main

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/commtag/commtag/config"
	"github.com/commtag/commtag/internal/testenv/generated"
)

func TestTheReferenceIsCurrent(t *testing.T) {
	generated.Check(t, "../../docs/reference/commands.md", commandsPage())
}

const commandsIntroduction = "<!-- Made from the commands' help by: go generate ./cmd/commtag -->\n\n# Commands\n\n" +
	"`commtag COMMAND -h` shows the flags that most users need, and `--help` shows them all. `commtag --version` prints the version.\n" +
	"A SOURCE is a [file or folder](formats.md), `-` for standard input, or a Neo4j URI.\n" +
	"[Settings](settings.md) describes the flags that several commands share.\n\n"

const completionSection = "\n## completion\n\n" +
	"Print a script that completes commands, flags, algorithms, parameters and formats, for `bash`, `zsh`, `fish` or `powershell`.\n" +
	"`commtag completion bash --help` says how to install it for good.\n\n" +
	"```sh\nsource <(commtag completion bash)\n```\n"

func commandsPage() string {
	var index, sections strings.Builder
	said := firstUses{}
	index.WriteString("| Command | What it does |\n|---|---|\n")
	for _, cmd := range allCommands(newRootCommand(newConsole(nil))) {
		index.WriteString(generated.Row(linkTo(cmd), cmd.Short))
		fmt.Fprintf(&sections, "\n%s %s\n\n", strings.Repeat("#", len(strings.Fields(cmd.CommandPath()))), headingOf(cmd))
		if !cmd.HasSubCommands() {
			fmt.Fprintf(&sections, "`%s`\n\n", strings.TrimSuffix(cmd.UseLine(), " [flags]"))
		}
		sections.WriteString(longHelpAsMarkdown(cmp.Or(cmd.Long, cmd.Short+".")))
		fmt.Fprintf(&sections, "\n\n```sh\n%s\n```\n", strings.ReplaceAll(strings.TrimSpace(cmd.Example), "\n  ", "\n"))
		sections.WriteString(flagsAsMarkdown(cmd, said))
	}
	index.WriteString(generated.Row("[`completion`](#completion)", "Print a script for shell completion"))
	return commandsIntroduction + index.String() + sections.String() + completionSection
}

func anchor(heading string) string { return strings.ReplaceAll(strings.ToLower(heading), " ", "-") }

func headingOf(cmd *cobra.Command) string { return strings.TrimPrefix(cmd.CommandPath(), "commtag ") }

func linkTo(cmd *cobra.Command) string {
	return fmt.Sprintf("[`%s`](#%s)", headingOf(cmd), anchor(headingOf(cmd)))
}

// firstUses holds the command in whose section each text first stands.
type firstUses map[string]*cobra.Command

func (f firstUses) of(text string, cmd *cobra.Command) *cobra.Command {
	f[text] = cmp.Or(f[text], cmd)
	return f[text]
}

// longHelpAsMarkdown keeps the alignment of the indented lists. The formats have a page of their own.
func longHelpAsMarkdown(help string) string {
	help = regexp.MustCompile(`(?m)^Formats:\n(^  .*\n?)+`).ReplaceAllString(help, "[File formats](formats.md) says what each keeps.\n")
	lists := regexp.MustCompile(`(?m)(^  .*\n)+`)
	var text strings.Builder
	end := 0
	for _, list := range lists.FindAllStringIndex(help, -1) {
		fmt.Fprintf(&text, "%s\n```text\n%s```\n", generated.Prose(help[end:list[0]]), help[list[0]:list[1]])
		end = list[1]
	}
	return strings.TrimSpace(text.String() + generated.Prose(help[end:]))
}

// flagsAsMarkdown describes the flags that are a command's own, or that it words
// in its own way. For the rest it links to an earlier command, or to their topic on the page of settings.
func flagsAsMarkdown(cmd *cobra.Command, said firstUses) string {
	var rows string
	var links, repeated []string
	for _, topic := range topicsOf(cmd) {
		var table pflag.FlagSet
		config.AddFlags(&table, topic)
		var shared []string
		for _, name := range flagsOf(cmd, topic) {
			row := flagRow(cmd.Flag(name))
			first := said.of(row, cmd)
			switch {
			case table.Lookup(name) != nil && table.Lookup(name).Usage == cmd.Flag(name).Usage:
				shared = append(shared, "`--"+name+"`")
			case first != cmd:
				repeated = append(repeated, fmt.Sprintf("[`--%s`](#%s)", name, anchor(headingOf(first))))
			default:
				rows += row
			}
		}
		if len(shared) == 0 {
			continue
		}
		link := fmt.Sprintf("[%s](settings.md#%s)", topic, anchor(string(topic)))
		lacksSome := false
		table.VisitAll(func(flag *pflag.Flag) { lacksSome = lacksSome || cmd.Flag(flag.Name) == nil })
		if lacksSome {
			link += " (only " + strings.Join(shared, ", ") + ")"
		}
		links = append(links, link)
	}
	text := ""
	if rows != "" {
		text += "\n| Flag | Meaning |\n|---|---|\n" + rows
	}
	if repeated != nil {
		text += "\nAs above: " + strings.Join(repeated, ", ") + ".\n"
	}
	if links != nil {
		settings := strings.Join(links, ", ")
		if first := said.of(settings, cmd); first != cmd {
			settings = "as for " + linkTo(first)
		}
		text += "\nSettings: " + settings + ".\n"
	}
	return text
}

func flagRow(flag *pflag.Flag) string {
	usage := flag.Usage
	if flag.DefValue != "" && flag.DefValue != "0" && flag.DefValue != "false" {
		usage += " (default " + flag.DefValue + ")"
	}
	return generated.Row(generated.Flag(flag.Shorthand, flag.Name, flag.Usage), generated.Sentence(usage))
}
