package guess

import (
	"slices"

	"github.com/commtag/commtag/formats/internal/guess/columns"
	"github.com/commtag/commtag/formats/internal/syntax/rows"
)

// IsTransposed recognises a row of sources above a row of targets, and perhaps one of
// weights, as PyTorch Geometric keeps its edge_index.
func IsTransposed(sample *rows.Sample) bool {
	const narrowest, wide = 5, 20
	data, width := sample.Rows, rows.Width(sample.Rows)
	if len(data) < 2 || len(data) > 3 || width < narrowest || !rows.All(data, func(r rows.Row) bool { return len(r.Cells) == width }) {
		return false
	}
	sources := map[string]bool{}
	for _, name := range data[0].Texts() {
		sources[name] = true
	}
	others := slices.DeleteFunc(data[1].Texts(), func(name string) bool { return sources[name] })
	isText := func(cell string) bool { return columns.KindOf(cell) != columns.Integer }
	if slices.ContainsFunc(data[0].Texts(), isText) {
		return len(data) == 2 && 2*len(others) <= width
	}
	return !slices.ContainsFunc(data[1].Texts(), isText) && (len(data) == 2 && 4*len(others) <= 3*width || width >= wide)
}
