namespace Anomaly.Ingest;

/// <summary>The messages that say why a whole file is rejected, for reasons that apply to any format.</summary>
internal static class FileRejectionMessages
{
    public const string Empty = "it is empty";
    public const string SeriesAmongFlows = "it is a series, and the folder holds flows";
    public const string LinkToFolder = "a link to a folder is followed only when it is named";

    public static string UnknownFormat(IEnumerable<IInputFormat> formats) =>
        $"not a known format ({string.Join("; ", formats.Select(format => format.Name).Where(name => name != ""))})";

    public static string UnknownJson(IReadOnlyCollection<string> keys) => keys.Count == 0
        ? "it is JSON of an unknown layout, or holds no records; each flow must be an object"
        : $"it is JSON of an unknown layout, with the keys {ColumnNames.List(keys)}; "
            + "each flow must be an object of a known tool, or have the keys start, src_ip and dst_ip";
}
