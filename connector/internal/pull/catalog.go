package pull

import (
	"context"
	"fmt"
	"slices"

	"github.com/commtag/commtag/connector/internal/session"
	"github.com/commtag/commtag/internal/bolt"
	"github.com/commtag/commtag/internal/remedy/nearest"
)

// A catalog is what the database can tell about itself without a scan. It has no
// counts, since under a role that may not read everything a count is a scan.
type catalog struct {
	labels, types, properties []string
	hasCommunityNodes         bool
}

func readCatalog(ctx context.Context, db *session.Client) (catalog, error) {
	rows, err := db.Read(ctx, `
		CALL () { CALL db.labels() YIELD label RETURN collect(label) AS labels }
		CALL () { CALL db.relationshipTypes() YIELD relationshipType RETURN collect(relationshipType) AS types }
		CALL () { CALL db.propertyKeys() YIELD propertyKey RETURN collect(propertyKey) AS properties }
		RETURN labels, types, properties`, nil)
	if err != nil {
		return catalog{}, err
	}
	c := catalog{labels: bolt.Unbox[string](rows[0][0]), types: bolt.Unbox[string](rows[0][1]), properties: bolt.Unbox[string](rows[0][2])}
	c.hasCommunityNodes = slices.Contains(c.labels, bolt.CommunityLabel)
	c.labels = slices.DeleteFunc(c.labels, isOwnLabel)
	return c, nil
}

// countMatches returns the number of matches of a pattern.
func countMatches(ctx context.Context, db *session.Client, pattern string) (int64, error) {
	rows, err := db.Read(ctx, "MATCH "+pattern+" RETURN count(*)", nil)
	if err != nil {
		return 0, err
	}
	return rows[0][0].(int64), nil
}

// suggest returns the end of a message about a name that is not among known.
func suggest(name string, known []string) string {
	if len(known) == 0 {
		return "it has none at all"
	}
	known = slices.Sorted(slices.Values(known))
	closest, edits := nearest.Name(name, known)
	if edits <= max(2, len(name)/2) {
		return fmt.Sprintf("did you mean %q?", closest)
	}
	const listed = 8
	if len(known) > listed {
		return fmt.Sprintf("the nearest of its %d is %q", len(known), closest)
	}
	return fmt.Sprintf("it has %q", known)
}

func isOwnLabel(label string) bool { return label == bolt.JobLabel || label == bolt.CommunityLabel }
