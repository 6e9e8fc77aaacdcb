namespace Anomaly.Simulation;

/// <summary>How much background traffic a link carries. An anomaly's share is relative to this.</summary>
internal interface ILinkLoad
{
    double RecordsPerMinuteIn(Period period);

    double PacketsPerSecondIn(Period period);
}
