package cli

import (
	"cmp"
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/relbound/relbound/internal/base/diag"
	"github.com/relbound/relbound/internal/base/outfile"
	"github.com/relbound/relbound/internal/base/output"
	"github.com/relbound/relbound/internal/cli/command"
	"github.com/relbound/relbound/internal/read/input"
	"github.com/relbound/relbound/internal/read/modelfile"
	"github.com/relbound/relbound/internal/render/sweepplot"
	"github.com/relbound/relbound/internal/render/workbook"
	"github.com/relbound/relbound/internal/task/batch"
)

const formatJSONLines = "jsonl"

type batchCommand struct {
	command.SolveFlags
	out, plot         string
	scenarios         batch.ScenarioFile
	vary              []string
	jobs              int
	shard             batch.Shard
	resume, overwrite bool
}

func newBatchCommand() *cobra.Command {
	var c batchCommand
	cmd := &cobra.Command{
		Use:   "batch PATH...",
		Short: "Solve many models, or one model under many marginals",
		Long: `Solve every model that the paths name (files, folders or globs) on all cores, and
write one row for each, in order. With --vary or --scenarios, solve one model
again and again under other marginals, mission times or betas.

A model that is bad, infeasible or too large is a row with its reason, and stops
nothing. The exit code is 1 if a model had an error, missed its target, or has
none and reached a limit; else 4 if a target is undecided.
--timeout is for each model.`,
		Example: `  relbound batch models/ --out results.csv
  relbound batch models/ --out results.csv --resume
  relbound batch 'plants/**/*.xml' --shard 3/8 --format jsonl
  relbound batch power.yaml --vary A=0.5:1:0.05 --plot band.svg
  relbound batch power.yaml --scenarios seasons.xlsx`,
		Args: command.NeedArgs("PATH"),
		RunE: c.run,
	}
	c.Add(cmd, formatJSONLines)
	flags := cmd.Flags()
	flags.IntVarP(&c.jobs, "jobs", "j", 0, "solve `N` models at a time (default: one for each core)")
	flags.Var(&c.shard, "shard", "solve only the I-th of N equal parts of the batch, counted from 1")
	flags.StringVar(&c.out, "out", "", "write the rows to `FILE`; its extension gives the default format, or a workbook if .xlsx")
	flags.BoolVar(&c.resume, "resume", false, "keep the rows of --out whose models have not changed")
	flags.BoolVar(&c.overwrite, "overwrite", false, "replace the results in --out")
	flags.StringArrayVar(&c.vary, "vary", nil, "step a marginal, the time or beta over `X=FROM:TO:STEP`; may be repeated")
	flags.StringVar(&c.scenarios.Name, "scenarios", "", "take marginals from each row of the table in `FILE`")
	flags.StringArrayVar(&c.scenarios.Ignore, "ignore", nil, "pass over the `COLUMN` of the scenarios; may be repeated")
	flags.StringVar(&c.plot, "plot", "", "draw the band of a sweep in `FILE.svg`")
	c.Model.CompleteSettings(cmd, "vary")
	return cmd
}

func (c *batchCommand) run(cmd *cobra.Command, args []string) error {
	if err := c.checkFlags(args); err != nil {
		return err
	}
	source, err := c.source(cmd, args)
	if err != nil {
		return err
	}
	from, to := c.shard.Range(source.Len())
	count := newTally(to-from, c.Solver.Options().Engine)
	b := &batch.Batch{
		Source: source, Shard: c.shard, Format: c.formatOf(cmd, source),
		Workers: cmp.Or(c.jobs, runtime.GOMAXPROCS(0)), Solver: c.Solver.Options(), Observe: count.add,
	}
	var band sweepplot.Plot
	if c.plot != "" {
		if band.Axis, err = batch.AxisOf(source); err != nil {
			return err
		}
		b.Observe = func(row batch.Row) {
			count.add(row)
			band.Add(row)
		}
	}
	if err := c.solve(cmd, b, count); err != nil {
		return err
	}
	count.write(cmd.ErrOrStderr())
	if c.plot != "" {
		if err := outfile.Write(c.plot, band.WriteSVG); err != nil {
			return err
		}
	}
	return count.exit()
}

func (c *batchCommand) checkFlags(args []string) error {
	if c.out == "-" {
		c.out = ""
	}
	switch {
	case c.jobs < 0:
		return command.Usagef("--jobs cannot be negative")
	case c.resume && c.overwrite:
		return command.Usagef("choose one of --resume and --overwrite")
	case c.resume && c.out == "":
		return command.Usagef("--resume needs --out, the file of the run to finish")
	case workbook.Named(c.out) && c.resume:
		return command.Usagef("a workbook is written at the end, and cannot be resumed; write .csv or .jsonl, or leave out --resume")
	case workbook.Named(c.out) && (c.Format == command.FormatJSON || c.Format == formatJSONLines):
		return command.Usagef("%s is the name of a workbook; leave out --format, or name another file", c.out)
	case c.scenarios.Ignore != nil && c.scenarios.Name == "":
		return command.Usagef("--ignore names a column of --scenarios")
	case c.scenarios.Name == input.Stdin && (slices.Contains(args, input.Stdin) || c.Model.Groups == input.Stdin):
		return command.Usagef("only one of the model, the groups and the scenarios can come from standard input")
	case c.plot != "" && !strings.EqualFold(filepath.Ext(c.plot), ".svg"):
		return command.Usagef("--plot writes SVG; name a file that ends in .svg")
	case c.plot != "" && c.plot == c.out:
		return command.Usagef("--plot and --out name the same file")
	}
	inputs := append([]string{c.scenarios.Name, c.Model.Groups}, args...)
	return cmp.Or(command.CheckTableOutput(c.out, inputs), command.CheckOutput(c.plot, inputs))
}

