package report

import (
	"bytes"
	"context"
	"encoding/base64"
	"encoding/json"
	"html/template"

	"github.com/klauspost/compress/gzip"
)

// packed is data on some nodes, for the page's script.
type packed struct {
	Nodes int
	Data  template.HTML
}

// A packer makes gzip in base64 of lines of text.
type packer struct {
	zipped bytes.Buffer
	z      *gzip.Writer
	json   *json.Encoder
}

func newPacker() *packer {
	p := &packer{}
	p.z = gzip.NewWriter(&p.zipped)
	p.json = json.NewEncoder(p.z)
	p.json.SetEscapeHTML(false)
	return p
}

// size lags behind by the block that is being compressed.
func (p *packer) size() int { return base64.StdEncoding.EncodedLen(p.zipped.Len()) }

// A column appends its value for a row.
type column func(b []byte, row int) []byte

// addColumns adds a line for each column, with a tab after each value.
func (p *packer) addColumns(ctx context.Context, rows int, columns []column) error {
	var line []byte
	for _, column := range columns {
		line = line[:0]
		for row := range rows {
			line = append(column(line, row), '\t')
		}
		if _, err := p.z.Write(append(line, '\n')); err != nil {
			return err
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}

func (p *packer) close() (template.HTML, error) {
	err := p.z.Close()
	return template.HTML(base64.StdEncoding.EncodeToString(p.zipped.Bytes())), err
}
