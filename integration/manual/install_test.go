package manual_test

import (
	"os/exec"
	"testing"
)

// mainJob loads the example into Neo4j and tags it, with the commtag in $bin.
const mainJob = `
"$bin/commtag" detect "$examples/karate.gml" -o report.html
"$bin/commtag" convert "$examples/karate.gml" "$NEO4J_URI" --label "$label"
"$bin/commtag" tag --label "$label" --key id
`

func TestInstalling(t *testing.T) {
	term := newTerminal(t)
	term.startNeo4j()

	t.Run("from the archive", func(t *testing.T) {
		term := terminal{t: t, dir: t.TempDir(), env: term.env}
		term.run(`(cd "$CHECKOUT" && go run ./tools/dist -version v9.8.7 -out "$OLDPWD" "$(go env GOOS)/$(go env GOARCH)")
			if command -v sha256sum; then sha256sum -c SHA256SUMS; else shasum -a 256 -c SHA256SUMS; fi
			tar -xzf commtag_*.tar.gz
			bin=$(echo commtag_*/) examples=$(echo commtag_*/examples) label=Archive
			"$bin/commtag" --version`+mainJob, ".tar.gz: OK", "version v9.8.7", "34 nodes written")
	})

	t.Run("from a git URL", func(t *testing.T) {
		if exec.Command("git", "-C", checkout, "rev-parse", "HEAD").Run() != nil {
			t.Skip("this copy of the source is not a git repository")
		}
		term := terminal{t: t, dir: t.TempDir(), env: term.env}
		term.run(`git clone -q "file://$CHECKOUT" clone
			bin=$PWD/bin examples=$PWD label=Clone
			(cd clone && GOBIN=$bin go install ./cmd/commtag)
			mv clone/examples/karate.gml . && rm -rf clone`+mainJob, "34 nodes written")
	})
}
