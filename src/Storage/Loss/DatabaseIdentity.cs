namespace Anomaly.Storage.Loss;

/// <summary>Stored both in the database and beside it, so that a start can tell whether it is the same one.</summary>
/// <param name="Generation">Rises whenever the contents change, so that an older copy has a lower one.</param>
internal sealed record DatabaseIdentity(Guid Id, long Generation)
{
    public static DatabaseIdentity New() => new(Guid.NewGuid(), 0);

    public DatabaseIdentity Next() => this with { Generation = Generation + 1 };
}
