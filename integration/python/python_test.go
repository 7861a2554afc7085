// Package python_test installs the Python package as its users do, and runs its tests.
package python_test

import (
	_ "embed"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/commtag/commtag/internal/testenv/pyenv"
)

//go:embed requirements.txt
var requirements string

var checkout, _ = filepath.Abs("../..")

// An environment is a new virtual environment in an empty folder outside the checkout.
// It borrows pip and the libraries from a cached one, which has no commtag.
type environment struct {
	t   *testing.T
	dir string
}

func newEnvironment(t *testing.T) environment {
	t.Helper()
	if testing.Short() {
		t.Skip("needs Python")
	}
	t.Parallel()
	cached, err := pyenv.Python(t.Context(), requirements)
	if err != nil {
		t.Fatal(err)
	}
	e := environment{t, t.TempDir()}
	e.run(`"$1" -m venv --without-pip venv
		libraries='import sysconfig; print(sysconfig.get_path("purelib"))'
		"$1" -c "$libraries" >"$(venv/bin/python -c "$libraries")/borrowed.pth"`, cached)
	return e
}

// run runs a script, all of which must succeed, and returns its output.
func (e environment) run(script string, args ...string) string {
	e.t.Helper()
	cmd := exec.CommandContext(e.t.Context(), "bash", append([]string{"-euo", "pipefail", "-c", script, "bash"}, args...)...)
	cmd.Dir = e.dir
	cmd.Env = append(os.Environ(), "CHECKOUT="+checkout, "COMMTAG_BINARY=", "PYTHONPATH=", "PIP_DISABLE_PIP_VERSION_CHECK=1")
	output, err := cmd.CombinedOutput()
	if err != nil {
		e.t.Fatalf("%s\n%v\n%s", script, err, output)
	}
	return string(output)
}

// follow runs a page's Python as one script, with nothing on the PATH. It must print the text blocks that follow the Python.
func (e environment) follow(page string) {
	e.t.Helper()
	text, err := os.ReadFile(filepath.Join(checkout, page))
	if err != nil {
		e.t.Fatal(err)
	}
	var script, shown string
	for _, block := range regexp.MustCompile("(?s)```python\n(.*?)```\n(?:\n```text\n(.*?)```)?").FindAllStringSubmatch(string(text), -1) {
		script += block[1]
		shown += block[2]
	}
	if script == "" {
		e.t.Fatalf("%s has no Python", page)
	}
	output := e.run(`PATH=/nowhere venv/bin/python -W error -c "$1"`, script)
	if output == "" || shown != "" && output != shown {
		e.t.Errorf("%s shows\n%s\nbut prints\n%s", page, shown, output)
	}
}

func TestTheWheel(t *testing.T) {
	e := newEnvironment(t)
	e.run(`(cd "$CHECKOUT" && go run ./tools/dist -version v9.8.7 -out "$OLDPWD" "$(go env GOOS)/$(go env GOARCH)")`)
	version := e.run(`export PATH=$PWD/venv/bin
		python -m pip install --quiet --no-index --find-links . commtag==9.8.7
		commtag --version`)
	if !strings.Contains(version, "version v9.8.7") {
		t.Errorf("the command that the wheel installs prints %q", version)
	}
	e.follow("README.md")
	e.follow("docs/guides/python.md")
	t.Log(e.run(`PATH=/nowhere venv/bin/python -m pytest --quiet -p no:cacheprovider "$CHECKOUT/python/tests"`))
}

// pip takes what is committed, so the files of the checkout, as they are, go into a repository of their own.
func TestInstallingFromGit(t *testing.T) {
	if exec.Command("git", "-C", checkout, "rev-parse", "HEAD").Run() != nil {
		t.Skip("this copy of the source is not a git repository")
	}
	e := newEnvironment(t)
	e.run(`unset GIT_DIR GIT_INDEX_FILE GIT_WORK_TREE
		git init --quiet --bare source
		git -C "$CHECKOUT" --git-dir "$PWD/source" --work-tree . add --all
		commit=$(git -C source -c user.name=test -c user.email=test@example.com commit-tree -m test "$(git -C source write-tree)")
		git -C source update-ref HEAD "$commit"
		venv/bin/python -m pip install --quiet --no-cache-dir "git+file://$PWD/source"
		rm -rf source`)
	e.follow("README.md")
}
