package nodetable

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// readScores takes the scores of node v, if the table has both columns. They only keep the
// next ones steady, so a cell that is no number is no error.
func (p *reader) readScores(v int) {
	if v == none || p.bridgeScore == none || p.innerShare == none {
		return
	}
	t := &p.c.table
	if t.BridgeScore == nil {
		t.BridgeScore = slices.Repeat([]float64{math.NaN()}, p.g.Order())
		t.InnerShare = slices.Clone(t.BridgeScore)
	}
	t.BridgeScore[v], t.InnerShare[v] = parseScore(p.t.Cell(p.bridgeScore).Text), parseScore(p.t.Cell(p.innerShare).Text)
}

// parseScore also takes the decimal comma with which a spreadsheet may have saved the table.
func parseScore(text []byte) float64 {
	x, err := strconv.ParseFloat(strings.Replace(string(text), ",", ".", 1), 64)
	if err != nil {
		return math.NaN()
	}
	return x
}
