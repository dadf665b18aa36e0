using MathNet.Numerics.Statistics;
using RailFunctions.Core.Mechanics.Vehicle;
using RailFunctions.Core.Statistics;
using RailFunctions.Core.Statistics.Chaos;

namespace RailFunctions.Core.RailFatigue.RandomTrack;

/// <summary>One channel of a long generated track.</summary>
internal sealed record ChannelSummary(double MeanSquare, double[] Spectrum);

/// <summary>
/// A group's irregularities as one random field over all channels, so that their correlation is kept: section 2 of the
/// paper. Curves to the left are mirrored, so the left rail is always the high one.
/// </summary>
/// <param name="ScalesMm">
/// Each channel is divided by its own size, so that a small one counts as much as a large one.
/// </param>
/// <param name="Designs">From all over the group.</param>
/// <param name="Generated">By channel.</param>
internal sealed record TrackModel(
    double LengthM,
    KarhunenLoeve Field,
    double[] ScalesMm,
    TrackPoint[] Designs,
    ChannelSummary[] Generated
)
{
    public const int SpectrumSteps = 256;

    private const int Window = 200,
        MostWindows = 200,
        LeastStride = 8,
        SummarySteps = 150_000;

    private static readonly Channel[] Channels = Enum.GetValues<Channel>();

    public static TrackModel Fit(TrackGroup group, double varianceWanted, RandomStream random)
    {
        (Stretch Stretch, int At)[] centres = group.Places.Thinned(
            Math.Min(MostWindows, group.Places.Length / LeastStride)
        );
        double[][][] windows =
        [
            .. centres.Select(centre => Array.ConvertAll(Channels, channel => Cut(centre.Stretch, centre.At, channel))),
        ];
        double[] scales =
        [
            .. Channels.Select(channel =>
                windows.SelectMany(window => window[(int)channel]).RootMeanSquare() is > 1e-6 and double size ? size : 0
            ),
        ];
        var model = new TrackModel(
            group.LengthM,
            KarhunenLoeve.Fit(
                [
                    .. windows.Select(window =>
                        window
                            .Zip(scales)
                            .Where(each => each.Second > 0)
                            .SelectMany(each => each.First.Select(mm => mm / each.Second))
                            .Append(0)
                            .ToArray()
                    ),
                ],
                varianceWanted
            ),
            scales,
            [.. centres.Select(centre => Rightwards(centre.Stretch.Design[centre.At]))],
            []
        );
        return model with
        {
            Generated =
            [
                .. model
                    .Draw(SummarySteps, random)
                    .Select(each => new ChannelSummary(
                        each.Average(mm => mm * mm),
                        Signal.Spectrum(each, SpectrumSteps)
                    )),
            ],
        };
    }

    /// <summary>
    /// By channel. Windows overlap by half, faded with sines whose squares add up to one, which keeps the variance.
    /// </summary>
    public double[][] Draw(int steps, RandomStream random)
    {
        double[][] channels = [.. Channels.Select(_ => new double[steps])];
        int[] present = [.. Enumerable.Range(0, Channels.Length).Where(channel => ScalesMm[channel] > 0)];
        double[] field = new double[present.Length * Window + 1],
            fade = [.. Enumerable.Range(0, Window).Select(at => double.SinPi((at + 0.5) / Window))];
        for (int first = -Window / 2; first < steps; first += Window / 2)
        {
            Field.Draw(field, random);
            foreach ((int slot, int channel) in present.Index())
            {
                for (int at = Math.Max(0, -first); at < Math.Min(Window, steps - first); at++)
                {
                    channels[channel][first + at] += fade[at] * ScalesMm[channel] * field[slot * Window + at];
                }
            }
        }

        return channels;
    }

    private static TrackPoint Rightwards(TrackPoint design) =>
        design.Curve.CurvaturePerMm >= 0
            ? design
            : design with
            {
                Curve = design.Curve with
                {
                    CurvaturePerMm = -design.Curve.CurvaturePerMm,
                    CantMm = -design.Curve.CantMm,
                },
            };

    private static double[] Cut(Stretch stretch, int centre, Channel channel)
    {
        double sign =
            channel is Channel.Cant or Channel.Alignment && stretch.Design[centre].Curve.CurvaturePerMm < 0 ? -1 : 1;
        return stretch.Irregularities[(int)channel] is double[] values
            ? [.. Enumerable.Range(centre - Window / 2, Window).Select(at => sign * Signal.Mirrored(values, at))]
            : new double[Window];
    }
}
