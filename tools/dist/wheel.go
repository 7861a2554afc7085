package main

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"

	"github.com/commtag/commtag/internal/testenv/pyenv"
)

//go:embed requirements.txt
var requirements string

// wheelPlatforms has the tags by which pip picks a wheel. A static binary suits
// both of Linux's C libraries, and Go 1.26 needs macOS 12.
var wheelPlatforms = map[string]string{
	"linux/amd64":   "manylinux_2_17_x86_64.musllinux_1_1_x86_64",
	"linux/arm64":   "manylinux_2_17_aarch64.musllinux_1_1_aarch64",
	"darwin/amd64":  "macosx_12_0_x86_64",
	"darwin/arm64":  "macosx_12_0_arm64",
	"windows/amd64": "win_amd64",
	"windows/arm64": "win_arm64",
}

// packWheel has hatchling put a binary that is already built into the Python package.
func packWheel(version, platform, binary string) (file, error) {
	python, err := pyenv.Python(context.Background(), requirements)
	if err != nil {
		return file{}, err
	}
	folder, err := os.MkdirTemp("", "commtag-wheel-")
	if err != nil {
		return file{}, err
	}
	defer os.RemoveAll(folder)

	build := exec.Command(python, "-m", "hatchling", "build", "--target", "wheel", "--directory", folder)
	build.Env = append(os.Environ(),
		"COMMTAG_DIST_VERSION="+version, "COMMTAG_DIST_BINARY="+binary, "COMMTAG_DIST_PLATFORM="+wheelPlatforms[platform])
	if output, err := build.CombinedOutput(); err != nil {
		return file{}, fmt.Errorf("hatchling: %w\n%s", err, output)
	}
	built, err := os.ReadDir(folder)
	if err != nil || len(built) != 1 {
		return file{}, errors.Join(err, fmt.Errorf("hatchling left %d files, and not one wheel", len(built)))
	}
	content, err := os.ReadFile(filepath.Join(folder, built[0].Name()))
	return file{built[0].Name(), content}, err
}
