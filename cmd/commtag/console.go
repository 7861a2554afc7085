package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"syscall"

	"golang.org/x/term"

	"github.com/commtag/commtag/cmd/internal/display"
	"github.com/commtag/commtag/cmd/internal/job/exit"
	"github.com/commtag/commtag/cmd/internal/job/monitor"
	"github.com/commtag/commtag/internal/remedy"
)

// A console is the process's standard streams.
type console struct {
	stdin          io.Reader
	stdout, stderr io.Writer
	// terminal says that stderr can show progress bars.
	terminal bool
	// secrets hides the passwords that were typed inside URIs.
	secrets *strings.Replacer
	// style spells the settings in messages.
	style remedy.Style
	// printedFailure says that some failure has been printed as JSON.
	printedFailure bool
}

func newConsole(args []string) *console {
	style := remedy.Flags
	if os.Getenv("COMMTAG_CALLER") == "python" {
		style = remedy.Keywords
	}
	return &console{
		style:    style,
		stdin:    os.Stdin,
		stdout:   os.Stdout,
		stderr:   os.Stderr,
		terminal: term.IsTerminal(int(os.Stderr.Fd())) && os.Getenv("TERM") != "dumb",
		secrets:  passwordHider(args),
	}
}

// passwordHider knows each URI's exact text, so it also hides the passwords
// that display.Line cannot tell from the words around them: those with spaces,
// and those of a URI that lacks its scheme.
func passwordHider(args []string) *strings.Replacer {
	var pairs []string
	for _, arg := range args {
		_, rest, hasScheme := strings.Cut(arg, "://")
		if !hasScheme {
			rest = arg
		}
		if at := strings.LastIndex(rest, "@"); at >= 0 {
			if _, password, ok := strings.Cut(rest[:at], ":"); ok {
				quoted := fmt.Sprintf("%q", ":"+password+"@")
				pairs = append(pairs, ":"+password+"@", ":***@", quoted[1:len(quoted)-1], ":***@")
			}
		}
	}
	return strings.NewReplacer(pairs...)
}

// env connects a job to the console. A quiet one shows no progress bars.
func (c *console) env(quiet bool) monitor.Env {
	env := monitor.Env{Stdin: c.stdin, Stdout: c.stdout, Warn: c.warn, SlowToStop: func() { slowToStop.Store(true) }}
	if c.terminal && !quiet {
		env.Terminal = c.stderr
	} else if !quiet {
		env.Phase = func(name string) { c.say("step", name) }
	}
	return env
}

func (c *console) warn(message string) {
	c.say("warning", message)
}

// fail reports an error, unless it only says that a reader such as head(1) has had enough.
func (c *console) fail(err error) {
	var path *os.PathError
	switch {
	case errors.As(err, &path) && path.Path == os.Stdout.Name() && errors.Is(err, syscall.EPIPE):
	case exit.Code(err) == exit.Interrupted:
		c.say("commtag", "interrupted")
	default:
		c.say("commtag", c.style.Error(err))
	}
}

func (c *console) say(prefix, message string) {
	fmt.Fprintf(c.stderr, "%s: %s\n", prefix, display.Message(c.secrets.Replace(message)))
}

// summaryStream is standard output, unless one of the outputs has taken it.
func (c *console) summaryStream(outputs []string) io.Writer {
	if slices.Contains(outputs, "-") || slices.Contains(outputs, "/dev/stdout") {
		return c.stderr
	}
	return c.stdout
}

// summarize prints the report of a command that wrote the given outputs.
func (c *console) summarize(report fmt.Stringer, asJSON bool, outputs ...string) error {
	w := c.summaryStream(outputs)
	if asJSON {
		return printJSON(w, report, "  ")
	}
	_, err := io.WriteString(w, report.String())
	return err
}

// printJSON prints one line if indent is empty.
func printJSON(w io.Writer, v any, indent string) error {
	var text strings.Builder
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", indent)
	if err := encoder.Encode(v); err != nil {
		return err
	}
	_, err := io.WriteString(w, display.JSON(text.String()))
	return err
}
