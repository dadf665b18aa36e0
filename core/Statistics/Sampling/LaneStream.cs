using System.Numerics;
using System.Runtime.InteropServices;

namespace RailFunctions.Core.Statistics.Sampling;

/// <summary>
/// Eight xoshiro256++ generators side by side, seeded from a <see cref="RandomStream"/>. They are eight whatever the
/// processor's vectors hold, so that two workers on different machines make the same shared draws.
/// </summary>
internal sealed class LaneStream(RandomStream seed)
{
    private const int Width = 8;

    /// <summary>The first word of every generator, then the second, third and fourth.</summary>
    private readonly ulong[] state = [.. Enumerable.Range(0, 4 * Width).Select(_ => seed.NextBits())];

    /// <summary>The values as the processor's own vectors, without any remainder.</summary>
    public static Span<Vector<double>> Lanes(Span<double> values) => MemoryMarshal.Cast<double, Vector<double>>(values);

    public void FillUniform(Span<double> values, double least, double most)
    {
        Span<double> rest = values[^(values.Length % Width)..];
        Span<double> last = stackalloc double[Width];
        Draw(values[..^rest.Length], least, most);
        Draw(last, least, most);
        last[..rest.Length].CopyTo(rest);
    }

    /// <summary>Independent standard normals.</summary>
    public void FillNormal(Span<double> values)
    {
        Span<double> rest = values[^(values.Length % (2 * Width))..];
        DrawNormal(values[..^rest.Length]);
        if (!rest.IsEmpty)
        {
            Span<double> last = stackalloc double[2 * Width];
            DrawNormal(last);
            last[..rest.Length].CopyTo(rest);
        }
    }

    /// <summary>Box and Muller's transform: eight radii and eight angles give sixteen normals.</summary>
    private void DrawNormal(Span<double> values)
    {
        Draw(values, 0, 1);
        int half = Width / Vector<double>.Count;
        for (Span<Vector<double>> lanes = Lanes(values); !lanes.IsEmpty; lanes = lanes[(2 * half)..])
        {
            for (int at = 0; at < half; at++)
            {
                // A turn further on. SinCos rounds otherwise when all its lanes are small, so a draw would depend on
                // how many lanes the processor, or the runtime's precompiled code, takes at once.
                Vector<double> angle = Math.Tau * (lanes[half + at] + Vector<double>.One);
                Vector<double> radius = Vector.SquareRoot(-2 * Vector.Log(lanes[at]));
                (Vector<double> sine, Vector<double> cosine) = Vector.SinCos(angle);
                (lanes[at], lanes[half + at]) = (radius * cosine, radius * sine);
            }
        }
    }

    /// <summary>
    /// Fills a multiple of eight values, strictly between the bounds. As many generators as a vector holds run at a
    /// time, so that their state stays in registers.
    /// </summary>
    private void Draw(Span<double> values, double least, double most)
    {
        Span<Vector<ulong>> words = MemoryMarshal.Cast<ulong, Vector<ulong>>(state.AsSpan());
        Span<Vector<double>> lanes = Lanes(values);
        int groups = Width / Vector<ulong>.Count;
        (Vector<double> from, Vector<double> width) = (new(least), new(most - least));
        for (int group = 0; group < groups; group++)
        {
            (Vector<ulong> s0, Vector<ulong> s1) = (words[group], words[groups + group]);
            (Vector<ulong> s2, Vector<ulong> s3) = (words[2 * groups + group], words[3 * groups + group]);
            for (int at = group; at < lanes.Length; at += groups)
            {
                Vector<ulong> sum = s0 + s3;
                Vector<ulong> bits = ((sum << 23) | (sum >>> 41)) + s0;
                Vector<ulong> shifted = s1 << 17;
                s2 ^= s0;
                s3 ^= s1;
                s1 ^= s2;
                s0 ^= s3;
                s2 ^= shifted;
                s3 = (s3 << 45) | (s3 >>> 19);

                // 52 random bits under the exponent of 1 make a number from 1 to 2.
                Vector<double> share =
                    Vector.AsVectorDouble((bits >>> 12) | new Vector<ulong>(0x3FF0_0000_0000_0000))
                    - new Vector<double>(1 - 1.0 / (1L << 53));
                lanes[at] = Vector.MultiplyAddEstimate(share, width, from);
            }

            (words[group], words[groups + group]) = (s0, s1);
            (words[2 * groups + group], words[3 * groups + group]) = (s2, s3);
        }
    }
}
