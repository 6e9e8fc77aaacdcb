using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>Decides whether a flow counts at one of an exporter's interfaces to other networks.</summary>
internal sealed class BorderInterfaceFilter(IEnumerable<uint> interfaces)
{
    private readonly Border[] _borders = [.. interfaces.Select(index => new Border(index))];

    public bool IsBorder(uint index) => Find(index) is not null;

    /// <summary>False if the flow crosses no border interface, or if another record of it is counted.</summary>
    public bool Counts(in Flow flow, bool isEgress, long now)
    {
        if (Find(flow.InputInterface) is { } input)
        {
            return Counts(isObservedAtBorder: !isEgress, ref input.ReportsIncomingUntil, now);
        }

        return Find(flow.OutputInterface) is { } output
            && Counts(isObservedAtBorder: isEgress, ref output.ReportsOutgoingUntil, now);
    }

    // An inner interface sees the same packets again. Its records count only if the border interface sends none.
    private static bool Counts(bool isObservedAtBorder, ref long reportsUntil, long now)
    {
        if (isObservedAtBorder)
        {
            reportsUntil = now + RecentKeys.Lifetime;
        }

        return isObservedAtBorder || now >= reportsUntil;
    }

    private Border? Find(uint index)
    {
        foreach (var border in _borders)
        {
            if (border.Index == index)
            {
                return border;
            }
        }

        return null;
    }

    private sealed class Border(uint index)
    {
        public long ReportsIncomingUntil;
        public long ReportsOutgoingUntil;

        public uint Index => index;
    }
}
