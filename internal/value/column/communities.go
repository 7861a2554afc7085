package column

import "slices"

// A CommunityRow holds the values of one community. measure.Describe works out
// and explains most of them. It is public, as formats.CommunityRow.
type CommunityRow struct {
	Community int64
	Level     int
	// Parent is graph.NoCommunity for a community that lies in no larger one.
	Parent     int64
	Size       int
	InnerShare float64
	// Top names the best-connected members.
	Top         []string
	Fingerprint int64
	// Change is "new", "changed" or "same", against an earlier result.
	Change string
	// CoarsestLevel is the last level at which it occurs, as Level is the first.
	CoarsestLevel int
	// Main says that it is its members' community, and not only one of their levels.
	Main bool
	// Keywords is nil in every row of a table that has no such column.
	Keywords []string
}

// The properties of a community node that change when it gains a member.
const (
	Size        = "size"
	Fingerprint = "fingerprint"
)

// OfCommunities returns all the columns of a community, in the order of the community
// table. Those with a Name are also properties of the community nodes.
func OfCommunities(rows []CommunityRow) []Column {
	return []Column{
		{Title: "community", Int: func(i int) int64 { return rows[i].Community }},
		{Title: "level", Name: "level", Int: func(i int) int64 { return int64(rows[i].Level) }},
		{Title: "parent", Optional: true, Int: func(i int) int64 { return rows[i].Parent }},
		{Title: "size", Name: Size, Int: func(i int) int64 { return int64(rows[i].Size) }},
		{Title: "inner_share", Float: func(i int) float64 { return rows[i].InnerShare }},
		{Title: "top", Name: "top", Texts: func(i int) []string { return rows[i].Top }},
		{Title: "fingerprint", Name: Fingerprint, Int: func(i int) int64 { return rows[i].Fingerprint }},
		{Title: "change", Text: func(i int) string { return rows[i].Change }},
		{Title: "coarsest_level", Name: "coarsestLevel", Int: func(i int) int64 { return int64(rows[i].CoarsestLevel) }},
		{Title: "main", Name: "main", Bool: func(i int) bool { return rows[i].Main }},
		// Community nodes have these too, but only where the user keeps none of that name.
		{Title: "keywords", Texts: func(i int) []string { return rows[i].Keywords }, Absent: !slices.ContainsFunc(rows, hasKeywords)},
	}
}

func hasKeywords(row CommunityRow) bool { return row.Keywords != nil }
