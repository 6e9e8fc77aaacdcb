using System.Text.RegularExpressions;

namespace Anomaly.Ingest;

/// <summary>The columns of the aligned text that nfdump prints for a terminal.</summary>
internal sealed partial class NfdumpTextLayout
{
    private const string WithPort = ":Port";
    private const string Leading = "Date first seen  Duration  Proto  Src IP Addr:Port  Dst IP Addr:Port  ";

    /// <summary>The formats line, long and extended, for output that has no header (<c>-q</c>).</summary>
    private static readonly NfdumpTextLayout[] OneWay =
    [
        new(Leading + "Packets  Bytes  Flows"),
        new(Leading + "Flags  Tos  Packets  Bytes  Flows"),
        new(Leading + "Flags  Tos  Packets  Bytes  pps  bps  Bpp  Flows"),
    ];

    /// <summary>The formats biline and bilong.</summary>
    private static readonly NfdumpTextLayout[] TwoWay =
    [
        new(Leading + "Out Pkt  In Pkt  Out Byte  In Byte  Flows"),
        new(Leading + "Flags  Tos  Out Pkt  In Pkt  Out Byte  In Byte  Flows"),
    ];

    private NfdumpTextLayout(string header)
    {
        var titles = TitlesIn(header.Replace("(..)", "", StringComparison.Ordinal));
        HasPort = Array.ConvertAll(titles, title => title.EndsWith(WithPort, StringComparison.Ordinal));
        Columns = new NfdumpColumns([.. titles.SelectMany(ColumnsUnder)]);
    }

    /// <summary>For each title, whether its values are an address and a port, which become two columns.</summary>
    public bool[] HasPort { get; }

    public NfdumpColumns Columns { get; }

    public static string[] TitlesIn(string header) => [.. Title().Matches(header).Select(title => title.Value)];

    /// <summary>Null unless the line is a header with a time and both addresses.</summary>
    public static NfdumpTextLayout? OfHeader(ReadOnlySpan<char> line)
    {
        var isHeader = line.Contains("Src IP Addr", StringComparison.Ordinal);
        var layout = isHeader ? new NfdumpTextLayout(line.ToString()) : null;
        return layout?.Columns is { Time.Exists: true, Source.Exists: true, Destination.Exists: true } ? layout : null;
    }

    /// <summary>The predefined formats of which the line may be a record.</summary>
    public static NfdumpTextLayout[] ImpliedBy(string line) => RecordStart().Match(line) switch
    {
        { Success: false } => [],
        var match => match.Value.EndsWith("<->", StringComparison.Ordinal) ? TwoWay : OneWay,
    };

    /// <summary>Whether the line is one of those that nfdump prints around its records.</summary>
    public static bool IsSummary(ReadOnlySpan<char> line) => Summary().IsMatch(line);

    // "Src IP Addr:Port" stands for "Src IP Addr" and "Src Pt".
    private static string[] ColumnsUnder(string title) => title.EndsWith(WithPort, StringComparison.Ordinal)
        ? [title[..^WithPort.Length], $"{title.Split(' ')[0]} Pt"]
        : [title];

    [GeneratedRegex(@"Date \w+ \w+|\w+ seen raw|Event time|(X-)?(Src|Dst) (IP Addr(:Port)?|\w+)|X-late \w+ IP"
        + @"|(In|Out) (Pkt|Byte)|(Next|Prev) AS|Exp ID|(BGP )?\S+ IP\b|\S+")]
    private static partial Regex Title();

    [GeneratedRegex(@"^\s*\d{4}-\d\d-\d\d [\d:.]+\s+(\d+d )?[\d:.]+\s+\S+\s+\S+\s+<?->")]
    private static partial Regex RecordStart();

    [GeneratedRegex(@"^\W*(Summary:|Time window:|Total (flows|records) processed:|Sys:|No match(ing|ed) flows"
        + @"|Aggregated flows|Top \d+ flows)")]
    private static partial Regex Summary();
}
