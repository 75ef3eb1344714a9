package bench

import (
	"fmt"
	"image/color"
	"io"
	"math"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// A chart is panels side by side, with one legend to their right.
type chart struct {
	panels []*plot.Plot
	legend plot.Legend
	styles map[string]int // by series
}

// palette is told apart with any common colour blindness; glyphs differ too.
var (
	palette = []color.RGBA{
		{0, 114, 178, 255}, {86, 180, 233, 255}, {0, 158, 115, 255}, {230, 159, 0, 255},
		{213, 94, 0, 255}, {204, 121, 167, 255}, {110, 70, 30, 255},
	}
	glyphs = []draw.GlyphDrawer{
		draw.CircleGlyph{}, draw.BoxGlyph{}, draw.PyramidGlyph{}, draw.RingGlyph{}, draw.SquareGlyph{},
		draw.CrossGlyph{}, draw.PlusGlyph{}, draw.TriangleGlyph{},
	}
)

func newChart() *chart {
	c := &chart{legend: plot.NewLegend(), styles: map[string]int{}}
	c.legend.Top, c.legend.Left, c.legend.Padding = true, true, 4
	c.legend.TextStyle.Font.Variant, c.legend.TextStyle.Font.Size = "Sans", 10
	return c
}

func (c *chart) panel(title, x, y string) *plot.Plot {
	p := plot.New()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text, p.Title.Padding = title, x, y, 6
	for _, style := range []*draw.TextStyle{&p.Title.TextStyle, &p.X.Label.TextStyle, &p.Y.Label.TextStyle, &p.X.Tick.Label, &p.Y.Tick.Label} {
		style.Font.Variant = "Sans"
		style.Font.Size--
	}
	grid := plotter.NewGrid()
	grid.Horizontal.Color, grid.Vertical.Color = color.Gray{230}, color.Gray{230}
	p.Add(grid)
	c.panels = append(c.panels, p)
	return p
}

// series draws points joined by a line, in the style that its name has in every
// panel.
func (c *chart) series(p *plot.Plot, name string, points plotter.XYs) error {
	line, marks, err := plotter.NewLinePoints(points)
	if err != nil {
		return err
	}
	style, known := c.styles[name]
	if !known {
		style = len(c.styles)
		c.styles[name] = style
		c.legend.Add(name, line, marks)
	}
	line.Color, line.Width = palette[style%len(palette)], 1.5
	marks.Color, marks.Shape = line.Color, glyphs[style%len(glyphs)]
	p.Add(line, marks)
	return nil
}

// logarithmic makes an axis so, from one power of ten to another.
func logarithmic(a *plot.Axis, least, most float64) {
	low := math.Floor(math.Log10(least))
	high := max(math.Ceil(math.Log10(most)), low+1)
	var ticks plot.ConstantTicks
	for e := int(low); e <= int(high); e++ {
		label := strconv.FormatFloat(math.Pow10(e), 'f', -1, 64)
		if high > 5 {
			label = fmt.Sprint("1e", e)
		}
		ticks = append(ticks, plot.Tick{Value: math.Pow10(e), Label: label})
	}
	a.Scale, a.Tick.Marker, a.Min, a.Max = plot.LogScale{}, ticks, math.Pow(10, low), math.Pow(10, high)
}

func (c *chart) write(w io.Writer, format string) error {
	const panelWidth, legendWidth, height = 250, 150, 310
	width := vg.Length(panelWidth*len(c.panels) + legendWidth)
	var canvas vg.CanvasWriterTo
	switch format {
	case "svg":
		canvas = vgsvg.New(width, height)
	case "png":
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(144))}
	default:
		return fmt.Errorf("unknown chart format %q: want svg or png", format)
	}
	page := draw.New(canvas)
	page.SetColor(color.White)
	page.Fill(page.Path())
	tiles := draw.Tiles{Rows: 1, Cols: len(c.panels), PadX: 12, PadTop: 8, PadBottom: 8, PadLeft: 8, PadRight: legendWidth}
	for i, tile := range plot.Align([][]*plot.Plot{c.panels}, tiles, page)[0] {
		c.panels[i].Draw(tile)
	}
	c.legend.Draw(draw.Crop(page, width-legendWidth+12, 0, 0, -30))
	_, err := canvas.WriteTo(w)
	return err
}
