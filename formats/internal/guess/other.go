package guess

import (
	"slices"
	"strings"

	"github.com/commtag/commtag/formats/internal/guess/columns"
	"github.com/commtag/commtag/formats/internal/syntax/rows"
)

// SplitsTuples recognises "(0, 1) (1, 1)" where it was cut inside the brackets.
func SplitsTuples(r rows.Row) bool {
	return strings.HasPrefix(r.At(0), "(") && !strings.Contains(r.At(0), ")") && !r.Cells[0].Quoted &&
		strings.Contains(strings.Join(r.Texts(), " "), ") (")
}

// HasArrow recognises a row such as "a -> b".
func HasArrow(r rows.Row) bool {
	return len(r.Cells) > 2 && slices.Contains([]string{"-", "--", "->", "-->", "<->", "=>", "→"}, r.At(1))
}

// HoldsKinds reports whether a column repeats a few words that no other has, as the
// kinds of a relation do.
func HoldsKinds(data []rows.Row, column int) bool {
	kinds := rows.Counts(data, column)
	return 2*len(kinds) <= len(data) && rows.All(data, func(r rows.Row) bool {
		others := slices.Delete(r.Texts(), column, column+1)
		return !columns.IsNumber(r.At(column)) && !slices.ContainsFunc(others, func(cell string) bool { return kinds[cell] > 0 })
	})
}
