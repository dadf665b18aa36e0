using System.Buffers.Binary;
using System.IO.Compression;

namespace RailFunctions.Core.Measurements.Rows;

/// <summary>
/// A gzip file's content, within a limit. <see cref="GZipStream"/> alone reads a cut file without a word.
/// </summary>
internal sealed class UnpackedStream : Stream
{
    private readonly GZipStream content;
    private readonly uint declaredLength;
    private readonly long limit;
    private long read;

    public UnpackedStream(Stream packed, long limit)
    {
        Span<byte> trailer = stackalloc byte[4];
        packed.Seek(-trailer.Length, SeekOrigin.End);
        packed.ReadExactly(trailer);
        packed.Position = 0;
        declaredLength = BinaryPrimitives.ReadUInt32LittleEndian(trailer);
        content = new GZipStream(packed, CompressionMode.Decompress);
        this.limit = limit;
    }

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => read;
        set => throw new NotSupportedException();
    }

    public override int Read(byte[] buffer, int offset, int count)
    {
        int got;
        try
        {
            got = content.Read(buffer, offset, count);
        }
        catch (InvalidDataException)
        {
            throw Damaged();
        }

        read += got;
        if (read > limit)
        {
            throw new InputException(
                $"The file unpacks to more than the limit of {Prose.Number(limit / 1e6)} MB. Split it."
            );
        }

        return got == 0 && count > 0 && (uint)read != declaredLength ? throw Damaged() : got;
    }

    public override void Flush() { }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        content.Dispose();
        base.Dispose(disposing);
    }

    private static InputException Damaged() =>
        new("The gzip file is damaged, cut short, or several files joined. Pack it again.");
}
