using System.Globalization;
using System.Text.RegularExpressions;
using Anomaly.Core;
using Anomaly.Ingest;

namespace Anomaly.Host.Settings;

/// <summary>Reads the table of --routers. A row without an interface names the router itself.</summary>
internal static partial class RouterFileReader
{
    public static Dictionary<Address, RouterDescription> Read(string path)
    {
        try
        {
            var seen = new HashSet<(Address, uint)>();
            return SavedTable.Read(path, ["router", "name"], new ReadOptions(), row => EntryOf(row, seen))
                .GroupBy(entry => entry.Router, entry => entry.Interface)
                .ToDictionary(router => router.Key, DescriptionOf);
        }
        catch (InputException fault)
        {
            throw ReferencedFileReader.Fault(fault.Message);
        }
    }

    private static RouterDescription DescriptionOf(IEnumerable<InterfaceStatus> rows) =>
        new(rows.FirstOrDefault(row => row.Index == 0)?.Name, [.. rows.Where(row => row.Index != 0)]);

    private static (Address Router, InterfaceStatus Interface) EntryOf(SavedRow row, HashSet<(Address, uint)> seen)
    {
        if (!Address.TryParse(row.Text("router"), out var router))
        {
            throw row.Refusal("router", "an IP address");
        }

        var index = 0u;
        if (row.Find("interface") is { Length: > 0 } text
            && !(uint.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out index) && index > 0))
        {
            throw row.Refusal("interface", "an SNMP index, such as 7");
        }

        if (!seen.Add((router, index)))
        {
            throw row.Error($"{(index == 0 ? "" : $"interface {index} of ")}router {router} is listed twice");
        }

        var capacity = CapacityOf(row);
        if (index == 0 && capacity is not null)
        {
            throw row.Error("a capacity needs an interface");
        }

        var name = row.Find("name") is { Length: > 0 } given ? PrintableText.Line(given) : null;
        return (router, new InterfaceStatus(index) { Name = name, CapacityBps = capacity });
    }

    private static long? CapacityOf(SavedRow row)
    {
        if (row.Find("capacity") is not { Length: > 0 } text)
        {
            return null;
        }

        var match = CapacityPattern().Match(text);
        var number = match.Success ? double.Parse(match.Groups["number"].Value, CultureInfo.InvariantCulture) : 0;
        var thousands = " KMGT".IndexOf(match.Groups["scale"].Value.ToUpperInvariant(), StringComparison.Ordinal);
        var bitsPerSecond = number * Math.Pow(1000, thousands);
        return bitsPerSecond is >= 1000 and < 1e15
            ? (long)Math.Round(bitsPerSecond)
            : throw row.Refusal("capacity", "a rate with its unit, such as 100G or 2.5Gbit/s");
    }

    [GeneratedRegex(
        @"^(?<number>[0-9]+(\.[0-9]+)?)\s*(?<scale>[kmgt]?)(bit/s|bps|bit|b/s)?$",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex CapacityPattern();
}
