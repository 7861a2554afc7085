package sidecar

import (
	"crypto/sha256"
	"encoding/hex"
	"hash"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
)

// A Digest identifies the table that is written to it. It is taken before any
// compression, so that the record is ready before the table is put in place.
type Digest struct{ hash.Hash }

// NewDigest returns the digest of an empty table.
func NewDigest() Digest { return Digest{sha256.New()} }

func (d Digest) String() string { return hex.EncodeToString(d.Sum(nil)) }

// DigestOfFile returns the digest of a table that formats.Create has written.
func DigestOfFile(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	var content io.Reader = file
	switch strings.ToLower(filepath.Ext(path)) {
	case ".gz":
		if content, err = gzip.NewReader(file); err != nil {
			return "", err
		}
	case ".zst", ".zstd":
		unpacker, err := zstd.NewReader(file)
		if err != nil {
			return "", err
		}
		defer unpacker.Close()
		content = unpacker
	}
	digest := NewDigest()
	_, err = io.Copy(digest, content)
	return digest.String(), err
}
