using System.Buffers;
using System.Security.Cryptography;
using Azure;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;

namespace RailFunctions.Functions.Storage;

/// <summary>
/// Every upload there has ever been, under the SHA-256 of its content. Nothing here is changed or deleted.
/// </summary>
internal sealed class Archive(Store store)
{
    private const int BlockBytes = 8 << 20;

    /// <summary>Keeps a stream of any length in bounded memory, and returns its hash and length.</summary>
    /// <param name="origin">"asset/file", noted on the blob for whoever searches the archive.</param>
    public async Task<(string Sha256, long Bytes)> KeepAsync(Stream content, string origin)
    {
        var metadata = new Dictionary<string, string>
        {
            ["origin"] = Uri.EscapeDataString(origin[..Math.Min(origin.Length, 500)]),
        };
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        byte[] block = ArrayPool<byte>.Shared.Rent(BlockBytes);
        try
        {
            int read = await ReadBlockAsync();
            if (read < BlockBytes)
            {
                var options = new BlobUploadOptions
                {
                    Metadata = metadata,
                    Conditions = new() { IfNoneMatch = ETag.All },
                };
                return (
                    await PlaceAsync(hash, blob => blob.UploadAsync(new MemoryStream(block, 0, read), options)),
                    read
                );
            }

            // The name isn't known until the last byte, so a large file goes to scratch first and is copied from there.
            BlobClient staged = store.Scratch.GetBlobClient($"uploads/{Guid.NewGuid():N}");
            long bytes = 0;
            await using (Stream target = await staged.OpenWriteAsync(overwrite: true))
            {
                for (; read > 0; read = await ReadBlockAsync())
                {
                    await target.WriteAsync(block.AsMemory(0, read));
                    bytes += read;
                }
            }

            string sha256 = await PlaceAsync(hash, async blob =>
            {
                if (
                    !await blob.ExistsAsync()
                    || (await blob.GetPropertiesAsync()).Value.BlobCopyStatus != CopyStatus.Success
                )
                {
                    CopyFromUriOperation copy = await blob.StartCopyFromUriAsync(
                        staged.Uri,
                        new BlobCopyFromUriOptions { Metadata = metadata }
                    );
                    using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(10));
                    await copy.WaitForCompletionAsync(patience.Token);
                }
            });
            await staged.DeleteIfExistsAsync();
            return (sha256, bytes);
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(block);
        }

        async Task<int> ReadBlockAsync()
        {
            int read = await content.ReadAtLeastAsync(
                block.AsMemory(0, BlockBytes),
                BlockBytes,
                throwOnEndOfStream: false
            );
            hash.AppendData(block, 0, read);
            return read;
        }
    }

    /// <summary>
    /// A way to open the content again and again: from memory if it is small, and else straight from storage.
    /// </summary>
    public Func<Stream> Opener(string sha256)
    {
        BlobClient blob = store.Archive.GetBlobClient(sha256);
        if (blob.GetProperties().Value.ContentLength > BlockBytes)
        {
            return () => blob.OpenRead();
        }

        byte[] bytes = blob.DownloadContent().Value.Content.ToArray();
        return () => new MemoryStream(bytes, writable: false);
    }

    private async Task<string> PlaceAsync(IncrementalHash hash, Func<BlobClient, Task> write)
    {
        string sha256 = Convert.ToHexStringLower(hash.GetCurrentHash());
        try
        {
            await write(store.Archive.GetBlobClient(sha256));
        }
        catch (RequestFailedException error)
            when (error.ErrorCode == BlobErrorCode.BlobAlreadyExists || error.Status == 412)
        {
            // The same content is there already.
        }

        return sha256;
    }
}
