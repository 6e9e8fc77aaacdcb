namespace Anomaly.Ingest;

/// <summary>The position of a value in a record. The default is an absent field, which reads as zero.</summary>
/// <param name="End">The offset just past the value.</param>
/// <param name="Mask">Which bits of the eight bytes before <paramref name="End"/> belong to it.</param>
internal readonly record struct RecordField(int End, ulong Mask)
{
    public bool Exists => Mask != 0;
}
