package mard

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/names"
	"github.com/relbound/relbound/internal/read/gatetree"
)

// page is one fault tree of the project. Its top gate mostly has its name.
type page struct {
	name  string
	gates []gatetree.Gate
}

// readLogic reads lines of a gate's name, its kind and its inputs. The kind TRAN says that
// the gate is another tree, and CONT that the line continues the one before.
func (p *project) readLogic(file lines) error {
	var current *page
	for pos, line := range file {
		words := strings.Fields(line)
		continued := slices.IndexFunc(words[:min(2, len(words))], func(word string) bool { return strings.EqualFold(word, "CONT") })
		switch {
		case line[0] == '*':
		case endsSection(line):
			current = nil
		case strings.HasSuffix(line, "="):
			_, name, _ := strings.Cut(strings.TrimSuffix(line, "="), ",")
			current = &page{name: strings.TrimSpace(name)}
			p.pages = append(p.pages, current)
		case current == nil:
			return diag.Errorf(pos, "%s belongs to no fault tree", diag.Quote(line)).Advise(`put a line like "PROJECT, TREE =" above it`)
		case len(words) == 2 && strings.EqualFold(words[1], "TRAN"):
			p.transfers = append(p.transfers, words[0])
		case continued >= 0 && len(current.gates) > 0:
			last := &current.gates[len(current.gates)-1]
			last.Inputs = append(last.Inputs, words[continued+1:]...)
		default:
			g, err := gateOf(pos, words)
			if err != nil {
				return err
			}
			current.gates = append(current.gates, g)
		}
	}
	return nil
}

func gateOf(pos diag.Pos, words []string) (gatetree.Gate, error) {
	g := gatetree.Gate{Name: words[0], Pos: pos, K: 1}
	if len(words) > 1 {
		g.Inputs = words[2:]
		switch kind := strings.ToUpper(words[1]); kind {
		case "OR", "NOR":
			g.Negated = kind == "NOR"
			return g, nil
		case "AND", "NAND", "INH":
			g.K, g.Negated = gatetree.All, kind == "NAND"
			return g, nil
		}
		k, n, _ := strings.Cut(words[1], "/")
		if counts := [2]int{count(k), count(n)}; counts[0] > 0 && counts[1] > 0 {
			g.K, g.Of = counts[0], counts[1]
			return g, nil
		}
	}
	return g, diag.Errorf(pos, "%s is no gate", diag.Quote(strings.Join(words, " "))).
		Advise("write a name, then OR, AND, NOR, NAND, TRAN or a vote such as 2/3, then the inputs")
}

// count returns 0 for what is no number.
func count(text string) int {
	n, err := strconv.Atoi(text)
	if err != nil {
		return 0
	}
	return n
}

// defineGates joins the trees. Where several define a gate of one name, each uses its own. The name
// stays with the tree that is so called, or else with the first, and the others' become TREE.GATE.
func (p *project) defineGates() error {
	owners := map[string]*page{}
	for _, tree := range p.pages {
		tree.nameTop()
		for _, g := range tree.gates {
			if key := names.Fold(g.Name); owners[key] == nil || key == names.Fold(tree.name) && key != names.Fold(owners[key].name) {
				owners[key] = tree
			}
		}
	}
	for _, tree := range p.pages {
		local := map[string]string{}
		for _, g := range tree.gates {
			if key := names.Fold(g.Name); !strings.EqualFold(owners[key].name, tree.name) {
				local[key] = tree.name + "." + g.Name
				local["/"+key] = "/" + local[key]
			}
		}
		for _, g := range tree.gates {
			g.Name = cmp.Or(local[names.Fold(g.Name)], g.Name)
			for i, name := range g.Inputs {
				g.Inputs[i] = cmp.Or(local[names.Fold(name)], name)
			}
			if err := p.tree.AddGate(g); err != nil {
				return err
			}
		}
	}
	p.transfers = slices.DeleteFunc(p.transfers, func(name string) bool { return owners[names.Fold(name)] != nil })
	return nil
}

// nameTop lets the tree's name stand for its only top gate, where no gate or input has that name.
func (tree *page) nameTop() {
	used, own := map[string]bool{}, names.Fold(tree.name)
	for _, g := range tree.gates {
		if names.Fold(g.Name) == own {
			return
		}
		for _, name := range g.Inputs {
			used[names.Fold(strings.TrimPrefix(name, "/"))] = true
		}
	}
	tops := slices.DeleteFunc(slices.Clone(tree.gates), func(g gatetree.Gate) bool { return used[names.Fold(g.Name)] })
	if len(tops) == 1 && own != "" && !used[own] {
		tree.gates = append(tree.gates, gatetree.Gate{Name: tree.name, Pos: tops[0].Pos, K: 1, Inputs: []string{tops[0].Name}})
	}
}
