package manual_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// importTable holds the "May import" cell of each folder on the architecture page.
type importTable map[string]string

// readImportTable fails unless each row names only rows above it, so that imports run one way.
func readImportTable(t *testing.T) importTable {
	t.Helper()
	page, err := os.ReadFile(filepath.Join(checkout, "docs/background/architecture.md"))
	if err != nil {
		t.Fatal(err)
	}
	table := importTable{}
	for _, row := range regexp.MustCompile("(?m)^\\| `([\\w/]+)` \\|[^|]*\\|([^|]*)\\|$").FindAllStringSubmatch(string(page), -1) {
		for _, imported := range regexp.MustCompile("`([^`]+)`").FindAllStringSubmatch(row[2], -1) {
			if _, above := table[imported[1]]; !above {
				t.Errorf("%s may import %s, which is not above it in the table", row[1], imported[1])
			}
		}
		table[row[1]] = strings.TrimSpace(row[2])
	}
	return table
}

// folder returns the innermost folder of the table that holds the package, or "".
func (table importTable) folder(pkg string) string {
	for ; pkg != "."; pkg = filepath.Dir(pkg) {
		if _, ok := table[pkg]; ok {
			return pkg
		}
	}
	return ""
}

func (table importTable) allows(from, to string) bool {
	source, target := table.folder(from), table.folder(to)
	if target == "" {
		return strings.HasPrefix(to, "internal/") // a shared rule
	}
	return source == target || table[source] == "anything" || strings.Contains(table[source], "`"+target+"`")
}

func TestImportsFollowTheArchitecturePage(t *testing.T) {
	table := readImportTable(t)
	const module = "github.com/commtag/commtag/"
	list, err := exec.Command("go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, module+"...").Output()
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(list)) {
		paths := strings.Fields(line)
		from := strings.TrimPrefix(paths[0], module)
		if table.folder(from) == "" && !strings.HasPrefix(from, "internal/") {
			t.Errorf("%s has no row in the table", from)
		}
		for _, path := range paths[1:] {
			if to, ours := strings.CutPrefix(path, module); ours && !table.allows(from, to) {
				t.Errorf("%s imports %s", from, to)
			}
		}
	}
}

func TestTheArchitecturePageForbidsImportsAgainstTheFlow(t *testing.T) {
	table := readImportTable(t)
	for _, c := range [][2]string{
		{"graph", "algo"},
		{"algo/match", "connector"},
		{"formats/internal/codec/gml", "cmd/internal/job"},
		{"connector", "cmd/internal/display"},
		{"internal/value/weight", "graph"},
		{"cmd/internal/job", "internal/testenv/neo4jtest"},
		{"cmd/commtag", "writeback"},
	} {
		if table.allows(c[0], c[1]) {
			t.Errorf("%s may import %s", c[0], c[1])
		}
	}
}
