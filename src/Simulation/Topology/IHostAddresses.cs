using Anomaly.Core;

namespace Anomaly.Simulation;

/// <summary>The hosts that an anomaly can involve. Equal arguments give the same host.</summary>
internal interface IHostAddresses
{
    /// <summary>The address at an offset in the own network, whether or not a host uses it.</summary>
    Address Own(ushort offset, bool ipv6);

    /// <summary>Rank zero is the busiest.</summary>
    Address WebServer(int rank, bool ipv6);

    Address Customer(ulong id, bool ipv6);

    Address Remote(ulong id, bool ipv6);
}
