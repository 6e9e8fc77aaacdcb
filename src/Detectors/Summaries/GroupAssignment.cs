using System.Runtime.CompilerServices;
using Anomaly.Core;

namespace Anomaly.Detectors.Summaries;

/// <summary>
/// Divides addresses among the groups. A block is a /24 or a /48, so a host and its neighbours are in one group. A
/// region is a /16 or a /32, and a subregion a /20 or a /40.
/// </summary>
internal static class GroupAssignment
{
    /// <summary>Fixed, because each group samples on its own: another number would give other samples.</summary>
    public const int Groups = 1 << GroupBits;

    public const int Views = 4;

    private const int GroupBits = 6;

    public static Prefix RegionOf(Address address) => new(address, address.IsV4 ? 16 : 32);

    public static Prefix SubregionOf(Address address) => new(address, address.IsV4 ? 20 : 40);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int OfBlock(Address address) => Of(address.High == 0 ? address.Low >> 8 : address.High >> 16);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int OfRegion(Address address) => Of(address.High == 0 ? address.Low >> 16 : address.High >> 32);

    public static int OfPort(ushort port) => Of(port);

    /// <summary>
    /// What a view counts a record by. A port is written as an address, so that all views share code.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Address KeyOf(GroupView view, in Flow flow) => view switch
    {
        GroupView.ToHosts => flow.Destination,
        GroupView.FromHosts => flow.Source,
        GroupView.ToRegions => SubregionOf(flow.Destination).First,
        _ => new Address(High: 0, Low: flow.DestinationPort),
    };

    /// <summary>Fibonacci hashing, which spreads the consecutive blocks of one network evenly.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Of(ulong key) => (int)((key * 0x9E37_79B9_7F4A_7C15) >> (64 - GroupBits));
}
