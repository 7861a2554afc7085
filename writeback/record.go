package writeback

import (
	"encoding/json"
	"fmt"
	"slices"
	"time"

	"github.com/commtag/commtag/connector"
	"github.com/commtag/commtag/internal/remedy"
)

// recordVersion is the format of the job records that this code writes, and the
// newest that it reads. docs/reference/job-record.md describes it. Version 2 only adds
// fields, so a record of version 1 is one in which they are empty.
const recordVersion = 2

// A record is the content of a job record.
type record struct {
	state
	exists bool
	// revision changes whenever the state does.
	revision string
	// finished is when a run last ended, and succeeded says that any has ended well.
	finished  string
	succeeded bool
	// lock describes the run that holds the lock, if any does.
	lock  *LockError
	owner string
}

// A state is the part of a record that describes what is stored on other nodes.
type state struct {
	claims claims
	// overwriting holds the claims under which some values may still be the
	// user's, because the run that replaces them has not finished.
	overwriting claims
	nextID      int64
	// foreignIDs are the user's integers that Overwrite left on unselected nodes.
	foreignIDs idRanges
	// levelProperties are the claimed properties that hold levels.
	levelProperties []string
	// communityLabels and memberTypes are the names that community nodes and
	// their memberships may have.
	communityLabels, memberTypes []string
	// jobs are in the order in which they last ran.
	jobs []entry
}

// parseRecord reads the properties of a job record, at the server's time now.
func parseRecord(property string, fields map[string]any, now time.Time) (record, error) {
	version, _ := fields["version"].(int64)
	if version > recordVersion {
		return record{}, fmt.Errorf("the job record of the property %q has the format version %d, but this commtag knows only version %d; use a newer commtag",
			property, version, recordVersion)
	}
	s, ok := parseState(fields)
	if version < 1 || !ok {
		return record{}, remedy.Errorf("the job record of the property %q is damaged; delete that %s node, and run with %s to keep the ids",
			property, connector.JobLabel, remedy.Adopt)
	}
	r := record{state: s, exists: true, succeeded: fields["lastSuccess"] != nil}
	r.revision, _ = fields["revision"].(string)
	r.finished, _ = fields["lastFinished"].(string)
	if expires, _ := fields["lockExpires"].(time.Time); expires.After(now) {
		r.owner, _ = fields["lockOwner"].(string)
		r.lock = &LockError{Property: property, Expires: expires}
		r.lock.Holder, _ = fields["lockHolder"].(string)
		r.lock.Since, _ = fields["lockSince"].(time.Time)
	}
	return r, nil
}

func parseState(fields map[string]any) (s state, ok bool) {
	if s.claims, ok = decodeClaims(fields["claims"]); !ok {
		return state{}, false
	}
	if s.nextID, ok = fields["nextId"].(int64); !ok {
		return state{}, false
	}
	s.overwriting, ok = decodeClaims(fields["overwriting"])
	ok = ok || fields["overwriting"] == nil
	s.foreignIDs = optionalList[int64](fields["foreignIds"], &ok)
	s.levelProperties = optionalList[string](fields["levelProperties"], &ok)
	s.communityLabels = optionalList[string](fields["communityLabels"], &ok)
	s.memberTypes = optionalList[string](fields["memberTypes"], &ok)
	for _, text := range optionalList[string](fields["jobs"], &ok) {
		var e entry
		ok = ok && json.Unmarshal([]byte(text), &e) == nil
		s.jobs = append(s.jobs, e)
	}
	return s, ok && len(s.foreignIDs)%2 == 0
}

// optionalList returns the elements of a stored list, and clears ok if the value
// is neither absent nor a list of T.
func optionalList[T any](stored any, ok *bool) []T {
	list, isList := listOf[T](stored)
	*ok = *ok && (isList || stored == nil)
	return list
}

// listOf returns the elements of a value from the driver, if it is a list of T.
func listOf[T any](value any) ([]T, bool) {
	elements, ok := value.([]any)
	list := make([]T, len(elements))
	for i, element := range elements {
		if list[i], ok = element.(T); !ok {
			return nil, false
		}
	}
	return list, ok
}

// fields returns the state as properties of the record. Nil removes a property.
func (s state) fields() map[string]any {
	jobs := make([]string, len(s.jobs))
	for i, e := range s.jobs {
		text, _ := json.Marshal(e) // strings and integers cannot fail
		jobs[i] = string(text)
	}
	return map[string]any{
		"version": recordVersion, "claims": s.claims.encode(), "nextId": s.nextID,
		"overwriting": nilIfEmpty(s.overwriting.encode()), "foreignIds": nilIfEmpty([]int64(s.foreignIDs)),
		"levelProperties": nilIfEmpty(s.levelProperties), "communityLabels": nilIfEmpty(s.communityLabels),
		"memberTypes": nilIfEmpty(s.memberTypes), "jobs": nilIfEmpty(jobs),
	}
}

func nilIfEmpty[T any](list []T) any {
	if len(list) == 0 {
		return nil
	}
	return list
}

func (s state) clone() state {
	return state{
		claims: slices.Clone(s.claims), overwriting: slices.Clone(s.overwriting), nextID: s.nextID, foreignIDs: slices.Clone(s.foreignIDs),
		levelProperties: slices.Clone(s.levelProperties), communityLabels: slices.Clone(s.communityLabels),
		memberTypes: slices.Clone(s.memberTypes), jobs: slices.Clone(s.jobs),
	}
}

// withName returns names with name among them.
func withName(names []string, name string) []string {
	if slices.Contains(names, name) {
		return names
	}
	return append(slices.Clip(names), name)
}
