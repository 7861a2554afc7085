// Package browser_test opens the HTML report in headless Chromium.
package browser_test

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
)

// patience only keeps a fault from hanging the test.
const patience = 5 * time.Minute

func findChromium(t *testing.T) string {
	if testing.Short() {
		t.Skip("needs Chromium, which -short does not start")
	}
	for _, name := range []string{os.Getenv("TEST_CHROMIUM"), "chromium", "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	const message = "Chromium is missing: install it, or give its path in TEST_CHROMIUM"
	if os.Getenv("CI") != "" {
		t.Fatal(message)
	}
	t.Skip(message)
	return ""
}

// A tab is a browser's only tab.
type tab struct {
	t   *testing.T
	ctx context.Context
}

// openBrowser starts a browser. Anything on its console, where it also reports
// a blocked attempt to load something, fails the test.
func openBrowser(t *testing.T, path string) tab {
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.WindowSize(1366, 768),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true), chromedp.Flag("no-sandbox", os.Geteuid() == 0))
	ctx, stop := context.WithTimeout(context.Background(), patience)
	t.Cleanup(stop)
	ctx, stop = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(stop)
	ctx, stop = chromedp.NewContext(ctx)
	t.Cleanup(stop)

	messages, b := chromedp.Console(ctx), tab{t, ctx}
	t.Cleanup(func() {
		const last = "the test is over"
		b.eval(fmt.Sprintf("console.log(%q)", last))
		for m, err := range messages {
			if err != nil {
				t.Fatal(err)
			}
			if m.Text == last {
				return
			}
			t.Errorf("console: %s", m.Text)
		}
	})
	return b
}

func (b tab) do(steps ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	if err := chromedp.Do(b.ctx, steps...); err != nil {
		b.t.Fatal(err)
	}
}

func (b tab) eval(expression string) string {
	b.t.Helper()
	value, err := chromedp.Run(b.ctx, chromedp.Evaluate[string]("String("+expression+")"))
	if err != nil {
		b.t.Fatalf("%s: %v", expression, err)
	}
	return value
}

// await waits until the expression has the wanted value.
func (b tab) await(expression, want string) {
	b.t.Helper()
	for deadline := time.Now().Add(patience / 10); b.eval(expression) != want; time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			b.t.Fatalf("%s is %q, want %q", expression, b.eval(expression), want)
		}
	}
}

// awaitTexts waits until the texts of the selected elements are the wanted ones.
func (b tab) awaitTexts(selector string, want ...string) {
	b.t.Helper()
	b.await(fmt.Sprintf(`[...document.querySelectorAll(%q)].map((e) => e.textContent).join("|")`, selector), strings.Join(want, "|"))
}

func (b tab) search(text string) {
	b.t.Helper()
	b.eval(`document.getElementById("search").value = ""`)
	b.do(chromedp.SendKeys(chromedp.CSS("#search"), text))
}

// awaitPhrase waits until the first selected element's text holds a phrase.
func (b tab) awaitPhrase(selector, phrase string) {
	b.t.Helper()
	b.await(fmt.Sprintf(`((text) => text?.includes(%q) || text)(document.querySelector(%q)?.textContent)`, phrase, selector), "true")
}

func (b tab) awaitCount(selector string, want int) {
	b.t.Helper()
	b.await(fmt.Sprintf(`document.querySelectorAll(%q).length`, selector), fmt.Sprint(want))
}

func (b tab) click(selector string) {
	b.t.Helper()
	b.do(chromedp.Click(chromedp.CSS(selector)))
}

func (b tab) press(keys string) {
	b.t.Helper()
	b.do(chromedp.KeyEvent(keys))
}

// tabTo presses Tab until the focus is on a selected element.
func (b tab) tabTo(selector string) {
	b.t.Helper()
	for presses := 0; b.eval(fmt.Sprintf("document.activeElement.matches(%q)", selector)) != "true"; presses++ {
		if presses == 60 {
			b.t.Fatalf("Tab does not lead to %s", selector)
		}
		b.press("\t")
	}
}

// find searches for a node, and selects the first that is found.
func (b tab) find(text, want string) {
	b.t.Helper()
	b.search(text + "\r")
	b.awaitTexts("#details h3", want)
}
