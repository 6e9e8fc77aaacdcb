using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>Recognizes traffic that leaves the network and was already counted where it entered.</summary>
/// <remarks>
/// Two routers sample different packets, so their records cannot be matched one by one. Instead it remembers the
/// address blocks of what enters. A flow that leaves is transit if traffic to its destination was seen entering, and
/// its source is foreign. Without own networks, a source is foreign if traffic from it was seen entering.
/// </remarks>
internal sealed class TransitTracker
{
    private const int Capacity = 1 << 18;
    private const ulong AsSource = 1;
    private const ulong AsDestination = 2;

    private readonly RecentKeys _entered = new(Capacity);

    public void OnEntered(in Flow flow, NetworkSet? own, long now)
    {
        if (own is null)
        {
            _entered.Add(KeyOf(flow.Source, AsSource), now);
        }

        if (own?.Contains(flow.Destination) != true)
        {
            _entered.Add(KeyOf(flow.Destination, AsDestination), now);
        }
    }

    public bool HasEntered(in Flow flow, NetworkSet? own, long now) =>
        (own is null ? _entered.Contains(KeyOf(flow.Source, AsSource), now) : !own.Contains(flow.Source))
        && _entered.Contains(KeyOf(flow.Destination, AsDestination), now);

    private static ulong KeyOf(Address address, ulong side) => Prefix.SubnetOf(address).First.Hash(side);
}
