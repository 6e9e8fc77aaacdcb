using System.Security.Cryptography;
using Microsoft.Extensions.Logging;

namespace Anomaly.Host.Storage.Blobs;

/// <summary>Stores each content behind a mark with the format's version, and its SHA-256.</summary>
internal sealed class BlobStore(IBlobShelf shelf, ILogger<BlobStore> log) : IBlobStore
{
    private static ReadOnlySpan<byte> Mark => "anomaly blob 1\n"u8;

    private static int HeaderLength => Mark.Length + SHA256.HashSizeInBytes;

    public async Task<byte[]?> LoadAsync(string name, CancellationToken cancellation)
    {
        if (await shelf.ReadAsync(name, cancellation) is not { } stored)
        {
            return null;
        }

        if (IsIntact(stored))
        {
            return stored[HeaderLength..];
        }

        await SetAsideAsync(name, cancellation);
        return null;
    }

    public Task SaveAsync(string name, ReadOnlyMemory<byte> content, CancellationToken cancellation) =>
        shelf.ReplaceAsync(name, [.. Mark, .. SHA256.HashData(content.Span), .. content.Span], cancellation);

    public async Task SetAsideAsync(string name, CancellationToken cancellation)
    {
        var aside = name + ".damaged";
        await shelf.RenameAsync(name, aside, cancellation);
        log.LogWarning(
            "The stored '{Name}' is damaged or of another version. It is set aside as '{Aside}'.", name, aside);
    }

    private static bool IsIntact(ReadOnlySpan<byte> stored) =>
        stored.Length >= HeaderLength
        && stored.StartsWith(Mark)
        && stored[Mark.Length..HeaderLength].SequenceEqual(SHA256.HashData(stored[HeaderLength..]));
}
