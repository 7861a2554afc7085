package parts

import (
	"fmt"
	"path"

	"github.com/commtag/commtag/internal/collect/lists"
)

// A mark is an entry that shows that a folder's files are not simply a table.
type mark struct{ name, owner, consequence string }

const (
	mayHoldDeleted = "whose files may hold deleted rows; export it as plain Parquet"
	unfinished     = "the output of a job that has not finished"
)

var (
	stream  = &mark{"_spark_metadata", "the output of a streaming query", "which has a log of its own; name its folder alone"}
	iceberg = &mark{"*.metadata.json", "an Iceberg table", mayHoldDeleted}
	marks   = []*mark{
		{"_delta_log", "a Delta Lake table", mayHoldDeleted},
		{".hoodie", "a Hudi table", mayHoldDeleted},
		{"_temporary", unfinished, "as its folder _temporary shows"},
		{".spark-staging-*", unfinished, "as its folder .spark-staging-... shows"},
		{"*._COPYING_", unfinished, "as its file that ends in ._COPYING_ shows"},
		stream,
	}
)

func (m *mark) refusal() error { return fmt.Errorf("this is %s, %s", m.owner, m.consequence) }

// markIn returns nil if there is none. It asks for all at once first, as each question is a call to a cluster.
func markIn(f Folder, folder string) (*mark, error) {
	if some, err := f.Has(folder, lists.Map(marks, func(m *mark) string { return m.name })...); err != nil || !some {
		return nil, err
	}
	for _, m := range marks {
		if found, err := f.Has(folder, m.name); err != nil || found {
			return m, err
		}
	}
	return nil, nil
}

func icebergIn(f Folder, folder string) (*mark, error) {
	if found, err := f.Has(path.Join(folder, "metadata"), iceberg.name); err != nil || !found {
		return nil, err
	}
	return iceberg, nil
}

// Owner says what a folder is, such as "a Delta Lake table", if another program has marked it. Otherwise it is "".
func Owner(f Folder) (string, error) {
	found, err := markIn(f, ".")
	if err == nil && found == nil {
		found, err = icebergIn(f, ".")
	}
	if err != nil || found == nil {
		return "", err
	}
	return found.owner, nil
}
