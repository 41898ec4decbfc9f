package netfile_test

import (
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/relbound/relbound/internal/dev/readertest"
	"github.com/relbound/relbound/internal/dev/testmodel"
	_ "github.com/relbound/relbound/internal/read/edgetable"
	"github.com/relbound/relbound/internal/read/netfile"
	"github.com/relbound/relbound/internal/read/reader"
)

// Each sample has an edge from s to m, and two from m to t.
const (
	gml = `Creator "a test"
graph [ name "ring" # a comment
  node [ id 1 label "s" graphics [ id 7 ] ]
  node [ id 2 label "m&#252;" loss 0.5 ]
  node [ id 3 label "t" ]
  edge [ source 1 target 2 id "feed" p 0.9 ]
  edge [ source 2 target 3 p 0.8 ]
  edge [ source 2 target 3 p 0.75 ]
]`
	graphML = `<?xml version="1.0" encoding="ISO-8859-1"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="y">
<key id="d0" for="edge" attr.name="p"><default>0.8</default></key><key id="d1" for="node" attr.name="label"/>
<graph edgedefault="undirected">
<node id="s"/><node id="box"><graph><node id="n1"><data key="d1">m</data></node></graph></node>
<node id="n2"><data key="d2"><y:ShapeNode><y:NodeLabel>t</y:NodeLabel></y:ShapeNode></data></node>
<edge id="feed" source="s" target="n1"><data key="d0">0.9</data></edge>
<edge id="0" source="n1" target="n2"/><edge id="0" source="n1" target="n2"/>
</graph></graphml>`
	table = "Links\n\nName;From;To;Down;loss\nfeed;s;m;0,1;\n;m;t;0,2;\n;m;t;25%;\n"
)

func options(terminals, up, nodeDown string) reader.Options {
	return reader.Options{Network: reader.Network{Terminals: strings.Fields(terminals), Up: up, NodeDown: nodeDown}}
}

func with(sample string, pairs ...string) string {
	return strings.NewReplacer(pairs...).Replace(sample)
}

var gmlCases = []readertest.Case{
	{Text: gml, Options: options("s T", "P", ""), Want: "ring: feed=1/10 mü-t=1/5 mü-t-2=1/4 10101000 []"},
	{Text: gml, Options: options("2 3", "0.5", ""), Want: "feed=1/2 mü-t=1/2 mü-t-2=1/2 11111100"},
	{Text: gml, Options: options("all", "p", "loss"), Want: `mü=1/2 1010100000000000 [Vertices without "loss" were taken never to fail (s, t).]`},
	{Text: gml, Options: options("mü t", "", "0.1"), Want: "ring: s=1/10 mü=1/10 t=1/10 11000000 []"},
	{Text: with(gml, "name", "directed 1 name"), Options: options("t s", "p", ""), Want: ` 00000000 [The network is directed: "t" must reach`},
	{Text: with(gml, `"t"`, `"s"`), Options: options("1 3", "p", ""), Want: "mü-3=1/5"},
	{Text: with(gml, `"t"`, `"s"`), Options: options("s 2", "p", ""), Want: `several vertices go by "s"; name one by its id, such as 1 or 3`},
	{Text: gml, Options: options("s 1", "p", ""), Want: `the terminal "1" is given twice`},
	{Text: gml, Options: options("s x", "p", ""), Want: `"x" is not a known vertex`},
	{Text: gml, Options: options("", "p", ""), Want: "give --terminals all"},
	{Text: gml, Options: options("all", "", ""), Want: `as in --up 0.99, or name one of "p"`},
	{Text: gml, Options: options("all", "q", ""), Want: `"q" is neither a probability nor given for any edge`},
	{Text: gml, Options: options("all", "99", ""), Want: `"99" is not a probability`},
	{Text: with(gml, "p 0.8", ""), Options: options("all", "p", ""), Want: `m:7: the edge "mü-t" has no "p"`},
	{Text: with(gml, "target 2", "target 9"), Want: `m:6: the target of this edge, "9", is not the id of a node`},
	{Text: with(gml, "id 3", "id 1"), Want: `m:5: the node of line 3 has the id "1" too`},
	{Text: strings.TrimSuffix(gml, "]"), Want: "m:2: this list is never closed"},
	{Text: gml + gml, Want: "this is a second graph"},
	{Text: strings.Repeat("a [ ", 200), Want: "nested more than 100 deep"},
}

