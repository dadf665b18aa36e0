namespace RailFunctions.Core.Measurements.Rows;

/// <summary>Streams lines that end in LF, CR LF or CR, within the limits on their length and number.</summary>
internal sealed class LineReader(TextReader reader, ReadingLimits limits) : IDisposable
{
    private readonly char[] buffer = new char[2 * limits.LineLength + 2];
    private int start;
    private int end;
    private bool afterReturn;

    /// <summary>Of the line last read, from 1.</summary>
    public int Number { get; private set; }

    public static InputException TooLong(int line, ReadingLimits limits) =>
        new($"The line is longer than the limit of {Prose.Number(limits.LineLength)} characters.", line: line);

    public static InputException TooMany(int line, ReadingLimits limits) =>
        new($"The file has more than the limit of {Prose.Number(limits.Lines)} lines. Split it.", line: line);

    /// <param name="line">Valid until the next call.</param>
    public bool Read(out ReadOnlySpan<char> line)
    {
        FinishLineBreak();

        // Each pass searches only what is new, so that a stream that trickles in is still read in linear time.
        int length = 0;
        int found;
        while ((found = buffer.AsSpan((start + length)..end).IndexOfAny('\r', '\n')) < 0)
        {
            length = end - start;
            if (length > limits.LineLength || !Fill())
            {
                break;
            }
        }

        length += Math.Max(found, 0);
        line = buffer.AsSpan(start, length);
        afterReturn = found >= 0 && buffer[start + length] == '\r';
        start += length + (found >= 0 ? 1 : 0);
        if (found < 0 && length == 0)
        {
            return false;
        }

        if (++Number > limits.Lines)
        {
            throw TooMany(Number, limits);
        }

        // Joining files leaves a byte-order mark at the start of a line, and DOS programs end with Ctrl+Z.
        line = length <= limits.LineLength ? line.TrimStart('\uFEFF').TrimEnd('\u001A') : throw TooLong(Number, limits);
        return true;
    }

    /// <summary>The text from the next line on, as far as it has come in.</summary>
    public ReadOnlyMemory<char> Ahead()
    {
        FinishLineBreak();
        return buffer.AsMemory(start..end);
    }

    /// <summary>Moves past lines of <see cref="Ahead"/>.</summary>
    /// <param name="length">Theirs, with one character of the last one's line break.</param>
    public void Skip(int lines, int length)
    {
        (Number, start) = (Number + lines, start + length);
        afterReturn = buffer[start - 1] == '\r';
    }

    public void Dispose() => reader.Dispose();

    private void FinishLineBreak()
    {
        if (afterReturn && (start < end || Fill()) && buffer[start] == '\n')
        {
            start++;
        }

        afterReturn = false;
    }

    private bool Fill()
    {
        if (start > 0)
        {
            buffer.AsSpan(start..end).CopyTo(buffer);
            (start, end) = (0, end - start);
        }

        int read = reader.Read(buffer.AsSpan(end));
        end += read;
        return read > 0;
    }
}
