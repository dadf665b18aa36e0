using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace RailFunctions.Core.Statistics.Sampling;

/// <summary>An xoshiro256++ generator in each lane of a vector, seeded from a <see cref="RandomStream"/>.</summary>
internal struct LaneStream(RandomStream seed)
{
    private Vector<ulong> s0 = Bits(seed), s1 = Bits(seed), s2 = Bits(seed), s3 = Bits(seed);

    /// <summary>Strictly between 0 and 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> Uniform()
    {
        Vector<ulong> sum = s0 + s3, bits = ((sum << 23) | (sum >>> 41)) + s0, shifted = s1 << 17;
        s2 ^= s0;
        s3 ^= s1;
        s1 ^= s2;
        s0 ^= s3;
        s2 ^= shifted;
        s3 = (s3 << 45) | (s3 >>> 19);

        // 52 random bits under the exponent of 1 make a number from 1 to 2.
        return Vector.AsVectorDouble((bits >>> 12) | new Vector<ulong>(0x3FF0_0000_0000_0000)) - new Vector<double>(1 - 1.0 / (1L << 53));
    }

    /// <summary>The values as whole vectors, without any remainder.</summary>
    public static Span<Vector<double>> Lanes(Span<double> values) => MemoryMarshal.Cast<double, Vector<double>>(values);

    public void FillUniform(Span<Vector<double>> values, double least, double most)
    {
        // A local copy stays in registers.
        (LaneStream own, Vector<double> from, Vector<double> width) = (this, new(least), new(most - least));
        foreach (ref Vector<double> lanes in values)
        {
            lanes = Vector.MultiplyAddEstimate(own.Uniform(), width, from);
        }

        this = own;
    }

    /// <summary>Independent standard normals, by Box and Muller's transform.</summary>
    public void FillNormal(Span<Vector<double>> normals)
    {
        for (int at = 0; at < normals.Length; at += 2)
        {
            Vector<double> radius = Vector.SquareRoot(-2 * Vector.Log(Uniform()));
            (Vector<double> sine, Vector<double> cosine) = Vector.SinCos(Math.Tau * Uniform());
            normals[Math.Min(at + 1, normals.Length - 1)] = radius * sine;
            normals[at] = radius * cosine;
        }
    }

    private static Vector<ulong> Bits(RandomStream seed)
    {
        Span<ulong> lanes = stackalloc ulong[Vector<ulong>.Count];
        foreach (ref ulong lane in lanes)
        {
            lane = seed.NextBits();
        }

        return new Vector<ulong>(lanes);
    }
}
