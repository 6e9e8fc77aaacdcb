namespace Anomaly.Host.Storage.Blobs;

/// <summary>
/// Named contents of up to hundreds of MB, such as models and templates. A name is any short text.
/// Each method may throw a <see cref="StoreUnavailableException"/>.
/// </summary>
internal interface IBlobStore
{
    /// <returns>Null if there is none, or if it fails its checksum and has been set aside with a message.</returns>
    Task<byte[]?> LoadAsync(string name, CancellationToken cancellation);

    /// <summary>Replaces the content whole or not at all.</summary>
    Task SaveAsync(string name, ReadOnlyMemory<byte> content, CancellationToken cancellation);

    /// <summary>Keeps a content that makes no sense for inspection, where it is not loaded again.</summary>
    Task SetAsideAsync(string name, CancellationToken cancellation);
}
