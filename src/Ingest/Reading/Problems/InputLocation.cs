namespace Anomaly.Ingest;

/// <summary>The file and the line or packet number, kept for a problem that is found only later.</summary>
internal readonly record struct InputLocation(string Prefix, long Position)
{
    public override string ToString() => $"{Prefix}{Position}";
}
