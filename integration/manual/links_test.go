package manual_test

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// pages lists the manual, by paths from the root of the repository.
func pages() []string {
	top, _ := fs.Glob(os.DirFS(checkout), "docs/*.md")
	parts, _ := fs.Glob(os.DirFS(checkout), "docs/*/*.md")
	return append(top, parts...)
}

func TestTheIndexListsEveryPage(t *testing.T) {
	index, err := os.ReadFile(filepath.Join(checkout, "docs/README.md"))
	if err != nil {
		t.Fatal(err)
	}
	for _, page := range pages() {
		link := "(" + strings.TrimPrefix(page, "docs/") + ")"
		if page != "docs/README.md" && !strings.Contains(string(index), link) {
			t.Errorf("docs/README.md does not list %s", page)
		}
	}
}

func TestLinksLeadSomewhere(t *testing.T) {
	for _, page := range append(pages(), "README.md", "CONTRIBUTING.md") {
		path := filepath.Join(checkout, page)
		text, _ := os.ReadFile(path)
		for _, link := range regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]*))?\)`).FindAllStringSubmatch(string(text), -1) {
			target := path
			if link[1] != "" {
				target = filepath.Join(filepath.Dir(path), link[1])
			}
			if _, err := os.Stat(target); err != nil || link[2] != "" && !slices.Contains(anchors(target), link[2]) {
				t.Errorf("%s: %s leads nowhere", page, link[0])
			}
		}
	}
}

func anchors(path string) (list []string) {
	text, _ := os.ReadFile(path)
	for _, heading := range regexp.MustCompile(`(?m)^#+ (.*)`).FindAllStringSubmatch(string(text), -1) {
		plain := regexp.MustCompile(`[^\w -]`).ReplaceAllString(strings.ToLower(heading[1]), "")
		list = append(list, strings.ReplaceAll(plain, " ", "-"))
	}
	return list
}
