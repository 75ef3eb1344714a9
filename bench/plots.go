package bench

import (
	"cmp"
	"errors"
	"fmt"
	"image/color"
	"io"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"

	"github.com/tentrand/tentrand/bits"
)

// WritePlot draws throughput against the slope, as "svg" or "png": a panel for
// each whitener, with the peers as level lines. Where both calls were timed it
// shows Fill for the raw code, and Uint64 for whitened output.
func (r *Report) WritePlot(w io.Writer, format string) error {
	c := newChart()
	least, most := math.Inf(1), 0.0
	for _, whitening := range whitenings() {
		call := callUint64
		if whitening == bits.None {
			call = callFill
		}
		var names []string
		series := map[string]plotter.XYs{}
		for _, result := range r.Results {
			if result.Error != "" || !result.isPeer() && (result.Whitening != whitening || result.Kernel != "" && result.Call != call) {
				continue
			}
			least, most = min(least, result.MBPerSecond), max(most, result.MBPerSecond)
			name := strings.TrimSpace(result.Engine + " " + string(result.Kernel))
			points := plotter.XYs{{X: 1, Y: result.MBPerSecond}, {X: 2, Y: result.MBPerSecond}}
			if result.Slope != nil {
				points = plotter.XYs{{X: result.Slope.Float64(), Y: result.MBPerSecond}}
			} else if result.isPeer() {
				continue // drawPeers shows these
			}
			if series[name] == nil {
				names = append(names, name)
			}
			series[name] = append(series[name], points...)
		}
		if len(names) == 0 {
			continue
		}
		p := c.panel(fmt.Sprintf("whiten %v (%s)", whitening, call), "slope μ", "MB/s")
		for _, name := range names {
			slices.SortFunc(series[name], func(a, b plotter.XY) int { return cmp.Compare(a.X, b.X) })
			if err := c.series(p, name, series[name]); err != nil {
				return err
			}
		}
	}
	if most == 0 {
		return errors.New("there is nothing to plot")
	} else if len(c.panels) == 0 {
		c.panel("peers", "slope μ", "MB/s")
	}
	r.drawPeers(c)
	for _, p := range c.panels {
		p.X.Min, p.X.Max = 1, 2
		p.X.Tick.Marker = plot.ConstantTicks{{Value: 1, Label: "1"}, {Value: 1.25, Label: "1.25"}, {Value: 1.5, Label: "1.5"}, {Value: 1.75, Label: "1.75"}, {Value: 2, Label: "2"}}
		logarithmic(&p.Y, least, most)
	}
	return c.write(w, format)
}

func (r *Report) drawPeers(c *chart) {
	dashes := map[string][]vg.Length{chaCha8: {6, 3}, pcg: {2, 2}, expPCG: {1, 4}}
	for _, result := range r.Results {
		if !result.isPeer() || result.Error != "" {
			continue
		}
		line := plotter.NewFunction(func(float64) float64 { return result.MBPerSecond })
		line.Color, line.Dashes, line.Samples = color.Gray{60}, dashes[result.Engine], 2
		c.legend.Add(result.Engine, line)
		for _, p := range c.panels {
			p.Add(line)
		}
	}
}

// WritePlot draws the highest level and the memory against the length, as "svg"
// or "png".
func (r *SpaceReport) WritePlot(w io.Writer, format string) error {
	if len(r.Rows) == 0 {
		return errors.New("there is nothing to plot")
	}
	c := newChart()
	slope := "μ = " + label(r.Slope)
	level, memory := c.panel("highest level, "+slope, "bits of code, n", "K"), c.panel("memory, "+slope, "bits of code, n", "bits")
	least, most := math.Inf(1), 0.0
	for _, s := range []struct {
		panel *plot.Plot
		name  string
		value func(SpaceRow) int64
	}{
		{level, "Algorithm 1, median", func(r SpaceRow) int64 { return r.Level.Median }},
		{level, "Algorithm 1, most", func(r SpaceRow) int64 { return r.Level.Max }},
		{level, "Algorithm 1, least", func(r SpaceRow) int64 { return r.Level.Min }},
		{level, "bound on the mean", func(r SpaceRow) int64 { return r.LevelBound }},
		{memory, "Algorithm 1, median", func(r SpaceRow) int64 { return r.MemoryBits.Median }},
		{memory, "exact orbit", func(r SpaceRow) int64 { return r.OrbitBits }},
	} {
		if s.value(r.Rows[0]) == 0 {
			continue // it does not apply to this slope
		}
		var points plotter.XYs
		for _, row := range r.Rows {
			y := float64(s.value(row))
			if points = append(points, plotter.XY{X: float64(row.Bits), Y: y}); s.panel == memory {
				least, most = min(least, y), max(most, y)
			}
		}
		if err := c.series(s.panel, s.name, points); err != nil {
			return err
		}
	}
	level.Y.Min = 0
	if bound := r.Rows[len(r.Rows)-1].LevelBound; bound > 0 {
		logarithmic(&level.Y, 1, float64(bound))
	}
	logarithmic(&memory.Y, least, most)
	for _, p := range c.panels {
		logarithmic(&p.X, float64(r.Rows[0].Bits), float64(r.Rows[len(r.Rows)-1].Bits))
	}
	return c.write(w, format)
}
