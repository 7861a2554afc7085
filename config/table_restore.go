package config

import (
	"errors"

	"github.com/commtag/commtag/internal/remedy"
)

func restoreSettings() []*setting {
	return topic(Writing, []*setting{
		{name: remedy.Restore, path: true, perJob: true,
			help:  "store the communities and levels of the node table in `FILE` as they are, without detecting",
			more:  "It [undoes a run](../guides/nightly.md#undoing-a-run), or stores a result that was made elsewhere.",
			field: func(d *draft) any { return &d.Restore }},
	})
}

// validateRestore refuses the settings that name another result to start from, or none.
func (b *builder) validateRestore() error {
	if b.Restore != "" && !b.writes {
		return remedy.Errorf("%s applies only to a job that writes to Neo4j", remedy.Restore)
	}
	var errs []error
	refuse := func(given bool, setting remedy.Text) {
		if given && b.Restore != "" {
			errs = append(errs, remedy.Errorf("%s stores a table without detecting, so it cannot take %s", remedy.Restore, setting))
		}
	}
	refuse(b.write.OnlyNew, remedy.OnlyNew)
	refuse(b.Previous != "", remedy.Previous)
	refuse(b.Fresh, remedy.Start.To("fresh"))
	return errors.Join(errs...)
}
