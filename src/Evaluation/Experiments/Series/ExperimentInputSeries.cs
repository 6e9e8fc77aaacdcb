using Anomaly.Core;
using Anomaly.Ingest;
using Anomaly.Simulation;

namespace Anomaly.Evaluation.Experiments.Series;

/// <summary>The series that an experiment on volumes runs on.</summary>
internal static class ExperimentInputSeries
{
    private const int RecordsPerMinute = 300;

    /// <summary>The user's series, or the volumes of the user's flows or of a simulated link.</summary>
    public static (TimeSeries Series, string Description) Of(
        ExperimentContext context, TimeSpan simulated, BinWidth width)
    {
        var volumes = new VolumeCounter(width);
        if (context.Inputs is null)
        {
            var options = context.LinkOf(context.Seed, simulated, RecordsPerMinute);
            foreach (var flow in new SimulatedLink(options, []).Flows())
            {
                context.Cancellation.ThrowIfCancellationRequested();
                volumes.Add(flow);
            }

            var origin = FormattableString.Invariant($"{simulated.TotalDays} days of a {context.LinkName}");
            return (volumes.ToSeries(), origin);
        }

        var report = context.Inputs.Read(volumes, context.Reading, context.Cancellation);
        var series = report.Series ?? volumes.ToSeries();
        if (series.Times.Length == 0)
        {
            throw new InputException("the input holds neither flows nor a series");
        }

        var days = TimeSpan.FromMilliseconds(series.Times[^1] - series.Times[0]).TotalDays;
        return (series, FormattableString.Invariant($"{days:0} days of the input"));
    }

    /// <summary>The rows that have a value.</summary>
    public static (long[] Times, double[] Values) Measured(TimeSeries series, SeriesColumn column)
    {
        var rows = series.Times.Zip(column.Values).Where(row => double.IsFinite(row.Second)).ToArray();
        return (Array.ConvertAll(rows, row => row.First), Array.ConvertAll(rows, row => row.Second));
    }
}
