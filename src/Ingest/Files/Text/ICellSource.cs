namespace Anomaly.Ingest;

/// <summary>The values of a record that is not a row of separated cells, by their column's index.</summary>
internal interface ICellSource
{
    /// <summary>Empty when the record has no such value.</summary>
    ReadOnlySpan<char> this[int index] { get; }
}
