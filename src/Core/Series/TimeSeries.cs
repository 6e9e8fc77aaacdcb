namespace Anomaly.Core;

/// <summary>A table of measurements without addresses, such as the rates of SNMP counters.</summary>
/// <param name="Times">Milliseconds since 1970, strictly rising. A gap is a missing time, never a zero.</param>
/// <param name="Interval">The typical interval between two rows, in milliseconds.</param>
public sealed record TimeSeries(long[] Times, long Interval, IReadOnlyList<SeriesColumn> Columns);

/// <param name="Name">The name from the input, without control characters. It is still untrusted user input.</param>
/// <param name="Values">One for each time; NaN where the cell was empty.</param>
public sealed record SeriesColumn(string Name, double[] Values);
