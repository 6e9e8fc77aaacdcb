using Anomaly.Core;
using Anomaly.Detectors.Snapshots;
using Anomaly.Detectors.Statistics;

namespace Anomaly.Detectors.Dsnsf;

/// <summary>The comparison of the latest points with the signature.</summary>
/// <param name="Error">The difference as a share of the expected level. It is compared with Φ.</param>
public readonly record struct SignatureScore(AdaptiveDtw Difference, double Error);

/// <summary>
/// Fernandes, Carvalho, Rodrigues and Proença, "Network anomaly detection using IP flows with Principal Component
/// Analysis and Ant Colony Optimization", on one series: each day is compared with a signature made of earlier days.
/// </summary>
/// <remarks>
/// When a day begins, its signature (the expected value for each time slot) is built from earlier days by PCADS or
/// ACODS. Each new point and the few before it are compared with the signature by adaptive dynamic time warping. The
/// result is an error relative to the expected level.
/// </remarks>
public sealed class DailySignature(SignatureMethod method, DsnsfOptions options, BinWidth width, TimeZoneInfo zone)
    : IPersistent
{
    /// <summary>
    /// The minimum expected level, as a share of the day's mean. At night a signature may be near zero, and any traffic
    /// would give a huge relative error.
    /// </summary>
    private const double MinLevelShare = 0.1;

    private readonly long _slotWidth = Math.Max(width.Milliseconds, TimeSpan.MillisecondsPerMinute);
    private readonly ReferenceDaySelector _history = new(options);
    private readonly SlidingWindow<double> _expected = new(options.ComparedPoints);
    private readonly SlidingWindow<double> _actual = new(options.ComparedPoints);
    private DateOnly _day;
    private double[] _sums = [];
    private int[] _counts = [];
    private double[]? _signature;
    private double _leastLevel;

    /// <summary>The current day's traffic and signature; null when it has no signature.</summary>
    public DayFit? Today => _signature is null ? null : new DayFit(_day, _signature, TrafficOfDay());

    /// <summary>The previous day's traffic and signature.</summary>
    public DayFit? LastDay { get; private set; }

    /// <summary>
    /// Adds and scores the next point. Null (no vote) while there is no earlier day to build a signature from.
    /// </summary>
    public SignatureScore? Next(long time, double value)
    {
        var local = LocalTime.Of(time, zone);
        if (local.Day > _day)
        {
            BeginDay(local.Day);
        }

        // When the clock goes back, two bins share a slot.
        var slot = (int)((long)local.TimeOfDay.TotalMilliseconds / _slotWidth);
        _sums[slot] += value;
        _counts[slot]++;
        if (_signature is null)
        {
            return null;
        }

        _expected.Add(_signature[slot]);
        _actual.Add(value);
        var difference = AdaptiveDtw.Between([.. _expected], [.. _actual]);
        return new SignatureScore(difference, difference.RelativeTo(Math.Max(_expected.Average(), _leastLevel)));
    }

    public void Persist(IArchive archive)
    {
        _history.Persist(archive);
        archive.KeepAll("expected", _expected);
        archive.KeepAll("actual", _actual);
        (_day, _sums, _counts) = archive.Keep("today", (_day, _sums, _counts));
        (_signature, _leastLevel) = archive.Keep("signature", (_signature, _leastLevel));
        LastDay = archive.Keep("last day", LastDay);
    }

    private void BeginDay(DateOnly day)
    {
        if (_sums.Length > 0)
        {
            LastDay = Today;
            _history.Add(_day, TrafficOfDay());
        }

        var slots = (int)Math.Ceiling((double)TimeSpan.MillisecondsPerDay / _slotWidth);
        (_day, _sums, _counts) = (day, new double[slots], new int[slots]);
        _signature = _history.BasisFor(day) is { Length: > 0 } basis ? method.Make(basis, options) : null;
        _leastLevel = MinLevelShare * (_signature?.Average(Math.Abs) ?? 0);
        if (_leastLevel == 0)
        {
            _signature = null;
        }
    }

    private double[] TrafficOfDay() => [.. _sums.Zip(_counts, (sum, count) => count > 0 ? sum / count : double.NaN)];
}
