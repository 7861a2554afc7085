package spark

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"

	"github.com/commtag/commtag/cmd/internal/spark/distributed"
)

// An Output is a folder for the parts of the node table.
type Output struct {
	Path string
	// Format is parquet, csv or tsv.
	Format string
}

// checkOutput refuses a folder that holds anything but parts, since Spark empties it.
func (w *workspace) checkOutput(ctx context.Context, path string) error {
	view, err := w.files(ctx, path)
	if errors.Is(err, errAbsent) {
		return nil
	} else if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	rows, err := w.query(ctx, fmt.Sprintf(`SELECT min(path) FROM (SELECT url_decode(replace(path, '+', '%%2B')) AS path FROM %s)
		WHERE NOT endswith(regexp_replace(path, '/part-[^/]*$', ''), %s)`, view, literal("/"+filepath.Base(path))))
	if err == nil && rows[0][0] != "" {
		err = fmt.Errorf("cannot write %s: that would delete %s, which is no part of a node table; choose another name for the output", path, rows[0][0])
	}
	return err
}

// storeResult names the nodes of the tags, and returns the table and the number of bridges.
func (w *workspace) storeResult(ctx context.Context, g *numbered, tags distributed.Table) (table string, bridges int, err error) {
	table, err = w.store(ctx, "SELECT * FROM "+g.named(tags), "OPTIONS (parquet.enable.dictionary 'false')")
	if err != nil {
		return "", 0, err
	}
	counts, err := w.numbers(ctx, table, "count(*)", "count_if(contains(data, ' '))")
	if err != nil {
		return "", 0, err
	}
	if counts[0] != int64(g.Nodes) {
		return "", 0, fmt.Errorf("the result has %d rows for %d nodes; if the source changed during the run, run it again", counts[0], g.Nodes)
	}
	return table, int(counts[1]), nil
}

// write copies the finished table to an output. Spark first deletes what is there.
func (w *workspace) write(ctx context.Context, result string, out Output, rawCells bool) error {
	using, columns := parquet, "node, community, bridge, bridgeTo"
	if out.Format != parquet {
		separator, node := ",", "node"
		if out.Format == "tsv" {
			separator = "\t"
		}
		if !rawCells {
			node = fmt.Sprintf(`if(node RLIKE %s AND NOT node RLIKE %s, concat('\'', node), node) AS node`, literal(formula), literal(decimalNumber))
		}
		using = fmt.Sprintf(`csv OPTIONS (header 'true', sep %s, escape '"', ignoreLeadingWhiteSpace 'false', ignoreTrailingWhiteSpace 'false')`, literal(separator))
		columns = node + ", community, bridge, nullif(array_join(CAST(bridgeTo AS array<string>), ' '), '') AS bridgeTo"
	}
	err := w.exec(ctx, fmt.Sprintf(`INSERT OVERWRITE DIRECTORY %s USING %s SELECT %s FROM (
		SELECT name AS node, ids[0] AS community, size(ids) > 1 AS bridge, slice(ids, 2, size(ids)) AS bridgeTo FROM (
			SELECT name, CAST(split(data, ' ') AS array<bigint>) AS ids FROM (SELECT * FROM %s ORDER BY key)))`, literal(out.Path), using, columns, result))
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", out.Path, err)
	}
	return nil
}
