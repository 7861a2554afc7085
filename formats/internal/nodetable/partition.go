package nodetable

import (
	"bufio"
	"fmt"
	"io"

	"github.com/commtag/commtag/formats/internal/rows"
	"github.com/commtag/commtag/formats/internal/scan"
)

// ReadPartition reads a Pajek partition.
func ReadPartition(r io.Reader) (community []int64, err error) {
	in := rows.NewReader(r, rows.Dialect{Separator: rows.Blanks})
	for in.Next() {
		if in.Comment == nil && string(in.Cells[0].Text) != "" && in.Cells[0].Text[0] != '*' {
			id, ok := scan.Int(in.Cells[0].Text)
			if !ok {
				return nil, scan.Errorf(in.Line, "%s is not an integer", scan.Quote(in.Cells[0].Text))
			}
			community = append(community, id)
		}
	}
	return community, in.Err()
}

// WritePartition writes a Pajek partition.
func WritePartition(w *bufio.Writer, community []int64) error {
	fmt.Fprintf(w, "*Vertices %d\n", len(community))
	for _, id := range community {
		if _, err := fmt.Fprintln(w, id); err != nil {
			return err
		}
	}
	return nil
}
