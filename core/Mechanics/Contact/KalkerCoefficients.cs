namespace RailFunctions.Core.Mechanics.Contact;

/// <summary>The creepage coefficients of Kalker's linear theory, from Table E.3 of Kalker (1990).</summary>
internal readonly record struct KalkerCoefficients(double C11, double C22, double C23)
{
    // A row for each Poisson's ratio of 0, 0.25 and 0.5. Columns: a/b from 0.1 to 1, and then b/a from 0.9 to 0.1.
    private static readonly double[][] Longitudinal =
    [
        [
            2.51, 2.59, 2.68, 2.78, 2.88, 2.98, 3.09, 3.19, 3.29, 3.4,
            3.51, 3.65, 3.82, 4.06, 4.37, 4.84, 5.57, 6.96, 10.7,
        ],
        [
            3.31, 3.37, 3.44, 3.53, 3.62, 3.72, 3.81, 3.91, 4.01, 4.12,
            4.22, 4.36, 4.54, 4.78, 5.1, 5.57, 6.34, 7.78, 11.7,
        ],
        [
            4.85, 4.81, 4.8, 4.82, 4.83, 4.91, 4.97, 5.05, 5.12, 5.2,
            5.3, 5.42, 5.58, 5.8, 6.11, 6.57, 7.34, 8.82, 12.9,
        ],
    ];

    private static readonly double[][] Lateral =
    [
        [
            2.51, 2.59, 2.68, 2.78, 2.88, 2.98, 3.09, 3.19, 3.29, 3.4,
            3.51, 3.65, 3.82, 4.06, 4.37, 4.84, 5.57, 6.96, 10.7,
        ],
        [
            2.52, 2.63, 2.75, 2.88, 3.01, 3.14, 3.28, 3.41, 3.54, 3.67,
            3.81, 3.99, 4.21, 4.5, 4.9, 5.48, 6.4, 8.14, 12.8,
        ],
        [
            2.53, 2.66, 2.81, 2.98, 3.14, 3.31, 3.48, 3.65, 3.82, 3.98,
            4.16, 4.39, 4.67, 5.04, 5.56, 6.31, 7.51, 9.79, 16.0,
        ],
    ];

    private static readonly double[][] Spin =
    [
        [
            0.334, 0.483, 0.607, 0.72, 0.827, 0.93, 1.03, 1.13, 1.23, 1.33,
            1.44, 1.58, 1.76, 2.01, 2.35, 2.88, 3.79, 5.72, 12.2,
        ],
        [
            0.473, 0.603, 0.715, 0.823, 0.929, 1.03, 1.14, 1.25, 1.36, 1.47,
            1.59, 1.75, 1.95, 2.23, 2.62, 3.24, 4.32, 6.63, 14.6,
        ],
        [
            0.731, 0.809, 0.889, 0.977, 1.07, 1.18, 1.29, 1.4, 1.51, 1.63,
            1.77, 1.94, 2.18, 2.5, 2.96, 3.7, 5.01, 7.89, 18.0,
        ],
    ];

    /// <param name="aspect">
    /// a / b, with a along the direction of rolling. Beyond 0.1 to 10 the table's end serves.
    /// </param>
    public static KalkerCoefficients For(double aspect, double poissonRatio)
    {
        double place = Math.Clamp(aspect <= 1 ? 10 * aspect - 1 : 19 - 10 / aspect, 0, 17.999999),
            t = 4 * poissonRatio;
        return new KalkerCoefficients(Read(Longitudinal), Read(Lateral), Read(Spin));

        // Straight between columns, and a parabola through the three rows.
        double Read(double[][] table) =>
            At(table[0]) * (t - 1) * (t - 2) / 2 + At(table[1]) * t * (2 - t) + At(table[2]) * t * (t - 1) / 2;

        double At(double[] row) => double.Lerp(row[(int)place], row[(int)place + 1], place - (int)place);
    }
}
