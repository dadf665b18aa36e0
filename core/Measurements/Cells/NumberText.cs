using System.Globalization;
using System.Runtime.CompilerServices;

namespace RailFunctions.Core.Measurements.Cells;

/// <summary>What a number's spelling shows about the decimal mark.</summary>
internal enum Marking : byte
{
    /// <summary>"1234" shows nothing.</summary>
    None,

    /// <summary>"1.5" or "1,234,567".</summary>
    Point,

    /// <summary>"1,5" or "1.234.567".</summary>
    Comma,

    /// <summary>"1.234", which is a thousand times more where the decimal mark is a comma.</summary>
    OpenPoint,

    /// <summary>"1,234", which is a thousand times more where the decimal mark is a point.</summary>
    OpenComma,
}

/// <summary>Numbers as people write them, with either decimal mark and any grouping of thousands.</summary>
internal static class NumberText
{
    private const int Longest = 64;
    private const string Groupers = " '’\u00A0\u2009\u202F";

    private static ReadOnlySpan<double> PowersOfTen =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    /// <param name="value">Where the marking is open, with the mark taken as the decimal mark.</param>
    public static bool TryParse(ReadOnlySpan<char> text, out double value, out Marking marking)
    {
        bool isNegative = text is ['-' or '−' or '–', ..];
        text = isNegative || text is ['+', ..] ? text[1..] : text;
        bool isNumber = TryParsePlain(text, out value, out marking) || TryParseGrouped(text, out value, out marking);
        value = isNegative ? 0 - value : value;
        return isNumber;
    }

    /// <summary>
    /// Digits with one mark at most, which is nearly every cell. Up to 15 digits and their power of ten are both exact
    /// in a double, so their quotient is correctly rounded (Clinger 1990).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryParsePlain(ReadOnlySpan<char> text, out double value, out Marking marking)
    {
        (value, marking) = (0, Marking.None);
        if (text.Length is 0 or > 15)
        {
            return false;
        }

        long digits = 0;
        int mark = -1;
        for (int at = 0; at < text.Length; at++)
        {
            uint digit = (uint)(text[at] - '0');
            if (digit <= 9)
            {
                digits = 10 * digits + digit;
            }
            else if (mark < 0 && text[at] is '.' or ',' && text.Length > 1)
            {
                mark = at;
            }
            else
            {
                return false;
            }
        }

        if (mark < 0)
        {
            value = digits;
            return true;
        }

        int decimals = text.Length - mark - 1;
        bool isOpen = decimals == 3 && mark is >= 1 and <= 3 && text[0] != '0';
        value = digits / PowersOfTen[decimals];
        marking =
            text[mark] == '.'
                ? (isOpen ? Marking.OpenPoint : Marking.Point)
                : (isOpen ? Marking.OpenComma : Marking.Comma);
        return true;
    }

    private static bool TryParseGrouped(ReadOnlySpan<char> text, out double value, out Marking marking)
    {
        (value, marking) = (0, Marking.None);
        if (text.Length > Longest || text is not [(>= '0' and <= '9') or '.' or ',', ..])
        {
            return false;
        }

        // The last point or comma is the decimal mark, unless it is one of several.
        int exponent = text.IndexOfAny('e', 'E') is var e and >= 0 ? e : text.Length;
        int mark = text[..exponent].LastIndexOfAny('.', ',');
        if (mark >= 0)
        {
            bool groups = text[..mark].Contains(text[mark]);
            marking = (text[mark] == '.') != groups ? Marking.Point : Marking.Comma;
            mark = groups ? -1 : mark;
        }

        ReadOnlySpan<char> whole = text[..(mark >= 0 ? mark : exponent)];
        Span<char> plain = stackalloc char[Longest];
        int length = 0;
        for (int at = 0; at < whole.Length; at++)
        {
            // Groups are of three digits, after a first one of up to three.
            bool isBetweenGroups = whole.ContainsAnyExceptInRange('0', '9') && (whole.Length - at) % 4 == 0;
            if (!isBetweenGroups)
            {
                plain[length++] = char.IsAsciiDigit(whole[at]) ? whole[at] : '?';
            }
            else if (at == 0 || whole[at] != whole[^4] || !(whole[at] is '.' or ',' || Groupers.Contains(whole[at])))
            {
                return false;
            }
        }

        text[whole.Length..].Replace(plain[length..], ',', '.');
        length += text.Length - whole.Length;
        const NumberStyles Styles = NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        return double.TryParse(plain[..length], Styles, CultureInfo.InvariantCulture, out value)
            && double.IsFinite(value);
    }
}