func (c *batchCommand) source(cmd *cobra.Command, args []string) (batch.Source, error) {
	options, err := c.Model.Options(cmd)
	if err != nil {
		return nil, err
	}
	paths, err := modelfile.FindModels(args)
	if err != nil {
		return nil, err
	}
	paths = without(paths, c.out)
	if c.vary == nil && c.scenarios.Name == "" {
		return &batch.Files{Paths: paths, Options: options}, nil
	}
	if len(paths) > 1 && slices.ContainsFunc(paths, isOwnFormat) {
		return nil, command.Usagef("--vary and --scenarios sweep one model, and the paths name %d files", len(paths))
	}
	ranges := make([]batch.Range, len(c.vary))
	for k, text := range c.vary {
		if ranges[k], err = batch.ParseRange(text); err != nil {
			return nil, err
		}
	}
	sweep, err := batch.NewSweep(cmd.Context(), paths, options, ranges, c.scenarios)
	if err != nil {
		return nil, err
	}
	output.Notes(cmd.ErrOrStderr(), sweep.Notices())
	return sweep, nil
}

// isOwnFormat reports whether a file is named as YAML or JSON, and so is a whole model.
func isOwnFormat(path string) bool {
	return slices.Contains([]string{".yaml", ".yml", ".json"}, strings.ToLower(filepath.Ext(path)))
}

// without drops the results file from the paths, for it may lie in a folder of models.
func without(paths []string, results string) []string {
	written, err := os.Stat(results)
	if err != nil {
		return paths
	}
	return slices.DeleteFunc(paths, func(path string) bool {
		if filepath.Base(path) != filepath.Base(results) {
			return false
		}
		info, err := os.Stat(path)
		return err == nil && os.SameFile(info, written)
	})
}

func (c *batchCommand) formatOf(cmd *cobra.Command, source batch.Source) batch.Format {
	format := c.Format
	if !cmd.Flags().Changed("format") {
		format = strings.ToLower(strings.TrimPrefix(filepath.Ext(c.out), "."))
	}
	if workbook.Named(c.out) {
		format = command.FormatCSV
	}
	switch format {
	case command.FormatCSV:
		return batch.CSV(source)
	case command.FormatJSON:
		return batch.JSON(source)
	case formatJSONLines:
		return batch.JSONLines(source)
	}
	return batch.Table(source)
}

func (c *batchCommand) solve(cmd *cobra.Command, b *batch.Batch, count *tally) error {
	// Small models leave so little alive that the collector would run every few milliseconds.
	// It counts this block as alive; the system, which never sees it touched, gives it no memory.
	defer runtime.KeepAlive(make([]byte, 16<<20))
	progress := command.StartProgress(cmd)
	defer progress.Stop()
	progress.Follow(count.bar)
	existing := batch.Refuse
	switch {
	case c.out == "":
		stream := &streamWriter{results: cmd.OutOrStdout(), progress: progress}
		if c.Format == command.FormatTable {
			stream.folder.Width = output.Width(stream.results)
		}
		return b.Run(cmd.Context(), stream)
	case workbook.Named(c.out):
		return c.writeWorkbook(cmd, b, count.total)
	case c.resume:
		existing = batch.Resume
	case c.overwrite:
		existing = batch.Overwrite
	}
	err := b.Store(cmd.Context(), c.out, existing)
	if progress.Stop(); err != nil && count.done.Load() > 0 {
		output.Line(cmd.ErrOrStderr(), "The rows so far are saved; add --resume to finish the batch.")
	}
	return err
}

// writeWorkbook runs the batch into a workbook, which appears only when all rows are done.
func (c *batchCommand) writeWorkbook(cmd *cobra.Command, b *batch.Batch, rows int) error {
	if info, err := os.Stat(c.out); err == nil && info.Size() > 0 && !c.overwrite {
		return diag.Errorf(diag.Pos{File: c.out}, "the file exists").Advise("add --overwrite to replace it")
	}
	if err := workbook.CheckRows(rows); err != nil {
		return err
	}
	output.Notes(cmd.ErrOrStderr(), []string{"A workbook is written at the end, and cannot be resumed; .csv and .jsonl can."})
	var settings []string
	for _, column := range b.Source.Columns() {
		if !column.Text {
			settings = append(settings, column.Name)
		}
	}
	return outfile.Write(c.out, func(w io.Writer) error {
		return workbook.FromCSV(w, func(w io.Writer) error { return b.Run(cmd.Context(), w) }, settings...)
	})
}

// streamWriter passes rows on at once, and keeps the progress line out of their way.
type streamWriter struct {
	results  io.Writer
	progress *command.Progress
	folder   output.RowFolder
}

func (s *streamWriter) Write(rows []byte) (n int, err error) {
	s.progress.Aside(func() {
		_, err = io.WriteString(s.results, s.folder.Fold(string(rows)))
		if buffer, ok := s.results.(interface{ Flush() error }); ok {
			err = errors.Join(err, buffer.Flush())
		}
	})
	if err != nil {
		return 0, err
	}
	return len(rows), nil
}
