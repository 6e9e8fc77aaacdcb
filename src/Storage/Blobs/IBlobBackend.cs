using Anomaly.Core;

namespace Anomaly.Storage.Blobs;

/// <summary>The storage for blobs. Each method may throw a <see cref="StoreUnavailableException"/>.</summary>
internal interface IBlobBackend
{
    Task<byte[]?> ReadAsync(string name, CancellationToken cancellation);

    Task ReplaceAsync(string name, byte[] content, CancellationToken cancellation);

    /// <summary>Overwrites a blob with the new name. Does nothing if no blob has the old name.</summary>
    Task RenameAsync(string name, string newName, CancellationToken cancellation);
}
