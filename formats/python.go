package formats

import (
	"errors"

	"github.com/commtag/commtag/formats/internal/codec/python"
	"github.com/commtag/commtag/formats/internal/sink"
)

// pythonCodec serves only the Python package, so it is in no list of formats.
var pythonCodec = codec{Format: Format{Name: python.Name, NodeAttrs: true}, read: readPython, write: python.Write}

func readPython(src *source, s *sink.Sink, _ ReadOptions) error {
	if src.format != python.Name {
		return errors.New("this is not a graph from the Python package")
	}
	return python.Read(src.file, src.file.Size, s)
}
