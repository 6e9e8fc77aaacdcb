namespace Anomaly.Detectors;

/// <summary>The partition of an undivided input, and of an event that belongs to no single partition.</summary>
internal static class WholeInputName
{
    public const string Name = "all";
}
