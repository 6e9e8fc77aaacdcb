using Anomaly.Core;
using Anomaly.Simulation;

namespace Anomaly.Evaluation.Experiments.Senatus;

/// <summary>
/// Divides the simulated operator's network among 32 autonomous systems. The paper's links carry transit for many
/// networks. With one AS at the end of every flow, the vote by destination AS would hardly ever see an attack.
/// </summary>
internal static class CustomerAsMapper
{
    private const uint FirstAs = 4_200_000_000;
    private const int Bits = 5;

    public static Flow Apply(Flow flow) => flow with
    {
        SourceAs = AsOf(flow.Source) ?? flow.SourceAs,
        DestinationAs = AsOf(flow.Destination) ?? flow.DestinationAs,
    };

    private static uint? AsOf(Address address)
    {
        foreach (var network in SimulatedLink.Networks)
        {
            if (network.Contains(address))
            {
                var hostBits = Prefix.Host(address).Length - network.Length - Bits;
                return FirstAs + (uint)((address.Bits - network.First.Bits) >> hostBits);
            }
        }

        return null;
    }
}
