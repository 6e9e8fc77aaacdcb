namespace Anomaly.Storage;

/// <summary>The data folder or the database cannot be opened, so the service cannot start.</summary>
internal sealed class StorageException(string message) : Exception(message);
