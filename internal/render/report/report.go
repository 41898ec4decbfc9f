// Package report writes one HTML page on a solved model, to be filed with a safety case.
//
// The page has no script and refers to nothing outside itself, so it reads the same in ten years
// and behind any firewall. It carries the model and the certificate, from which anyone can check
// its bounds again. Each section is built in a file of its own as plain text, tables and charts;
// only page.html turns them into markup, which is what keeps a user's text from becoming any.
package report

import (
	"context"
	"errors"
	"io"
	"maps"
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/core/problem"
	"github.com/relbound/relbound/internal/render/summary"
	"github.com/relbound/relbound/internal/task/answer"
	"github.com/relbound/relbound/internal/task/gain"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
)

// Report is what a page is made from.
type Report struct {
	Model  *model.Model
	Result *lp.Result
	Event  string // the expression that took the place of the model's quantity, if any
	// Files are those that the model was read from, and Arguments what names it on a command line
	// once they are downloaded.
	Files     []File
	Arguments []string
	Version   string     // of the program
	Candidate *Candidate // nil if there is none

	// Holds are the components whose gain was asked for. Without any, a small model shows the gain
	// of each component that can be held.
	Holds []gain.Hold
	// Solver is used for the ranking, the curve against beta, and the gains.
	Solver lp.Options
	// Patience, if positive, is how long a section may take. One that needs more says what it lacks.
	Patience time.Duration
}

// File is a file that the page carries.
type File struct {
	Name string
	Data []byte
}

// writer is one call of Write.
type writer struct {
	*Report
	problem *problem.Problem
	view    view
	labels  summary.Labels
	groups  []summary.Group
	page    page
	// firstScenario names what fails in the first of the worst scenarios, once those are found.
	firstScenario []string
	// findings end the conclusion. Each section may add some.
	findings []item
}

// part is the plan of a section. One that stays empty is left out.
type part struct {
	id, title string
	fill      func(context.Context, *section) error
	wanted    bool
}

// Write works out the sections and writes the page.
func (r *Report) Write(ctx context.Context, out io.Writer) error {
	w := &writer{Report: r, problem: problem.Of(r.Model), view: newView(r.Model, r.Result), labels: summary.NewLabels(r.Model), groups: summary.Groups(r.Model)}
	w.page = page{Title: r.title(), Scope: strings.Replace(summary.Scope(r.Model), answer.Label(r.Model), w.view.label, 1), Version: r.Version}
	maps.DeleteFunc(w.labels, func(_, label string) bool { return !telling(label) })
	feasible, small := r.Result.Status != lp.Infeasible, len(w.problem.Components) <= unaskedGains
	// The drawing of a network marks a scenario, so those are found first.
	scenarios, err := w.sections(ctx, []part{{"scenarios", "The worst scenarios", w.scenarios, feasible}})
	if err != nil {
		return err
	}
	opening, err := w.sections(ctx, []part{
		{"conclusion", "Conclusion", w.conclusion, true},
		{"conflict", "What conflicts", w.conflict, !feasible},
		{"assumptions", "Assumptions", w.assumptions, true},
		{"system", "The system", w.system, true},
		{"ranking", "Which dependence matters most", w.ranking, feasible},
		{"beta", "How much dependence can be borne", w.beta, feasible},
	})
	if err != nil {
		return err
	}
	opening[0].add(block{List: w.findings})
	closing, err := w.sections(ctx, []part{
		{"candidate", "The candidate", w.candidate, r.Candidate != nil},
		{"files", "How to check this report", w.files, true},
	})
	if err != nil {
		return err
	}
	folded, err := w.sections(ctx, []part{
		{"components", "Probabilities of the components", w.components, true},
		{"best", "Scenarios of the best case", w.bestScenarios, feasible},
		{"weights", "Weights in the proof of the worst case", w.weights, feasible},
		{"path", "θ-paths from independence to each bound", w.paths, feasible && w.problem.Points() <= problem.MaxWholePoints},
		{"gains", "What each component gains", w.gains, feasible && (small || r.Holds != nil)},
	})
	if err != nil {
		return err
	}
	w.page.Sections, w.page.Appendix = slices.Concat(opening, scenarios, closing), slices.Insert(folded, 1, w.page.Appendix...)
	return w.page.write(out)
}

// telling reports whether a label says more than a name does. Some files use serial numbers.
func telling(label string) bool { return strings.ContainsFunc(label, unicode.IsLetter) }

// find adds a sentence to the conclusion, unless it is empty.
func (w *writer) find(text string) {
	if text != "" {
		w.findings = append(w.findings, item{Text: text})
	}
}

func (w *writer) sections(ctx context.Context, parts []part) (sections []*section, err error) {
	for _, part := range parts {
		if !part.wanted {
			continue
		}
		if w.Solver.Progress != nil {
			w.Solver.Progress("writing the report: " + part.id)
		}
		s := &section{ID: part.id, Title: part.title}
		if err := w.patiently(ctx, s, part.fill); err != nil {
			return nil, err
		}
		sections = append(sections, s)
	}
	return slices.DeleteFunc(sections, func(s *section) bool { return s.Blocks == nil }), nil
}

// appendix adds a section that is folded away at the end.
func (w *writer) appendix(id, title string) *section {
	s := &section{ID: id, Title: title}
	w.page.Appendix = append(w.page.Appendix, s)
	return s
}

// patiently fills a section. A limit of time or size ends that section alone, since the bounds are proved by now.
func (r *Report) patiently(ctx context.Context, s *section, fill func(context.Context, *section) error) error {
	limited := ctx
	if r.Patience > 0 {
		var cancel context.CancelFunc
		limited, cancel = context.WithTimeout(ctx, r.Patience)
		defer cancel()
	}
	err := fill(limited, s)
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case errors.Is(err, context.DeadlineExceeded):
		s.note("This section is incomplete: it would take more than %s, which --timeout can raise. The bounds do not depend on it.", r.Patience)
	case errors.Is(err, diag.ErrLimit):
		s.note("This section is incomplete, since a limit was reached (%s). The bounds do not depend on it.", limitInWords(err.Error()))
	default:
		return err
	}
	return nil
}

// limitInWords names a limit without the advice on it, which is not for the page's reader.
func limitInWords(message string) string {
	limit, _, _ := strings.Cut(message, "; ")
	return strings.Replace(limit, diag.ErrLimit.Error()+": ", "", 1)
}

// hurried returns options under which a task hands over what it has before its section's time ends.
func (r *Report) hurried() lp.Options {
	options := r.Solver
	options.Timeout = r.Patience - r.Patience/4
	return options
}

func (r *Report) title() string {
	switch {
	case r.Model.Name() != "":
		return r.Model.Name()
	case len(r.Files) > 0:
		return r.Files[0].Name
	}
	return "Reliability bounds"
}
