using System.Globalization;
using Anomaly.Core;
using MaxMind.Db;

namespace Anomaly.Ingest;

/// <summary>A MaxMind DB file with AS numbers, such as GeoLite2 ASN or those of DB-IP and IPinfo.</summary>
internal static class MaxMindAsDatabase
{
    /// <summary>All ranges are read at once, because the library's own look-up allocates for every address.</summary>
    public static IEnumerable<AsRange> Read(InputContent content)
    {
        try
        {
            using var database = new Reader(content.Stream);
            return [.. database.FindAll<Dictionary<string, object>>().Take(AsTable.MaxRanges + 1).SelectMany(RangeOf)];
        }
        catch (Exception invalid) when (invalid is not (InputException or OutOfMemoryException))
        {
            // A damaged database makes the library throw exceptions of many kinds.
            throw new InputException(
                $"{content.Name}: neither a valid MaxMind DB nor a table of prefixes or ranges with AS numbers",
                invalid);
        }
    }

    private static IEnumerable<AsRange> RangeOf(Reader.ReaderIteratorNode<Dictionary<string, object>> network)
    {
        var bytes = network.Start.GetAddressBytes();
        var first = Address.FromBytes(bytes);
        var isAliasOfV4 = first.IsV4 && bytes.Length > 4;
        var value = network.Data.GetValueOrDefault("autonomous_system_number") ?? network.Data.GetValueOrDefault("asn");
        if (!isAliasOfV4
            && AsTableTextParser.ParseAsNumber(
                Convert.ToString(value, CultureInfo.InvariantCulture) ?? "") is { } system)
        {
            yield return AsRange.Of(new Prefix(first, network.PrefixLength), system);
        }
    }
}
