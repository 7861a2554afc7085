package spark

import (
	"context"
	"encoding/base64"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/commtag/commtag/cmd/internal/spark/distributed"
	"github.com/commtag/commtag/internal/collect/lists"
)

// A cluster runs the distributed algorithm's steps as SQL. A Table is a query
// with the columns kind, key and data.
type cluster struct{ *workspace }

// transform runs a step on each partition of some columns of a query.
func (c cluster) transform(step distributed.Step, columns, from string) distributed.Table {
	const tabs = `ROW FORMAT DELIMITED FIELDS TERMINATED BY '\t'`
	return distributed.Table(fmt.Sprintf("SELECT TRANSFORM(%[1]s) %[2]s USING %[3]s AS (kind int, key bigint, data string) %[2]s FROM (%[4]s)",
		columns, tabs, literal(c.command(step)), from))
}

func selection(p distributed.Part) string {
	query := "SELECT kind, key, data FROM (" + string(p.Table) + ")"
	if p.Kinds != nil {
		query += " WHERE kind IN (" + joinNumbers(p.Kinds) + ")"
	}
	return query
}

// mergeParts joins those of one table, so that it is read once.
func mergeParts(parts []distributed.Part) (merged []distributed.Part) {
	for _, p := range parts {
		if i := slices.IndexFunc(merged, func(q distributed.Part) bool { return q.Table == p.Table }); i >= 0 {
			merged[i].Kinds = slices.Concat(merged[i].Kinds, p.Kinds)
		} else {
			merged = append(merged, p)
		}
	}
	return merged
}

func (c cluster) Apply(step distributed.Step, input ...distributed.Part) distributed.Table {
	selections := lists.Map(mergeParts(input), selection)
	return c.transform(step, "kind, key, data", fmt.Sprintf(`
		SELECT /*+ REPARTITION(%[1]d, part) */ * FROM (
			SELECT kind, key, data, explode(if(kind < %[3]d, array(%[2]s), array(array(%[2]s)[int(key %% %[1]d)]))) AS part
			FROM (%[4]s))
		SORT BY least(kind, %[3]d), key, kind`,
		len(c.partitionKeys), joinNumbers(c.partitionKeys), distributed.FirstRouted, strings.Join(selections, " UNION ALL ")))
}

func (c cluster) Store(ctx context.Context, t distributed.Table) (distributed.Table, error) {
	// Packed rows do not compress. Small row groups bound what a reader holds.
	name, err := c.store(ctx, string(t), "OPTIONS (compression 'none', parquet.enable.dictionary 'false', parquet.block.size '16777216')")
	return distributed.Table("SELECT * FROM " + name), err
}

func (c cluster) Range(kind distributed.Kind, n int) distributed.Table {
	return distributed.Table(fmt.Sprintf("SELECT int(%d) AS kind, id AS key, '' AS data FROM range(0, %d, 1, 1)", kind, n))
}

func (c cluster) Upload(ctx context.Context, rows []distributed.Row) (distributed.Table, error) {
	const rowsInStatement, inline = 64, 4 << 10 // of about 128 KB; bytes
	parts := []string{"SELECT int(0) AS kind, bigint(0) AS key, '' AS data WHERE false"}
	for batch := range slices.Chunk(rows, rowsInStatement) {
		var values []string
		for _, row := range batch {
			values = append(values, fmt.Sprintf("(%d, %dL, '%s')", row.Kind, row.Key, base64.StdEncoding.EncodeToString(row.Data)))
		}
		table := distributed.Table("SELECT * FROM VALUES " + strings.Join(values, ", ") + " AS rows(kind, key, data)")
		if len(table) > inline {
			var err error
			if table, err = c.Store(ctx, table); err != nil {
				return "", err
			}
		}
		parts = append(parts, string(table))
	}
	return distributed.Table(strings.Join(parts, " UNION ALL ")), nil
}

func (c cluster) Collect(ctx context.Context, p distributed.Part) ([]distributed.Row, error) {
	texts, err := c.query(ctx, "SELECT string(kind), string(key), data FROM ("+selection(p)+")")
	if err != nil {
		return nil, err
	}
	rows := make([]distributed.Row, len(texts))
	for i, text := range texts {
		kind, _ := strconv.Atoi(text[0]) // Spark wrote these two from integers
		key, _ := strconv.ParseInt(text[1], 10, 64)
		data, err := base64.StdEncoding.DecodeString(text[2])
		if err != nil {
			return nil, err
		}
		rows[i] = distributed.Row{Kind: distributed.Kind(kind), Key: key, Data: data}
	}
	return rows, nil
}

func (c cluster) Announce(phase string) { c.opt.Announce(phase) }
