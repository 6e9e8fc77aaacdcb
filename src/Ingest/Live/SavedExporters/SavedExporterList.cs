using System.Text.Json;

namespace Anomaly.Ingest.Live;

/// <summary>The exporters that have sent flow records, as they are stored: versioned JSON.</summary>
internal sealed record SavedExporterList(int Version, IReadOnlyList<SavedExporter> Exporters)
{
    private const int CurrentVersion = 1;

    public static SavedExporterList Of(IReadOnlyList<SavedExporter> exporters) => new(CurrentVersion, exporters);

    /// <exception cref="InvalidDataException">It is damaged, or of another version.</exception>
    public static SavedExporterList Parse(byte[] bytes)
    {
        var list = VersionedJson.Parse<SavedExporterList>(bytes, CurrentVersion);
        return list?.Exporters.All(exporter => exporter?.IsValid() == true) == true
            ? list
            : throw new InvalidDataException("they hold an impossible address");
    }

    public byte[] ToBytes() => JsonSerializer.SerializeToUtf8Bytes(this, VersionedJson.Options);
}
