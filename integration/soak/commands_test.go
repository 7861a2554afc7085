//go:build unix

package soak_test

import (
	"encoding/json"
	"slices"

	"github.com/commtag/commtag/internal/testenv/invariants"
)

// A command is what one round disturbs.
type command struct {
	// args lack the server's URI, which comes last.
	args []string
	// edit changes the graph in a way that the command, if repeated, catches up with.
	edit func()
	// check tests what the command promises once it has ended well.
	check func()
	// statements is about how many it sends, and batches how many of those are writes.
	statements, batches int
}

var selection = []string{"--label", "P", "--type", "T", "--key", "id"}

// pickCommand also gives the command something to do.
func (s *series) pickCommand(f fault) command {
	switch n := s.random.IntN(20); {
	case !s.tagged:
		return s.firstTag()
	case s.astray:
		return s.tag() // on the same graph, so that communities come back
	case n < 2:
		return s.load()
	case n < 3 && !f.hasRival:
		return s.untag()
	case n < 6:
		s.world.grow()
		return s.onlyNew()
	case n < 9:
		return s.restore()
	case n < 12:
		return s.otherSettings()
	case n < 14:
		s.world.wipeTags()
		return s.tag()
	}
	s.world.change()
	return s.tag()
}

func (s *series) tag() command {
	batches := 2
	if s.checker.CommunityNodes {
		batches = 6
	}
	return command{
		args: slices.Concat([]string{"tag"}, selection, s.tagFlags), edit: s.edit, statements: 25, batches: batches,
		check: func() {
			s.must(s.checker.Check(s.Context(), s.server))
			s.additions.checkReturned()
			s.tagged, s.astray = true, false
			s.tables = append(s.tables, s.world.table(s.checker.Levels))
			s.additions.add()
		},
	}
}

// edit is what the user does while a run is under way.
func (s *series) edit() {
	s.additions.add()
	s.world.change()
}

// otherSettings is the one run that gets a flag wrong.
func (s *series) otherSettings() command {
	c, usual := s.tag(), s.checker.Levels
	changes := [][]string{{"--start", "fresh", "--seed", "7"}, {"--algorithm", "lpa"}, {"--algorithm", "components"}, {"--max-size", "7"}, nil}
	change := changes[s.random.IntN(len(changes))]
	// No change means that --levels is forgotten, or added. The other algorithms find no levels.
	levels := usual != (change == nil) && !slices.Contains(change, "--algorithm")
	c.args = slices.Concat(slices.DeleteFunc(c.args, func(arg string) bool { return arg == "--levels" }), change)
	if levels {
		c.args = append(c.args, "--levels")
	}
	c.check = func() {
		s.checker.Levels = levels
		s.must(s.checker.Check(s.Context(), s.server))
		s.additions.checkReturned()
		s.checker.Levels, s.astray = usual, true
		s.additions.add()
	}
	return c
}

// restore goes back to one of the last few results, with no flag but the selection.
func (s *series) restore() command {
	table := s.tables[len(s.tables)-1-s.random.IntN(min(3, len(s.tables)))]
	c := s.tag()
	c.args = slices.Concat([]string{"tag", "--restore", s.world.save(table)}, selection)
	c.check = func() {
		s.world.checkHolds(table, s.checker.Levels)
		s.must(s.checker.CheckAfterRestore(s.Context(), s.server))
		s.additions.checkReturned()
		s.astray = true
	}
	return c
}

// firstTag must end in the communities of an undisturbed run.
func (s *series) firstTag() command {
	c, edited := s.tag(), false
	check := c.check
	c.edit = func() {
		edited = true
		s.edit()
	}
	c.check = func() {
		if check(); edited {
			return
		}
		var scores struct{ Truth struct{ F float64 } }
		result := s.run(slices.Concat([]string{"detect", "--truth", "community", "--json"}, selection)...)
		if s.must(json.Unmarshal([]byte(result.Stdout), &scores)); scores.Truth.F != 1 {
			s.Fatalf("the first tags are not the communities that detect finds: %v", result)
		}
	}
	return c
}

func (s *series) onlyNew() command {
	c := s.tag()
	c.args, c.edit = append(c.args, "--only-new"), s.world.grow
	c.check = func() { s.must(s.checker.CheckAfterOnlyNew(s.Context(), s.server)) }
	return c
}

func (s *series) load() command {
	return command{args: slices.Concat([]string{"convert", s.world.fileToLoad()}, selection), edit: func() {}, check: func() {}, statements: 14, batches: 2}
}

func (s *series) untag() command {
	return command{args: []string{"untag", "--label", "P"}, edit: func() {}, statements: 12, batches: 1, check: func() {
		const left = `MATCH (n) WHERE n:__CommtagJob OR n:__CommtagCommunity
			OR n:P AND any(name IN keys(n) WHERE NOT name IN ['id', 'note']) RETURN count(n)`
		if count := s.server.Int(s, left, nil); count > 0 {
			s.Fatalf("untag left its traces on %d nodes", count)
		}
		s.checker = &invariants.Checker{Label: "P", Key: "id", Type: "T", Levels: s.checker.Levels, CommunityNodes: s.checker.CommunityNodes}
		s.tagged, s.tables = false, nil
		clear(s.additions.made) // untag is the one command that may delete them
	}}
}

func (s *series) must(err error) {
	s.Helper()
	if err != nil {
		s.Fatal(err)
	}
}
