using System.Globalization;
using Anomaly.Core;
using Anomaly.Detectors.Series;
using Anomaly.Detectors.Snapshots;
using Anomaly.Detectors.Voting;

namespace Anomaly.Detectors.Dsnsf;

/// <summary>
/// Keeps a <see cref="DailySignature"/> for each measure of the link or the series, and for the largest prefixes.
/// </summary>
internal sealed class DailySignatureDetector(SignatureMethod method, DetectionSettings settings) : IDetector
{
    /// <summary>Few, because each signature is computed anew every day from weeks of history.</summary>
    private const int MaxPrefixes = 8;

    private readonly PrefixModels<DailySignature> _prefixes =
        new(MaxPrefixes, () => new DailySignature(method, settings.Dsnsf, settings.Bin, settings.TimeZone));

    private readonly DailySignature[] _signatures =
    [
        .. settings.Measures.Select(_ => new DailySignature(method, settings.Dsnsf, settings.Bin, settings.TimeZone)),
    ];

    private readonly Dictionary<int, (DayFit Day, Fact[] Facts)> _lastDays = [];

    /// <summary>Does nothing: a signature needs whole days, which are collected while bins are evaluated.</summary>
    public void Train(IReadOnlyList<BinSketch> warmUp)
    {
    }

    public IReadOnlyList<Suspect> Judge(BinSketch bin) => [.. EvaluateLink(bin), .. bin.IsComplete ? DropsIn(bin) : []];

    private IEnumerable<Suspect> DropsIn(BinSketch bin)
    {
        foreach (var (level, signature) in _prefixes.Next(bin))
        {
            if (signature.Next(bin.Start, level.Hosts) is { Error: var error } && error > settings.Dsnsf.Phi
                && level.Hosts < level.UsualHosts)
            {
                var vote = new Vote(method.Name, error, settings.Dsnsf.Phi)
                {
                    Evidence = [new Fact("measure", "active hosts")],
                };
                yield return Suspect.Drop(level.Prefix, vote);
            }
        }
    }

    private List<Suspect> EvaluateLink(BinSketch bin)
    {
        var (worstMeasure, worstError) = (-1, settings.Dsnsf.Phi);
        for (var measure = 0; measure < _signatures.Length && bin.IsComplete; measure++)
        {
            if (double.IsFinite(bin.Levels[measure])
                && _signatures[measure].Next(bin.Start, bin.Levels[measure]) is { Error: var error }
                && error > worstError)
            {
                (worstMeasure, worstError) = (measure, error);
            }
        }

        if (worstMeasure < 0)
        {
            return [];
        }

        Fact[] evidence =
        [
            new Fact("measure", settings.Measures[worstMeasure]),
            .. FitOfLastDay(worstMeasure),
            .. TopTalkerEvidence.Of(bin, tally => LinkMeasures.AmountOf(tally.Volume, worstMeasure)),
        ];
        return TopDestinations.Of(bin, new Vote(method.Name, worstError, settings.Dsnsf.Phi) { Evidence = evidence });
    }

    public MethodView Show() => _signatures.Select(PlotOf).OfType<Plot>().ToArray() is [_, ..] plots
        ? MethodView.Of(method.Name, plots)
        : MethodView.Waiting(method.Name, "a complete earlier day of the same type as today (workday or weekend)");

    public void Persist(IArchive archive)
    {
        archive.KeepEach("measure", _signatures);
        _prefixes.Persist(archive.Part("prefixes"));
    }

    private Plot? PlotOf(DailySignature signature, int measure)
    {
        if (signature.Today is not { } today)
        {
            return null;
        }

        Curve[] curves =
        [
            Curve.Of("today", CurveRole.Observed, today.Traffic),
            Curve.Of("signature", CurveRole.Expected, today.Signature),
        ];
        var name = settings.Measures[measure];
        return new Plot(PlotKind.Day, $"Today's {name}, in the time zone {settings.TimeZone.Id}", curves)
        {
            X = [.. today.Signature.Select((_, slot) => (double)TimeSpan.HoursPerDay * slot / today.Signature.Length)],
            Unit = LinkMeasures.UnitOf(name),
        };
    }

    /// <summary>
    /// How well yesterday's signature fitted, which shows how reliable the signatures of this series are.
    /// </summary>
    private Fact[] FitOfLastDay(int measure)
    {
        if (_signatures[measure].LastDay is not { } day)
        {
            return [];
        }

        if (!ReferenceEquals(_lastDays.GetValueOrDefault(measure).Day, day))
        {
            _lastDays[measure] = (day,
            [
                new("last_day_nmse", day.Nmse.ToString("0.###", CultureInfo.InvariantCulture)),
                new("last_day_correlation", day.Correlation.ToString("0.##", CultureInfo.InvariantCulture)),
            ]);
        }

        return _lastDays[measure].Facts;
    }
}