var graphMLCases = []readertest.Case{
	{Text: graphML, Options: options("all", "p", ""), Want: ": feed=1/10 m-t=1/5 m-t-2=1/5 10101000 []"},
	{Text: with(graphML, `id="feed"`, `directed="true"`), Options: options("s t", "p", ""), Want: "s-m=1/10 m-t=1/5 m-t-2=1/5 10101000"},
	{Text: with(graphML, `id="feed"`, `directed="true"`), Options: options("t m", "p", ""), Want: " 11111100 "},
	{Text: with(graphML, `"undirected"`, `"directed"`), Options: options("t m", "p", ""), Want: "not joined even when nothing fails"},
	{Text: with(graphML, `<node id="s"/>`, "<hyperedge/>"), Want: "m:5: <hyperedge> is not read"},
	{Text: with(graphML, "</graphml>", "<graph/>"), Want: "m:9: this is a second graph"},
	{Text: with(graphML, "</graphml>", ""), Want: "m:9: this is not well-formed XML"},
}

var tableCases = []readertest.Case{
	{Text: table, Options: options("s t", "", ""), Want: ": feed=1/10 m-t=1/5 m-t-2=1/4 10101000 []"},
	{Text: "source,target\n1,2\n", Options: options("all", "0.9", ""), Want: "1-2=1/10 10"},
	{Text: table, Options: options("s,t", "", ""), Want: " 10101000 []"},
	{Text: "Source,Target,Type,Id\ns,m,Directed,e1\nt,m,Directed,e2\n", Options: options("s t", "0.9", ""), Want: "e1=1/10 e2=1/10 0000 [The network is directed"},
	{Text: "from,to,directed\ns,m,yes\nt,m,no\n", Options: options("s t", "0.9", ""), Want: " 1000 [The network is directed"},
	{Text: "from,to,directed\ns,m,yes\nt,m,no\n", Options: options("t s", "0.9", ""), Want: " 0000 [The network is directed"},
	{Text: "from,to,type\nt,s,fibre\n", Options: options("s t", "0.9", ""), Want: " 10 []"},
	{Text: "from,to,directed\nt,s,back\n", Want: `m:2: "back" does not say whether edges are directed`},
	{Text: table + ";m;;;0,5\n", Options: options("s t", "", "loss"), Want: "m=1/2 1010100000000000"},
	{Text: table + "x;m;;0,5;\n", Want: "m:7: this edge lacks an end"},
	{Text: table + ";m;#REF!;0,5;\n", Want: `m:7:3: the cell under`},
	{Text: table + "#NAME?;m;t;0,5;\n", Want: `holds "#NAME?"`},
	{Text: table + "feed;m;t;0,5;\n", Want: `m:7: the edge of line 4 is called "feed" too`},
	{Text: table + ";M;t;0,5;\n", Options: options("s t", "", ""), Want: `"m" and "M" differ only in letter case`},
	{Text: table + ";m.;t;0,5;\n", Options: options("s t", "", ""), Want: `"m" and "m." differ only in how they are typed`},
	{Text: "from,to,up,down\na,b,0.9,0.1\n", Want: "choose one, with --up or --down"},
	{Text: "from,up\na,0.9\n", Want: `m:1: the table has no column "to"`},
}

func TestGML(t *testing.T)     { readertest.Check(t, netfile.GML{}, "m", gmlCases) }
func TestGraphML(t *testing.T) { readertest.Check(t, netfile.GraphML{}, "m", graphMLCases) }
func TestTable(t *testing.T)   { readertest.Check(t, netfile.Table{}, "m", tableCases) }

func TestWorkbook(t *testing.T) {
	book := excelize.NewFile()
	testmodel.NoError(t, book.SetSheetRow("Sheet1", "A1", &[]any{"from", "to", "down"}))
	testmodel.NoError(t, book.SetSheetRow("Sheet1", "A2", &[]any{1, 2, 0.07}))
	saved, err := book.WriteToBuffer()
	testmodel.NoError(t, err)
	readertest.Check(t, netfile.Table{}, "m.xlsx", []readertest.Case{{Text: saved.String(), Options: options("1 2", "", ""), Want: "1-2=7/100 10"}})
}

func FuzzGML(f *testing.F)     { readertest.Fuzz(f, "m", gmlCases, netfile.GML{}.Read) }
func FuzzGraphML(f *testing.F) { readertest.Fuzz(f, "m", graphMLCases, netfile.GraphML{}.Read) }
func FuzzTable(f *testing.F)   { readertest.Fuzz(f, "m", tableCases, netfile.Table{}.Read) }
