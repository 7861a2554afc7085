package formats_test

import (
	"fmt"
	"maps"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/commtag/commtag/formats"
	"github.com/commtag/commtag/formats/internal/formattest"
	"github.com/commtag/commtag/internal/remedy"
)

// A remedyCase is an input that draws a doubt or an error, and what each remedy gives.
type remedyCase struct {
	name, text, flags string
	// follow maps flags to the edges that they must give, with no doubt left.
	follow map[string]string
}

const ratings = "user,film\n1,1\n2,1\n3,2\n4,2\n"

var remedyCases = []remedyCase{
	{"two pairs", "a1,a2,b1,b2\np,q,w,x\nq,r,w,y\nr,p,w,z\np,s,x,y\ns,q,z,w\n", "--header yes", map[string]string{
		"--source-column a1 --target-column a2": "p-q p-r p-s q-r q-s", "--source-column b1 --target-column b2": "w-x w-y w-z x-y"}},
	{"triples", "a,knows,b\nb,knows,c\nc,knows,a\n", "", map[string]string{
		"--source-column 1 --target-column 3": "a-b a-c b-c", "--source-column 1 --target-column 2": "a-knows b-knows c-knows"}},
	{"years", "a b 1999\nb c 2004\nc a 2001\n", "", map[string]string{"--unweighted": "a-b a-c b-c", "--weight 3": "a-b:1999 a-c:2001 b-c:2004"}},
	{"two columns of numbers", "a b 2 7\n", "", map[string]string{"--weight 3": "a-b:2", "--weight 4": "a-b:7", "--unweighted": "a-b"}},
	{"two numberings", ratings, "", map[string]string{
		"--bipartite": "film:1-user:1 film:1-user:2 film:2-user:3 film:2-user:4", "--source-column user --target-column film": "1-2 2-3 2-4"}},
	{"NA", "from,to\na,b\nc,NA\n", "", map[string]string{"--missing-ends drop": "a-b c", "--missing-ends keep": "NA-c a-b"}},
	{"empty end", "from,to\na,b\n,c\n", "", map[string]string{"--missing-ends drop": "a-b c"}},
	{"short row", "from,to,note\na,b,x\nc,d\n", "", map[string]string{"--short-rows keep": "a-b c-d", "--short-rows drop": "a-b"}},
	{"cleared row", "from,to,note\na,b,x\n,,y\n", "", map[string]string{"--missing-ends drop": "a-b"}},
	{"hashtags", "a b\n#c a\n", "", map[string]string{"--comment-rows keep": "#c-a a-b", "--comment-rows drop": "a-b"}},
	{"hashtags in an adjacency list", "a b c\n#d a\n", "--from adjlist", map[string]string{"--comment-rows keep": "#d-a a-b a-c", "--comment-rows drop": "a-b a-c"}},
	{"hashtags in a matrix", ",p,q,r\na,1,0,0\nb,0,1,1\n#c,0,0,1\n", "--layout matrix --bipartite", map[string]string{
		"--comment-rows keep": "#c-r a-p b-q b-r", "--comment-rows drop": "a-p b-q b-r"}},
	{"invisible edge", "graph { a -- b; edge [style=invis]; b -- c }", "", map[string]string{"--drawing-edges keep": "a-b b-c", "--drawing-edges drop": "a-b c"}},
	{"lone name", "from,to\na,b\nc\n", "", map[string]string{"--missing-ends drop": "a-b c"}},
	{"adjacency list", "a b\nc\n", "", map[string]string{"--from adjlist": "a-b c"}},
	{"unknown separator", "a/b\nb/c\n", "", map[string]string{"--separator /": "a-b b-c"}},
	{"two separators", "a,b;c\nb,c;d\n", "", map[string]string{"--separator ;": "a,b-c b,c-d"}},
	{"uneven rows", "1 2 3 4\n2 3 4\n", "", map[string]string{
		"--from adjlist": "1-2 1-3 1-4 2-3 2-4", "--source-column 1 --target-column 2": "1-2:3 2-3:4"}},
	{"word in the third column", "a b c\nb d\n", "", map[string]string{"--from adjlist": "a-b a-c b-d", "--unweighted": "a-b b-d"}},
	{"arrows", "a -> b\n", "", map[string]string{"--source-column 1 --target-column 3": "a-b"}},
	{"unknown first row", "buyer,seller\na,b\nb,c\n", "", map[string]string{"--header yes": "a-b b-c", "--header no": "a-b b-c buyer-seller"}},
	{"unsure header", "V1 V2\nAnn Bo\n", "", map[string]string{"--header yes": "Ann-Bo", "--header no": "Ann-Bo V1-V2"}},
	{"rows above the header", "made,today\nfrom,to\na,b\n", "", map[string]string{"--header yes": "a-b", "--header no": "a-b from-to made-today"}},
	{"counts", "4 3\n0 1\n1 2\n2 3\n", "", map[string]string{"--header yes": "0-1 1-2 2-3", "--header no": "0-1 1-2 2-3 3-4"}},
	{"point", "a;b;1.200\n", "", map[string]string{"--decimal point": "a-b:1.2", "--decimal comma": "a-b:1200"}},
	{"comma", "a,b,\"1,200\"\n", "", map[string]string{"--decimal point": "a-b:1200", "--decimal comma": "a-b:1.2"}},
	{"negative weight", "a b 2\nb c -1\n", "", map[string]string{"--negative drop": "a-b:2 c", "--unweighted": "a-b b-c"}},
	{"signs", "from,to,vote\na,b,1\nb,c,-1\n", "--negative drop", map[string]string{"--weight vote": "a-b c"}},
	{"word for a weight", "from,to,weight\na,b,much\n", "", map[string]string{"--unweighted": "a-b"}},
	{"small matrix", "0 1 1\n1 0 0\n1 0 0\n", "", map[string]string{"--layout matrix": "0-1 0-2", "--layout edges": "0-1"}},
	{"incidence", ",p,q,r\na,1,0,0\nb,1,1,0\nc,0,1,1\n", "", map[string]string{
		"--bipartite": "a-p b-p b-q c-q c-r", "--source-column p --target-column q": "0-1"}},
	{"short matrix", "0 1 1\n1 0 1\n", "--layout matrix", map[string]string{"--bipartite": "L0-R1 L0-R2 L1-R0 L1-R2"}},
	{"transposed", "0,0,1,2,3\n1,2,2,3,0\n", "", map[string]string{"--layout transposed": "0-1 0-2 0-3 1-2 2-3", "--layout edges --unweighted": "0 1-2"}},
	{"lists", "from,to\na,b;c\nb,c\nc,a\n", "", map[string]string{"--layout lists": "a-b a-c b-c", "--layout edges": "a-b;c a-c b-c"}},
	{"node table", "id,name\n1,Ann\n2,Bo\n", "", map[string]string{"--source-column id --target-column name": "1-Ann 2-Bo"}},
	{"too many nodes", "a b\nb c\n", "--max-nodes 2", map[string]string{"--max-nodes 3": "a-b b-c"}},
	{"too many edges", "a b\nb c\n", "--max-edges 1", map[string]string{"--max-edges 2": "a-b b-c"}},
	{"encoding", "é b\n\xe9 c\n", "", map[string]string{"--encoding latin1": "b-Ã© c-é"}},
	{"edges as an adjacency list", "a b {}\n", "--from adjlist", map[string]string{"--from edgelist": "a-b"}},
	{"edges as Matrix Market", "a b\n", "--from mtx", map[string]string{"--from edgelist": "a-b"}},
}

