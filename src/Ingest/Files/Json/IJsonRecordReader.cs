namespace Anomaly.Ingest;

/// <summary>Divides a text into JSON objects, and updates the line number in the problem log.</summary>
internal interface IJsonRecordReader : IDisposable
{
    /// <summary>The next piece that should be one object. It is not yet validated.</summary>
    bool TryRead(out ReadOnlySpan<byte> utf8);
}
