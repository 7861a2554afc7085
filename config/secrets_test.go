package config

import (
	"fmt"
	"strings"
	"testing"

	"github.com/commtag/commtag/internal/remedy"

	"golang.org/x/text/encoding/unicode"
)

// savedForms returns text as different editors would save it.
func savedForms(text string) map[string]string {
	windows := strings.ReplaceAll(text, "\n", "\r\n")
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(windows)
	return map[string]string{"plain": text, "BOM and CRLF": "\ufeff" + windows, "UTF-16": utf16, "CR": strings.ReplaceAll(text, "\n", "\r")}
}

func TestPasswordFile(t *testing.T) {
	const password = " pä$s #\"word\" "
	for _, ending := range []string{"", "\n", "\n \n\n"} {
		for form, saved := range savedForms(password + ending) {
			inFolder(t, "secret", saved)
			got, err := readPassword("secret")
			equal(t, form, []any{got, err}, []any{password, nil})
		}
	}
}

func TestEnvFile(t *testing.T) {
	const aura = `# Wait 60 seconds before connecting
NEO4J_URI=neo4j+s://db.example # the server
export NEO4J_USERNAME = "ann"

NEO4J_PASSWORD=%s
NEO4J_DATABASE=
AURA_INSTANCENAME=Free instance
`
	for written, password := range map[string]string{`a$b#c=\n`: `a$b#c=\n`, `'a #b' # quoted`: "a #b", `#a`: "#a", `"a"b`: `"a"b`} {
		for form, saved := range savedForms(fmt.Sprintf(aura, written)) {
			inFolder(t, "aura.env", saved)
			got, err := readEnvFile("aura.env")
			equal(t, form, []any{got, err}, []any{map[string]string{keyURI: "neo4j+s://db.example", remedy.User.Key: "ann", keyPassword: password}, nil})
		}
	}
}

func TestFaultySecretFiles(t *testing.T) {
	for _, c := range []struct{ flag, content, want string }{
		{"--password-file", "\n", "the file is empty"},
		{"--password-file", "ann\nhunter\n", "the file has several lines"},
		{"--password-file", "NEO4J_PASSWORD=hunter", "this is a file of variables"},
		{"--password-file", "hunter\xe9", "line 1 is not UTF-8"},
		{"--env-file", "# ours\nhunter\n", "line 2 is not of the form NAME=value"},
		{"--env-file", "PASSWORD=hunter\n", "the file sets none of"},
	} {
		inFolder(t, "secret", c.content)
		_, err := FromFlags(parsed(t, tagTopics, c.flag, "secret"), "bolt://db")
		wantProblems(t, err, c.flag+" secret: "+c.want)
		if strings.Contains(err.Error(), "hunter") {
			t.Errorf("the password is in %q", err)
		}
	}
}
