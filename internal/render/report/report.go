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
	"time"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/render/summary"
	"github.com/relbound/relbound/internal/task/gain"
	"github.com/relbound/relbound/lp"
	"github.com/relbound/relbound/model"
)

// Report is what a page is made from.
type Report struct {
	Model  *model.Model
	Result *lp.Result
	// Files are those that the model was read from, and Arguments what names it on a command line
	// once they are downloaded.
	Files     []File
	Arguments []string
	Version   string     // of the program
	Candidate *Candidate // nil if there is none

	// Holds are the components whose gain is shown. It is nil where some have named states and
	// it is not clear which to hold; only those that can be down are then shown.
	Holds []gain.Hold
	// Solver is used to solve the model again for each gain.
	Solver lp.Options
	// Patience, if positive, is how long a section may take. One that needs more says what it lacks.
	Patience time.Duration
}

// File is a file that the page carries.
type File struct {
	Name string
	Data []byte
}

// Write works out the sections and writes the page.
func (r *Report) Write(ctx context.Context, w io.Writer) error {
	type part struct {
		id, title string
		fill      func(context.Context, *section) error
		wanted    bool
	}
	feasible := r.Result.Status != lp.Infeasible
	p := page{Title: r.title(), Scope: summary.Scope(r.Model), Status: r.Result.Status, Verdict: summary.Verdict(r.Model, r.Result), Version: r.Version}
	for _, part := range []part{
		{"bounds", "Bounds", r.bounds, feasible},
		{"conflict", "What conflicts", r.conflict, !feasible},
		{"candidate", "The candidate", r.candidate, r.Candidate != nil},
		{"scenarios", "Scenarios", r.scenarios, feasible},
		{"path", "From independence to each bound", r.paths, feasible},
		{"gains", "What each component gains", r.gains, feasible},
		{"model", "What was assumed", r.assumptions, true},
		{"files", "Check it again", r.files, true},
	} {
		if !part.wanted {
			continue
		}
		if r.Solver.Progress != nil {
			r.Solver.Progress("writing the report: " + part.id)
		}
		s := &section{ID: part.id, Title: part.title}
		if err := r.patiently(ctx, s, part.fill); err != nil {
			return err
		}
		p.Sections = append(p.Sections, s)
	}
	return p.write(w)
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
		s.note("This section is incomplete: it would take more than %s. Raise --timeout to finish it.", r.Patience)
	case errors.Is(err, diag.ErrLimit):
		s.note("This section is incomplete: %v.", err)
	default:
		return err
	}
	return nil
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

// senses returns the two bounds, the worst case first.
func (r *Report) senses() []model.Sense { return []model.Sense{r.Model.Worst(), -r.Model.Worst()} }
