// Dist builds static binaries and packs each as an archive and as a Python wheel, with a file of checksums.
//
//	go run ./tools/dist -version v1.2.3 [-out dist] [OS/ARCH...]
//
// Run it from the checkout's root. With no platform named it builds all six.
package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"io"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

var allPlatforms = []string{"linux/amd64", "linux/arm64", "darwin/amd64", "darwin/arm64", "windows/amd64", "windows/arm64"}

// extras go into each archive beside the binary.
var extras = []string{"README.md", "LICENSE", "examples/karate.gml", "examples/karate.yaml", "examples/neo4j.yaml"}

func main() {
	log.SetFlags(0)
	version := flag.String("version", "unknown", "what commtag --version prints")
	out := flag.String("out", "dist", "the `folder` for the archives and wheels")
	flag.Parse()
	platforms := flag.Args()
	if len(platforms) == 0 {
		platforms = allPlatforms
	}
	if err := release(*out, *version, platforms); err != nil {
		log.Fatal("dist: ", err)
	}
}

func release(out, version string, platforms []string) error {
	if err := os.MkdirAll(out, 0o777); err != nil {
		return err
	}
	var sums bytes.Buffer
	for _, platform := range platforms {
		files, err := pack(version, platform)
		if err != nil {
			return fmt.Errorf("%s: %w", platform, err)
		}
		for _, f := range files {
			if err := os.WriteFile(filepath.Join(out, f.name), f.content, 0o666); err != nil {
				return err
			}
			fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256(f.content), f.name)
			fmt.Println(filepath.Join(out, f.name))
		}
	}
	return os.WriteFile(filepath.Join(out, "SHA256SUMS"), sums.Bytes(), 0o666)
}

type file struct {
	name    string
	content []byte
}

// pack returns one platform's archive, which holds one folder of the same name, and its wheel if pip has a tag for it.
func pack(version, platform string) ([]file, error) {
	staging, err := os.MkdirTemp("", "commtag-dist-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(staging)

	system, arch, _ := strings.Cut(platform, "/")
	name := fmt.Sprintf("commtag_%s_%s_%s", version, system, arch)
	folder := filepath.Join(staging, name)
	if err := copyExtras(folder); err != nil {
		return nil, err
	}
	// python/hatch_build.py has the same flags.
	build := exec.Command("go", "build", "-trimpath", "-ldflags", "-s -w -X main.version="+version, "-o", folder, "./cmd/commtag")
	build.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system, "GOARCH="+arch)
	if output, err := build.CombinedOutput(); err != nil {
		return nil, fmt.Errorf("%w\n%s", err, output)
	}

	binary, extension, write := "commtag", ".tar.gz", writeTar
	if system == "windows" {
		binary, extension, write = "commtag.exe", ".zip", writeZip
	}
	var b bytes.Buffer
	if err := write(&b, os.DirFS(staging)); err != nil {
		return nil, err
	}
	archive := file{name + extension, b.Bytes()}
	if wheelPlatforms[platform] == "" {
		return []file{archive}, nil
	}
	wheel, err := packWheel(version, platform, filepath.Join(folder, binary))
	return []file{archive, wheel}, err
}

func copyExtras(folder string) error {
	for _, path := range extras {
		content, err := os.ReadFile(path)
		if err != nil {
			return err
		}
		path = filepath.Join(folder, path)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, content, 0o666)); err != nil {
			return err
		}
	}
	return nil
}

func writeTar(w io.Writer, files fs.FS) error {
	z := gzip.NewWriter(w)
	t := tar.NewWriter(z)
	return errors.Join(t.AddFS(files), t.Close(), z.Close())
}

func writeZip(w io.Writer, files fs.FS) error {
	z := zip.NewWriter(w)
	return errors.Join(z.AddFS(files), z.Close())
}
