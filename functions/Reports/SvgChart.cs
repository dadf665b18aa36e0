using System.Globalization;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Series;
using RailFunctions.Core.Analyses.Reports;
using Series = RailFunctions.Core.Analyses.Reports.Series;

namespace RailFunctions.Functions.Reports;

/// <summary>An entry of a chart's legend, which is HTML so that it wraps on a narrow screen.</summary>
/// <param name="Shape">A class of the style sheet.</param>
internal sealed record LegendEntry(string Label, string Shape, string Colour);

/// <summary>Draws a chart as inline SVG.</summary>
internal static class SvgChart
{
    /// <summary>After Okabe and Ito, so that the tones stay apart for colour-blind readers.</summary>
    private static readonly Dictionary<Tone, string> Colours = new()
    {
        [Tone.Model] = "#0072b2",
        [Tone.Measured] = "#1c2733",
        [Tone.Second] = "#e69f00",
        [Tone.Third] = "#009e73",
        [Tone.Limit] = "#c8401a",
        [Tone.Faint] = "#93a3b3",
    };

    /// <summary>Light to dark, so that it reads in grey too.</summary>
    private static readonly OxyPalette HeatColours = OxyPalette.Interpolate(
        33,
        OxyColor.Parse("#f3f8fb"),
        OxyColor.Parse("#a9d3e6"),
        OxyColor.Parse("#f2c14e"),
        OxyColor.Parse("#d9591e"),
        OxyColor.Parse("#6e1423")
    );

    /// <param name="idPrefix">Keeps this chart's ids apart from those of others on the page.</param>
    public static string Render(Chart chart, string idPrefix)
    {
        var model = new PlotModel
        {
            Culture = CultureInfo.InvariantCulture,
            DefaultFont = "inherit",
            DefaultFontSize = 12,
            TextColor = OxyColor.Parse("#475664"),
            PlotAreaBorderThickness = new OxyThickness(0),
            PlotMargins = new OxyThickness(72, 8, 26, 44),
            Padding = new OxyThickness(0),
        };
        model.Axes.Add(ChartAxes.Create(chart.X, OxyPlot.Axes.AxisPosition.Bottom));
        model.Axes.Add(ChartAxes.Create(chart.Y, OxyPlot.Axes.AxisPosition.Left));
        foreach (Series series in chart.Series)
        {
            Add(model, series, OxyColor.Parse(Colours[series.Tone]));
        }

        (int width, int height) = (chart.IsWide ? 940 : 460, chart.IsWide ? 330 : 280);
        string svg = SvgExporter.ExportToString(model, width, height, isDocument: false);
        string body = svg[(svg.IndexOf('>', svg.IndexOf("<svg", StringComparison.Ordinal)) + 1)..];
        return $"""<svg viewBox="0 0 {width} {height}" role="img" xmlns="http://www.w3.org/2000/svg">"""
            + body.Replace("id=\"clipPath", $"id=\"{idPrefix}", StringComparison.Ordinal)
                .Replace("url(#clipPath", $"url(#{idPrefix}", StringComparison.Ordinal);
    }

    public static LegendEntry[] Legend(Chart chart) =>
        [
            .. chart
                .Series.Where(series =>
                    series is { Label: not null } and not Dots { Points.Count: 0 } and not Areas { Boxes.Count: 0 }
                )
                .DistinctBy(series => series.Label)
                .SelectMany(series =>
                    series is HeatMap map
                        ? Scale(map)
                        : [new LegendEntry(series.Label!, Shape(series), Colours[series.Tone])]
                ),
        ];

    private static string Shape(Series series) =>
        series switch
        {
            Dots => "dot",
            Band => "band",
            Bars => "bar",
            Areas => "swatch",
            Line { IsDashed: false } => "line",
            _ => "dash",
        };

    private static IEnumerable<LegendEntry> Scale(HeatMap map) =>
        Enumerable
            .Range(0, 5)
            .Select(step => new LegendEntry(
                Core.Prose.Number(map.ValueAt(step / 4.0), 2),
                "swatch",
                $"#{Heat(step / 4.0).ToUint() & 0xFFFFFF:x6}"
            ))
            .Prepend(new LegendEntry($"{map.Label}:", "none", "inherit"));

    private static OxyColor Heat(double share) =>
        HeatColours.Colors[(int)Math.Round(share * (HeatColours.Colors.Count - 1))];

    /// <summary>Outlined in their own colour, so that no seams show between neighbours.</summary>
    private static void AddBoxes(PlotModel model, IEnumerable<Box> boxes, OxyColor colour)
    {
        var series = new RectangleBarSeries
        {
            FillColor = colour,
            StrokeColor = colour,
            StrokeThickness = 0.5,
        };
        foreach (Box box in boxes)
        {
            series.Items.Add(new RectangleBarItem(box.Left, box.Bottom, box.Right, box.Top));
        }

        model.Series.Add(series);
    }

    private static void Add(PlotModel model, Series series, OxyColor colour)
    {
        switch (series)
        {
            case Line line:
                var curve = new LineSeries
                {
                    Color = colour,
                    LineStyle = line.IsDashed ? LineStyle.Dash : LineStyle.Solid,
                };
                curve.Points.AddRange(line.Points.Select(point => new DataPoint(point.X, point.Y)));
                curve.StrokeThickness = line.Tone == Tone.Faint || line.Points.Count > 300 ? 1 : 2;
                model.Series.Add(curve);
                break;
            case Dots dots:
                var scatter = new ScatterSeries
                {
                    MarkerType = MarkerType.Circle,
                    MarkerFill = OxyColor.FromAColor(200, colour),
                };
                scatter.Points.AddRange(
                    dots.Points.Select(point => new ScatterPoint(point.X, point.Y, dots.Points.Count > 200 ? 1.8 : 3))
                );
                model.Series.Add(scatter);
                break;
            case Band band:
                var area = new AreaSeries
                {
                    Fill = OxyColor.FromAColor(50, colour),
                    Color = OxyColors.Transparent,
                    StrokeThickness = 0,
                };
                area.Points.AddRange(band.Points.Select(point => new DataPoint(point.X, point.Low)));
                area.Points2.AddRange(band.Points.Select(point => new DataPoint(point.X, point.High)));
                model.Series.Add(area);
                break;
            case Bars bars:
                var columns = new RectangleBarSeries
                {
                    FillColor = OxyColor.FromAColor(175, colour),
                    StrokeColor = OxyColors.White,
                    StrokeThickness = bars.Items.Count > 150 ? 0 : 0.5,
                };
                foreach ((double from, double to, double height) in bars.Items)
                {
                    columns.Items.Add(new RectangleBarItem(from, 0, to, height));
                }

                model.Series.Add(columns);
                break;
            case Areas areas:
                AddBoxes(model, areas.Boxes, colour);
                break;
            case HeatMap map:
                foreach (
                    IGrouping<OxyColor, Box> same in map.Cells.GroupBy(
                        cell => Heat(map.Share(cell.Value)),
                        cell => cell.Box
                    )
                )
                {
                    AddBoxes(model, same, same.Key);
                }

                break;
            case Marker marker:
                model.Annotations.Add(
                    new LineAnnotation
                    {
                        Type = marker.X is null ? LineAnnotationType.Horizontal : LineAnnotationType.Vertical,
                        X = marker.X ?? 0,
                        Y = marker.Y ?? 0,
                        Color = colour,
                        StrokeThickness = 1.5,
                    }
                );
                break;
        }
    }
}
