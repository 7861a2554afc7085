package output

import (
	"context"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/commtag/commtag/cmd/internal/job/monitor"
	"github.com/commtag/commtag/cmd/internal/job/paths"
	"github.com/commtag/commtag/cmd/internal/sidecar"
	"github.com/commtag/commtag/formats"
)

// WithSidecars adds the record beside each node table. It is committed after its
// table, so a run that is killed between the two leaves a record that fits no table.
// A record that cannot be written gets a warning, since the next run can do without.
//
// Call it after Create, with the files that the job reads, which no record may replace.
func (outs Files) WithSidecars(ctx context.Context, m *monitor.Monitor, inputs ...string) Files {
	used := slices.Concat(inputs, outs.Paths())
	for _, table := range outs.onDisk() {
		if !table.kind.nodeTable || !isPlainFile(table.path) {
			continue
		}
		path := sidecar.Path(table.path)
		if !isPlainFile(path) || slices.ContainsFunc(used, func(other string) bool { return paths.Same(path, other) }) {
			m.Warn(sidecar.NotWritten(fmt.Errorf("cannot write %s: the name is in use", path)))
			continue
		}
		digest := sidecar.NewDigest()
		record := &File{path: path, kind: Kind{write: writeSidecar(digest)}}
		if err := (Files{record}).Create(ctx, false); err != nil {
			m.Warn(sidecar.NotWritten(err))
			continue
		}
		table.copyTo = digest
		outs = append(outs, record)
	}
	return outs
}

// isPlainFile reports whether path is a file or will be one, and is no pipe, device or folder.
func isPlainFile(path string) bool {
	info, err := os.Stat(path)
	return err != nil || info.Mode().IsRegular() && !paths.Overwrites(paths.Stream, path)
}

func writeSidecar(table sidecar.Digest) writeFunc {
	return func(_ context.Context, w io.Writer, r *Result, _ formats.WriteOptions) ([]string, error) {
		text, err := sidecar.Sidecar{Table: table.String(), NextID: r.NextID, Record: r.Record}.Encode()
		if err != nil {
			return nil, err
		}
		_, err = w.Write(append(text, '\n'))
		return nil, err
	}
}
