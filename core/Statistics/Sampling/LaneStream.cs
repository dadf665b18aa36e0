using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace RailFunctions.Core.Statistics.Sampling;

/// <summary>
/// Eight xoshiro256++ generators side by side, seeded from a <see cref="RandomStream"/>. They are eight whatever the
/// processor's vectors hold, so that two workers on different machines make the same shared draws.
/// </summary>
internal struct LaneStream(RandomStream seed)
{
    private const int Width = 8;

    private Vector512<ulong> s0 = Bits(seed),
        s1 = Bits(seed),
        s2 = Bits(seed),
        s3 = Bits(seed);

    /// <summary>The values as the processor's own vectors, without any remainder.</summary>
    public static Span<Vector<double>> Lanes(Span<double> values) => MemoryMarshal.Cast<double, Vector<double>>(values);

    public void FillUniform(Span<double> values, double least, double most)
    {
        // A local copy stays in registers.
        (LaneStream own, Vector512<double> from, Vector512<double> width) = (
            this,
            Vector512.Create(least),
            Vector512.Create(most - least)
        );
        for (; values.Length >= Width; values = values[Width..])
        {
            Vector512.MultiplyAddEstimate(own.Uniform(), width, from).CopyTo(values);
        }

        Put(Vector512.MultiplyAddEstimate(own.Uniform(), width, from), values);
        this = own;
    }

    /// <summary>Independent standard normals, by Box and Muller's transform.</summary>
    public void FillNormal(Span<double> values)
    {
        while (!values.IsEmpty)
        {
            Vector512<double> radius = Vector512.Sqrt(-2 * Vector512.Log(Uniform()));

            // A turn further on. SinCos rounds otherwise when all its lanes are small, and how many lanes it takes at
            // once changes when the runtime recompiles it in the middle of a run.
            Vector512<double> angle = Math.Tau * (Uniform() + Vector512<double>.One);
            (Vector512<double> sine, Vector512<double> cosine) = Vector512.SinCos(angle);
            values = Put(radius * sine, Put(radius * cosine, values));
        }
    }

    /// <returns>What is left to fill.</returns>
    private static Span<double> Put(Vector512<double> lanes, Span<double> values)
    {
        int count = Math.Min(Width, values.Length);
        MemoryMarshal
            .Cast<Vector512<double>, double>(new ReadOnlySpan<Vector512<double>>(in lanes))[..count]
            .CopyTo(values);
        return values[count..];
    }

    private static Vector512<ulong> Bits(RandomStream seed)
    {
        Span<ulong> lanes = stackalloc ulong[Width];
        foreach (ref ulong lane in lanes)
        {
            lane = seed.NextBits();
        }

        return Vector512.Create<ulong>(lanes);
    }

    /// <summary>Strictly between 0 and 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector512<double> Uniform()
    {
        Vector512<ulong> sum = s0 + s3,
            bits = ((sum << 23) | (sum >>> 41)) + s0,
            shifted = s1 << 17;
        s2 ^= s0;
        s3 ^= s1;
        s1 ^= s2;
        s0 ^= s3;
        s2 ^= shifted;
        s3 = (s3 << 45) | (s3 >>> 19);

        // 52 random bits under the exponent of 1 make a number from 1 to 2.
        return ((bits >>> 12) | Vector512.Create(0x3FF0_0000_0000_0000UL)).AsDouble()
            - Vector512.Create(1 - 1.0 / (1L << 53));
    }
}
