using Anomaly.Core;

namespace Anomaly.Storage.Blobs;

/// <summary>
/// Stores named blobs of up to hundreds of MB, such as models and templates. A name is any short text. Each method may
/// throw a <see cref="StoreUnavailableException"/>.
/// </summary>
internal interface IBlobStore
{
    /// <returns>
    /// Null if the blob does not exist, or if it fails its checksum. It is then set aside and logged.
    /// </returns>
    Task<byte[]?> LoadAsync(string name, CancellationToken cancellation);

    /// <summary>Replaces the content atomically.</summary>
    Task SaveAsync(string name, ReadOnlyMemory<byte> content, CancellationToken cancellation);

    /// <summary>Renames an unreadable blob, so that it can be inspected but is not loaded again.</summary>
    Task SetAsideAsync(string name, CancellationToken cancellation);
}
