namespace Anomaly.Mitigation.Persistence;

/// <summary>Keeps an external system in sync with the bans in force, and remembers what it has sent there.</summary>
internal interface IBanOutput
{
    /// <summary>Its key in the status.</summary>
    string Name { get; }

    object Status();

    IEnumerable<string> Problems();

    /// <summary>May be called while the output runs, if the database was unavailable at the start.</summary>
    void Restore(StoredBanState stored);

    Task RunAsync(CancellationToken stopping);
}
