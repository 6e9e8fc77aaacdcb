namespace Anomaly.Simulation;

/// <summary>When an anomaly happens.</summary>
/// <param name="At">Counted from the start of the link.</param>
public readonly record struct Timing(TimeSpan At, TimeSpan Length)
{
    public TimeSpan End => At + Length;

    public static Timing Minutes(double at, double length) =>
        new(TimeSpan.FromMinutes(at), TimeSpan.FromMinutes(length));
}
