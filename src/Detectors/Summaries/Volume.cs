using Anomaly.Detectors.Statistics;
using MathNet.Numerics.Statistics;

namespace Anomaly.Detectors.Summaries;

/// <summary>An amount of traffic in flows, packets and bytes. The amount in one bin is called a level.</summary>
public readonly record struct Volume(double Flows, double Packets, double Bytes)
{
    public static Volume operator +(Volume left, Volume right) =>
        new(left.Flows + right.Flows, left.Packets + right.Packets, left.Bytes + right.Bytes);

    public static Volume operator *(Volume volume, double factor) =>
        new(volume.Flows * factor, volume.Packets * factor, volume.Bytes * factor);

    /// <summary>How far each measure lies above another volume's; zero where it does not.</summary>
    public Volume Above(Volume other) => new(
        Math.Max(0, Flows - other.Flows),
        Math.Max(0, Packets - other.Packets),
        Math.Max(0, Bytes - other.Bytes));

    internal static Volume MedianOf(IReadOnlyCollection<Volume> volumes) => QuantileOf(volumes, 0.5);

    /// <summary>
    /// Standard deviations, estimated from the differences between consecutive bins. An attack then affects only two
    /// differences, at its start and its end.
    /// </summary>
    internal static Volume SigmaOf(IReadOnlyCollection<Volume> series)
    {
        double Of(Func<Volume, double> measure)
        {
            var steps = series.Zip(series.Skip(1), (one, next) => measure(next) - measure(one));
            return RobustStats.Of([.. steps]).Sigma / Math.Sqrt(2);
        }

        return new Volume(Of(volume => volume.Flows), Of(volume => volume.Packets), Of(volume => volume.Bytes));
    }

    internal static Volume QuantileOf(IReadOnlyCollection<Volume> volumes, double quantile)
    {
        double Of(Func<Volume, double> measure) =>
            ArrayStatistics.QuantileInplace([.. volumes.Select(measure)], quantile);

        return new Volume(Of(volume => volume.Flows), Of(volume => volume.Packets), Of(volume => volume.Bytes));
    }
}
