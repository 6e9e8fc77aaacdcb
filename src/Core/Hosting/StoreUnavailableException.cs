namespace Anomaly.Core;

/// <summary>The store has failed, and that is already logged. Continue without it, and retry later.</summary>
internal sealed class StoreUnavailableException(string message, Exception? cause = null) : Exception(message, cause);
