// Lint runs pinned versions of ruff and mypy on the Python package, and on the scripts
// that drive the peers in tests and benchmarks. Run it from the checkout's root.
package main

import (
	"context"
	_ "embed"
	"log"
	"os"
	"os/exec"

	"github.com/commtag/commtag/internal/testenv/pyenv"
)

//go:embed requirements.txt
var requirements string

func main() {
	log.SetFlags(0)
	python, err := pyenv.Python(context.Background(), requirements)
	if err != nil {
		log.Fatal(err)
	}
	for _, args := range [][]string{
		{"-m", "ruff", "check", "--no-cache", "python", "integration", "tools"},
		{"-m", "mypy", "--strict", "--ignore-missing-imports", "--cache-dir", os.DevNull, "python", "integration", "tools"},
	} {
		cmd := exec.Command(python, args...)
		cmd.Stdout, cmd.Stderr = os.Stdout, os.Stderr
		if err := cmd.Run(); err != nil {
			log.Fatalf("%s: %v", args[1], err)
		}
	}
}
