namespace Anomaly.Detectors.Senatus;

/// <summary>The paper's two definitions of a small flow.</summary>
public enum Heuristic
{
    /// <summary>H1.</summary>
    FewPackets,

    /// <summary>H2.</summary>
    FewBytes,
}

public static class Heuristics
{
    public static string Symbol(this Heuristic heuristic) => heuristic == Heuristic.FewPackets ? "H1" : "H2";
}
