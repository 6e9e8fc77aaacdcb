using Anomaly.Core;

namespace Anomaly.Simulation;

/// <summary>The border routers of a link. Both directions of a remote network's traffic take the same one.</summary>
internal sealed class BorderRouters(LinkOptions link)
{
    private static readonly Address First = Address.Parse("192.0.2.1");

    private readonly (int Router, Period Period)[] _silences =
    [
        .. link.Silences.Select(each => (each.Exporter, Period.Of(link.Start + each.When.At, each.When.Length))),
    ];

    public static Address AddressOf(int router) => First with { Low = First.Low + (uint)router };

    public int Carrying(in Flow flow)
    {
        if (link.Exporters == 1)
        {
            return 0;
        }

        var remote = SimulatedAddresses.IsOwn(flow.Source) ? flow.Destination : flow.Source;
        return (int)(SimulatedAddresses.AsOf(remote) % link.Exporters);
    }

    public bool IsSilent(int router, long time)
    {
        foreach (var (silent, period) in _silences)
        {
            if (silent == router && period.Contains(time))
            {
                return true;
            }
        }

        return false;
    }
}
