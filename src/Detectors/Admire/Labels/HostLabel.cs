namespace Anomaly.Detectors.Admire.Labels;

/// <summary>Table 2 of the paper.</summary>
public enum HostCategory
{
    Attack,

    /// <summary>Slightly suspicious: mostly web requests, or peer-to-peer.</summary>
    Warning,

    /// <summary>Mostly one well-known service other than the web.</summary>
    Special,
    Benign,
    Unknown,
}

/// <summary>The label that the paper's heuristics give to a host's traffic.</summary>
/// <param name="Attack">Null outside <see cref="HostCategory.Attack"/>.</param>
public sealed record HostLabel(HostCategory Category, string Description, AttackLabel? Attack = null)
{
    /// <summary>The description, with an attack's number in the paper.</summary>
    public string Text => Attack is { } attack ? $"{Description} ({(int)attack})" : Description;

    internal static HostLabel Of(AttackLabel attack) => new(HostCategory.Attack, attack.Description(), attack);
}
