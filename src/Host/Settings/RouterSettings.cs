using Anomaly.Core;
using Anomaly.Ingest;

namespace Anomaly.Host.Settings;

/// <summary>What the operator knows about the routers that export.</summary>
internal static class RouterSettings
{
    public static readonly Setting<ILookup<Address, uint>> BorderInterfaces = new(
        "border-interfaces", "ADDRESS=INDEX ...,...", "Count only the flows that cross these interfaces of exporters.",
        ParseInterfaces(""), ParseInterfaces)
    { IsList = true };

    public static readonly Setting<IReadOnlyDictionary<Address, RouterDescription>> Routers = new(
        "routers", "FILE", "Names of routers and interfaces, and link capacities: router,interface,name,capacity.",
        new Dictionary<Address, RouterDescription>(), text => RouterFileReader.Read(ValueParser.FilePath(text)));

    /// <summary>Parses exporters with their SNMP interface indexes: "192.0.2.1=3 7,192.0.2.2=12".</summary>
    private static ILookup<Address, uint> ParseInterfaces(string text)
    {
        const StringSplitOptions TrimmedNonEmpty =
            StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;
        var interfaces = new List<(Address Exporter, uint Index)>();
        foreach (var item in text.Split(',', TrimmedNonEmpty))
        {
            if (item.Split('=', TrimmedNonEmpty) is not [var address, var indexes]
                || !Address.TryParse(address, out var exporter))
            {
                throw new FormatException($"'{item}' is not an exporter with SNMP indexes, such as 192.0.2.1=3 7");
            }

            foreach (var index in indexes.Split(' ', TrimmedNonEmpty))
            {
                interfaces.Add((exporter, (uint)ValueParser.WholeNumber(index, 1, uint.MaxValue)));
            }
        }

        return interfaces.ToLookup(each => each.Exporter, each => each.Index);
    }
}
