package main

import (
	"strings"
	"testing"
)

func TestEveryShortHelpFitsOneScreen(t *testing.T) {
	root := newRootCommand(newConsole(nil))
	addCompletionCommand(root)
	for _, cmd := range append(allCommands(root), root) {
		help := shortHelp(cmd)
		if lines := strings.Count(help, "\n"); lines > 24 {
			t.Errorf("%s -h has %d lines; mark fewer settings as common, or shorten their help:\n%s", cmd.CommandPath(), lines, help)
		}
		for line := range strings.SplitSeq(help, "\n") {
			if len(line) > screenWidth {
				t.Errorf("%s -h has a line of %d columns: %s", cmd.CommandPath(), len(line), line)
			}
		}
	}
}
