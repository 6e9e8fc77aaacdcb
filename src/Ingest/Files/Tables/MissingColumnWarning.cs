using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>Names the unrecognised columns that may hold a value which the flows lack.</summary>
internal static class MissingColumnWarning
{
    private static readonly (ColumnRole Role, string Description)[] Needed =
    [
        (ColumnRole.Protocol, "the protocol (protocol)"),
        (ColumnRole.SourcePort, "the source port (src_port)"),
        (ColumnRole.DestinationPort, "the destination port (dst_port)"),
        (ColumnRole.Packets, "the packets (packets)"),
        (ColumnRole.Bytes, "the bytes (bytes)"),
    ];

    /// <summary>Many tables lack these, so a warning needs an unread column with the word in its name.</summary>
    private static readonly (ColumnRole Role, string Description, string Word)[] Optional =
    [
        (ColumnRole.TcpFlags, "the TCP flags (tcp_flags)", "flag"),
        (ColumnRole.Sampling, "the sampling rate (sampling)", "sampl"),
    ];

    /// <summary>Null if nothing is missing, or if no other column could hold it.</summary>
    public static string? For(TableLayoutCandidate table, FlowCsvColumns columns)
    {
        var roles = ColumnNames.RolesIn(table.Header);
        var read = roles.SelectMany(role => role).Select(column => column.Name).Concat(columns.UnreadCounts()).ToList();
        var unread = table.Header.Index()
            .Where(column => !read.Contains(column.Item))
            .Select(column => (Name: column.Item, Values: table.ValuesOf(column.Index)));
        var absent = Enum.GetValues<ColumnRole>().Where(role => !roles.Contains(role)).ToHashSet();
        if (columns.Sources.SelectMany(column => table.ValuesOf(column.Index)).Any(HasPort))
        {
            absent.ExceptWith([ColumnRole.SourcePort, ColumnRole.DestinationPort]);
        }

        return For("column", absent, unread);
    }

    /// <param name="kind">"column" or "key".</param>
    /// <param name="unread">The columns that have no role, with their first values.</param>
    public static string? For(
        string kind, HashSet<ColumnRole> absent, IEnumerable<(string Name, List<string> Values)> unread)
    {
        var others = unread.Where(column => !SeriesLayout.IsRowNumber(column.Name)).ToList();
        var missing = new List<string>();
        var suspects = new List<string>();
        foreach (var (role, description) in Needed.Where(needed => absent.Contains(needed.Role)))
        {
            Add(description, others.FindAll(column => MayHold(role, column.Name, column.Values)));
        }

        foreach (var (_, description, word) in Optional.Where(optional => absent.Contains(optional.Role)))
        {
            Add(description, others.FindAll(column => HasWord(column.Name, word)));
        }

        return missing.Count == 0
            ? null
            : $"no {kind} was recognised as {string.Join(" or ", missing)}; "
                + $"not read: {ColumnNames.List([.. suspects.Distinct()])}";

        void Add(string description, List<(string Name, List<string> Values)> candidates)
        {
            if (candidates.Count > 0)
            {
                missing.Add(description);
                suspects.AddRange(candidates.Select(column => column.Name));
            }
        }
    }

    private static bool MayHold(ColumnRole role, string name, List<string> values) => role switch
    {
        ColumnRole.Protocol => HasWord(name, "prot") || Mostly(values, value => IpProtocol.TryParse(value, out _)),
        ColumnRole.SourcePort or ColumnRole.DestinationPort => HasWord(name, "port") || Mostly(values, IsPort),
        _ => Mostly(values, value => LocalizedNumberParser.IsNumber(value.AsSpan().TrimEnd("kKMGTiB "))),
    };

    private static bool HasWord(string name, string word) => name.Contains(word, StringComparison.OrdinalIgnoreCase);

    private static bool Mostly(List<string> values, Func<string, bool> fits) => values.Count(fits) * 2 > values.Count;

    private static bool IsPort(string value) =>
        DecimalParser.TryParseWhole(value, out var port) && port <= ushort.MaxValue;

    private static bool HasPort(string endpoint) => endpoint.Contains(':') && !Address.TryParse(endpoint, out _);
}