// elsewhere are the remedies that a message offers for an input of another kind, which
// another case or test follows.
var elsewhere = map[string]string{
	"adjacency list": "--separator", "unknown separator": "--from adjlist", "word in the third column": "--separator",
	"node table": "--nodes --similar-by",
}

var offer = regexp.MustCompile(`--[a-z-]+( (\d+|yes|no|drop|keep|point|comma|edges|lists|matrix|transposed|adjlist|edgelist)\b)?`)

func TestEveryRemedyWorks(t *testing.T) {
	for _, c := range remedyCases {
		t.Run(c.name, func(t *testing.T) {
			_, message := readStrictly(t, c.text, c.flags)
			offers := offer.FindAllString(strings.Replace(message, "--strict", "", 1), -1)
			if len(offers) == 0 {
				t.Fatalf("no remedy is offered in %q", message)
			}
			followed := strings.Join(slices.Collect(maps.Keys(c.follow)), " ") + " " + elsewhere[c.name]
			for _, flag := range offers {
				if !strings.Contains(followed, flag) {
					t.Errorf("nothing follows %s in %q", flag, message)
				}
			}
			for flags, want := range c.follow {
				if got, message := readStrictly(t, c.text, c.flags+" "+flags); got != want {
					t.Errorf("%s gives %q %s, want %q", flags, got, message, want)
				}
			}
		})
	}
}

// readStrictly returns the edges and isolated nodes of a text, or else the error.
func readStrictly(t *testing.T, text, flags string) (edges, message string) {
	g, _, err := formats.ReadGraph(t.Context(), strings.NewReader(text), optionsOf(t, "--strict "+flags))
	if err != nil {
		return "", formattest.Message(err)
	}
	var parts []string
	d := g.Document()
	for _, e := range d.Edges {
		part := d.Nodes[e.Source].Name + "-" + d.Nodes[e.Target].Name
		if w, ok := e.Attrs.Get("weight"); ok {
			part += fmt.Sprint(":", w)
		}
		parts = append(parts, part)
	}
	for v := range g.Order() {
		if g.Degree(v) == 0 {
			parts = append(parts, g.Key(v).String())
		}
	}
	slices.Sort(parts)
	return strings.Join(parts, " "), ""
}

// optionsOf sets the field that a library user is told to set in place of each flag.
func optionsOf(t *testing.T, flags string) (opt formats.ReadOptions) {
	for _, flag := range strings.Split(" "+flags, " --")[1:] {
		name, value, _ := strings.Cut(strings.TrimSpace(flag), " ")
		settings := remedy.All()
		setting := settings[slices.IndexFunc(settings, func(s remedy.Setting) bool { return s.Flag == name })]
		switch field := reflect.ValueOf(&opt).Elem().FieldByName(setting.Option).Addr().Interface().(type) {
		case *bool:
			*field = true
		case *string:
			*field = value
		case *formats.Header:
			mustSucceed(t, field.UnmarshalText([]byte(value)))
		default:
			_, err := fmt.Sscan(value, field)
			mustSucceed(t, err)
		}
	}
	return opt
}
