using System.Globalization;
using Anomaly.Core;

namespace Anomaly.Storage.Incidents;

/// <summary>Encodes an address as digits that sort in address order in any collation, with IPv4 before IPv6.</summary>
internal static class SortableAddressKey
{
    public static string? FirstOf(Prefix? prefix) => prefix is { } known ? Of(known, known.First) : null;

    public static string? LastOf(Prefix? prefix) => prefix is { } known ? Of(known, known.Last) : null;

    private static string Of(Prefix prefix, Address end) =>
        string.Create(CultureInfo.InvariantCulture, $"{(prefix.First.IsV4 ? 4 : 6)}{end.Bits:D39}");
}
