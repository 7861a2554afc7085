package manual_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func TestImportsFollowTheArchitecturePage(t *testing.T) {
	page, err := os.ReadFile(filepath.Join(checkout, "docs/architecture.md"))
	if err != nil {
		t.Fatal(err)
	}
	allowed := map[string]string{}
	for _, row := range regexp.MustCompile("(?m)^\\| `(\\w+)` \\|[^|]*\\|([^|]*)\\|$").FindAllStringSubmatch(string(page), -1) {
		allowed[row[1]] = "`" + row[1] + "`" + row[2]
	}
	const module = "github.com/commtag/commtag/"
	list, err := exec.Command("go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, module+"...").Output()
	if err != nil {
		t.Fatal(err)
	}
	folder := func(path string) string { return strings.Split(strings.TrimPrefix(path, module), "/")[0] }
	for line := range strings.Lines(string(list)) {
		paths := strings.Fields(line)
		if from := folder(paths[0]); from != "integration" && from != "examples" {
			for _, path := range paths {
				if strings.HasPrefix(path, module) && !strings.Contains(allowed[from], "`"+folder(path)+"`") {
					t.Errorf("%s imports %s", paths[0], path)
				}
			}
		}
	}
}
