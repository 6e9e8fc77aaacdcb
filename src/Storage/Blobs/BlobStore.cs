using System.Security.Cryptography;
using Microsoft.Extensions.Logging;

namespace Anomaly.Storage.Blobs;

/// <summary>Stores each blob with a header that contains the format version and the SHA-256 of the content.</summary>
internal sealed class BlobStore(IBlobBackend backend, ILogger<BlobStore> log) : IBlobStore
{
    private static ReadOnlySpan<byte> FormatMarker => "anomaly blob 1\n"u8;

    private static int HeaderLength => FormatMarker.Length + SHA256.HashSizeInBytes;

    public async Task<byte[]?> LoadAsync(string name, CancellationToken cancellation)
    {
        if (await backend.ReadAsync(name, cancellation) is not { } stored)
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
        backend.ReplaceAsync(name, [.. FormatMarker, .. SHA256.HashData(content.Span), .. content.Span], cancellation);

    public async Task SetAsideAsync(string name, CancellationToken cancellation)
    {
        var damagedName = name + ".damaged";
        await backend.RenameAsync(name, damagedName, cancellation);
        log.LogWarning(
            "The stored '{Name}' is damaged or of another version. It is moved to '{Aside}'.", name, damagedName);
    }

    private static bool IsIntact(ReadOnlySpan<byte> stored) =>
        stored.Length >= HeaderLength
        && stored.StartsWith(FormatMarker)
        && stored[FormatMarker.Length..HeaderLength].SequenceEqual(SHA256.HashData(stored[HeaderLength..]));
}
