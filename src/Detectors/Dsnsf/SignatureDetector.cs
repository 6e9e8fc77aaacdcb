using System.Globalization;
using Anomaly.Core;
using Anomaly.Detectors.Series;
using Anomaly.Detectors.Snapshots;
using Anomaly.Detectors.Voting;

namespace Anomaly.Detectors.Dsnsf;

/// <summary>Keeps a <see cref="DailySignature"/> for each measure of the link or the series.</summary>
internal sealed class SignatureDetector(SignatureMethod method, DetectionSettings settings) : IDetector
{
    private readonly DailySignature[] _signatures =
    [
        .. settings.Measures.Select(_ => new DailySignature(method, settings.Dsnsf, settings.Bin, settings.TimeZone)),
    ];

    private readonly Dictionary<int, (DayFit Day, Fact[] Facts)> _lastDays = [];

    /// <summary>A signature takes whole days, which the bins give as they are judged.</summary>
    public void Train(IReadOnlyList<BinSketch> warmUp)
    {
    }

    public IReadOnlyList<Suspect> Judge(BinSketch bin)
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
            .. TopTalkers.Of(bin, tally => LinkMeasures.AmountOf(tally.Volume, worstMeasure)),
        ];
        return Culprits.Of(bin, new Vote(method.Name, worstError, settings.Dsnsf.Phi) { Evidence = evidence });
    }

    public MethodView Show() => _signatures.Select(PlotOf).OfType<Plot>().ToArray() is [_, ..] plots
        ? MethodView.Of(method.Name, plots)
        : MethodView.Waiting(method.Name, "a whole earlier day of today's type: a workday, or a day of the weekend");

    public void Persist(IArchive archive) => archive.KeepEach("measure", _signatures);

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
        return new Plot(PlotKind.Day, $"Today's {name}, by the clock of {settings.TimeZone.Id}", curves)
        {
            X = [.. today.Signature.Select((_, slot) => (double)TimeSpan.HoursPerDay * slot / today.Signature.Length)],
            Unit = LinkMeasures.UnitOf(name),
        };
    }

    /// <summary>Tells how far the signatures of this series can be trusted.</summary>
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
