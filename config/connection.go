package config

import (
	"errors"
	"slices"
	"strings"

	"github.com/commtag/commtag/internal/remedy"
	"github.com/commtag/commtag/internal/value/lazy"
)

var placeholder = lazy.Regexp(`^\$(\{\w+\}|NEO4J_\w+)$`)

// connect fills in the connection, reading the files that hold its secrets.
func (b *builder) connect() {
	readable := b.setConnection() && b.applyEnvFile() && b.applyPasswordFile()
	if b.values[remedy.TokenFile.Key].rank > b.values[keyToken].rank {
		b.Neo4j.Token = ""
	}
	uri := b.values[keyURI]
	switch {
	case b.Neo4j.URI != "":
		b.problems.add(uri.place, b.Neo4j.Validate())
	case !readable || slices.Contains(b.refused, keyURI):
	case b.job == "":
		b.problems.add("", b.Neo4j.Validate())
	default:
		b.problems.add(b.job, errors.New("has neither source.file nor a server; set neo4j.uri, COMMTAG_NEO4J_URI or NEO4J_URI"))
	}
}

func (b *builder) setConnection() (ok bool) {
	ok = true
	for _, s := range where(func(s *setting) bool { return s.in("neo4j") }) {
		v, given := b.values[s.key]
		if !given {
			continue
		}
		if written, inFile := v.raw.(string); inFile && placeholder().MatchString(written) {
			b.problems.addf(v.place, "variables are not expanded in the file; leave the key out and set %s", s.variable())
			ok = false
			continue
		}
		b.problems.add(v.place, b.set(s.key, v))
	}
	return ok
}

// applyEnvFile lets the file's values beat those from any weaker source than
// the one that names the file.
func (b *builder) applyEnvFile() (ok bool) {
	if b.envFile == "" {
		return true
	}
	named := b.values[remedy.EnvFile.Key]
	place := named.place + " " + b.envFile
	found, err := readEnvFile(b.envFile)
	b.problems.add(place, err)
	for _, s := range where(func(s *setting) bool { return found[s.key] != "" }) {
		strongest := b.values[s.key].rank
		if s.key == keyPassword {
			strongest = max(strongest, b.values[remedy.PasswordFile.Key].rank)
		}
		if strongest < named.rank {
			b.values[s.key] = value{raw: text(found[s.key]), rank: named.rank, place: place}
			b.problems.add(place, b.set(s.key, b.values[s.key]))
		}
	}
	return err == nil
}

// applyPasswordFile treats a password and a password file as one setting.
func (b *builder) applyPasswordFile() (ok bool) {
	password, file := b.values[keyPassword], b.values[remedy.PasswordFile.Key]
	switch {
	case b.passwordFile == "" || password.rank > file.rank:
		return true
	case password.rank == file.rank:
		b.problems.addf(file.place, "%s is given too; keep one of them", password.place[strings.LastIndex(password.place, " ")+1:])
		return false
	}
	var err error
	b.Neo4j.Password, err = readPassword(b.passwordFile)
	b.problems.add(file.place+" "+b.passwordFile, err)
	return err == nil
}
