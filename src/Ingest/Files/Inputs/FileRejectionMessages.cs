namespace Anomaly.Ingest;

/// <summary>The messages that say why a whole file is rejected, for reasons that apply to any format.</summary>
internal static class FileRejectionMessages
{
    public const string Empty = "it is empty";
    public const string SeriesAmongFlows = "it is a series, and the folder holds flows";
    public const string LinkToFolder = "a link to a folder is followed only when it is named";

    public static string UnknownFormat(IEnumerable<IInputFormat> formats) =>
        $"not a known format ({string.Join("; ", formats.Select(format => format.Name).Where(name => name != ""))})";
}
