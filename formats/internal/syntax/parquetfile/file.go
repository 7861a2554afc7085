// Package parquetfile reads the columns of a Parquet file.
//
// parquet-go decodes the metadata and the values. The loop
// over the pages is our own, because the library's believes every length that a
// file states: a page of a few bytes can make it allocate gigabytes, and damaged
// LZ4 data makes it double its buffer until the process dies.
package parquetfile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/commtag/commtag/formats/internal/scan"
	"github.com/commtag/commtag/internal/parts/footer"
)

const (
	magic          = "PAR1"
	encryptedMagic = "PARE"
	trailerSize    = 8 // the length of the footer, and the magic
	// ValueSize is the least that a value counts against a scan.Budget.
	ValueSize = 8
)

// A Column is a column of single values, or of lists of them.
type Column = footer.Column

// Sniff reports whether an input that begins with head is a Parquet file. The
// magic is followed by a Thrift field, which tells it from a node named PAR1.
func Sniff(head []byte) bool {
	if bytes.HasPrefix(head, []byte(magic+"\x15")) {
		return true
	}
	marked := bytes.HasPrefix(head, []byte(magic)) || bytes.HasPrefix(head, []byte(encryptedMagic))
	return marked && bytes.IndexByte(head, 0) >= 0
}

// A File is an open Parquet file.
type File struct {
	*footer.Footer
	r    io.ReaderAt
	size int64
}

// Open reads the footer of a file.
func Open(r io.ReaderAt, size int64) (*File, error) {
	data, err := readFooter(r, size)
	if err != nil {
		return nil, err
	}
	decoded, err := footer.Decode(data)
	if errors.Is(err, footer.ErrEncrypted) {
		return nil, err
	} else if err != nil {
		return nil, fmt.Errorf("cannot read the Parquet footer at byte %d: %w", size-trailerSize-int64(len(data)), err)
	}
	return &File{decoded, r, size}, nil
}

func readFooter(r io.ReaderAt, size int64) ([]byte, error) {
	var head [len(magic)]byte
	var trailer [trailerSize]byte
	if size >= int64(len(head)) {
		if err := readAt(r, head[:], 0); err != nil {
			return nil, err
		}
	}
	if size >= int64(len(head)+trailerSize) {
		if err := readAt(r, trailer[:], size-trailerSize); err != nil {
			return nil, err
		}
	}
	if err := footer.CheckMagic(head[:], trailer[4:], size); err != nil {
		return nil, err
	}
	length := int64(binary.LittleEndian.Uint32(trailer[:]))
	switch {
	case length > size-trailerSize:
		return nil, fmt.Errorf("the Parquet file is damaged at byte %d: its footer would be longer than the file", size-trailerSize)
	case length > scan.MaxToken:
		return nil, scan.TooLong(0, "Parquet footer")
	}
	data := make([]byte, length)
	return data, readAt(r, data, size-trailerSize-length)
}

func readAt(r io.ReaderAt, buf []byte, offset int64) error {
	if n, err := r.ReadAt(buf, offset); n < len(buf) {
		return fmt.Errorf("reading byte %d: %w", offset+int64(n), err)
	}
	return nil
}
