using Anomaly.Core;
using Anomaly.Host.Storage.Routes;
using Anomaly.Storage.Series;

namespace Anomaly.Host.Reports;

/// <summary>
/// Collects the closed bins for a report's traffic chart. Above <see cref="MaxPoints"/> points it doubles the step
/// width and merges points, so memory stays bounded.
/// </summary>
internal sealed class TrafficChartBuilder(BinWidth width)
{
    public const int MaxPoints = 3000;

    private List<Step> _steps = [];
    private long _stepWidth = width.Milliseconds;

    /// <param name="bin">Must be later than all bins added before.</param>
    public void Add(BinReport bin)
    {
        var time = DateTimeOffset.FromUnixTimeMilliseconds(bin.Start).UtcDateTime;
        var point = new SeriesPoint(time, bin.Total, bin.Total, bin.Usual, bin.Margin, bin.IsComplete);
        Append(new Step(bin.Start, point, Bins: 1));
        while (_steps.Count > MaxPoints)
        {
            var narrow = _steps;
            (_steps, _stepWidth) = ([], 2 * _stepWidth);
            narrow.ForEach(Append);
        }
    }

    public SeriesView ToView(string partition) =>
        new(partition, _stepWidth / TimeSpan.MillisecondsPerSecond, [.. _steps.Select(step => step.Point)]);

    private void Append(Step step)
    {
        if (_steps is [.., var last] && last.Start / _stepWidth == step.Start / _stepWidth)
        {
            _steps[^1] = last.Join(step);
        }
        else
        {
            _steps.Add(step);
        }
    }

    private sealed record Step(long Start, SeriesPoint Point, int Bins)
    {
        public Step Join(Step later)
        {
            var share = (double)later.Bins / (Bins + later.Bins);
            Rates? Mean(Func<SeriesPoint, Rates?> of) =>
                Combine(of(Point), of(later.Point), (own, other) => own + (share * (other - own)));

            var point = new SeriesPoint(
                Point.Time,
                Mean(each => each.Mean)!,
                Combine(Point.Peak, later.Point.Peak, Math.Max)!,
                Mean(each => each.Usual),
                Mean(each => each.Margin),
                Point.Complete && later.Point.Complete);
            return new Step(Start, point, Bins + later.Bins);
        }

        private static Rates? Combine(Rates? one, Rates? other, Func<double, double, double> combine) =>
            one is null || other is null
                ? one ?? other
                : new Rates(
                    combine(one.Bits, other.Bits),
                    combine(one.Packets, other.Packets),
                    combine(one.Flows, other.Flows));
    }
}
