package output

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/commtag/commtag/cmd/internal/sidecar"
	"github.com/commtag/commtag/formats"
)

// The Python package asks for its outputs by an extension that no message offers.
const pythonFormat, pythonExtension = "python", ".commtag-python"

var (
	resultsAndPython = slices.Concat(Results, pythonKind(writePythonResult))
	// Conversions are Graphs, and the form in which Python takes a graph.
	Conversions = slices.Concat(Graphs, pythonKind(writeGraph))
)

func pythonKind(write writeFunc) Menu {
	return Menu{{Name: pythonFormat, extensions: []string{pythonExtension}, write: write}}
}

func isForPython(path string) bool { return formats.Ext(path) == pythonExtension }

// ForPython reports whether Python has asked for the result, which includes the community table.
func (outs Files) ForPython() bool { return slices.ContainsFunc(outs.Paths(), isForPython) }

// public leaves out the kind that only Python uses.
func (m Menu) public() Menu {
	return slices.DeleteFunc(slices.Clone(m), func(k Kind) bool { return k.Name == pythonFormat })
}

// writePythonResult writes three lines of JSON: the node table, the community table and the record.
func writePythonResult(ctx context.Context, w io.Writer, r *Result, opt formats.WriteOptions) ([]string, error) {
	for _, write := range []writeFunc{writeTable, writeCommunities} {
		if _, err := write(ctx, w, r, opt); err != nil {
			return nil, err
		}
		if _, err := fmt.Fprintln(w); err != nil {
			return nil, err
		}
	}
	return writeSidecar(sidecar.NewDigest())(ctx, w, r, opt)
}
