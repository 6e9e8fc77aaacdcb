using Anomaly.Core;

namespace Anomaly.Storage.Loss;

/// <summary>What the database held at some time. It is kept outside, to say what is missing after a loss.</summary>
internal sealed record DatabaseInventory
{
    public required DatabaseIdentity Identity { get; init; }

    public required DateTimeOffset Time { get; init; }

    public required long Incidents { get; init; }

    public required long Silences { get; init; }

    public required IReadOnlyList<Prefix> Bans { get; init; }
}
