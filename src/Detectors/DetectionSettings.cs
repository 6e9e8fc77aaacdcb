using Anomaly.Core;
using Anomaly.Detectors.Admire;
using Anomaly.Detectors.Alarms;
using Anomaly.Detectors.Dsnsf;
using Anomaly.Detectors.Igte;
using Anomaly.Detectors.Senatus;
using Anomaly.Detectors.Series;
using Anomaly.Detectors.Summaries;
using Anomaly.Detectors.Wavelet;

namespace Anomaly.Detectors;

/// <summary>Everything that decides which incidents an input yields.</summary>
public sealed record DetectionSettings
{
    public BinWidth Bin { get; init; } = BinWidth.OneMinute;

    /// <summary>The methods that vote, from <see cref="Methods.Names"/>.</summary>
    public IReadOnlyList<string> EnabledMethods { get; init; } = Methods.Names;

    /// <summary>The operator's own prefixes.</summary>
    public IReadOnlyList<Prefix> Networks { get; init; } = [];

    public Sensitivity Sensitivity { get; init; }

    public IReadOnlyList<IgnoredTraffic> Ignored { get; init; } = [];

    /// <summary>
    /// Above these rates a flood raises an alarm at once, and traffic is no longer classified as a harmless transfer.
    /// </summary>
    public IReadOnlyList<RateLimit> Limits { get; init; } = RateLimit.Defaults;

    /// <summary>
    /// How long an event in flow input may pause and still be the same incident. Long enough to bridge the gaps of a
    /// pulse-wave attack.
    /// </summary>
    public TimeSpan LongestPause { get; init; } = TimeSpan.FromMinutes(12);

    /// <summary>The time zone that decides when a day begins.</summary>
    public TimeZoneInfo TimeZone { get; init; } = TimeZoneInfo.Utc;

    /// <summary>The column names of a time-series input; null when the input is flows.</summary>
    public IReadOnlyList<string>? SeriesColumns { get; private init; }

    /// <summary>The names of the series that the volume methods analyze.</summary>
    public IReadOnlyList<string> Measures => SeriesColumns ?? LinkMeasures.Names;

    public IgteOptions Igte { get; init; } = new();

    public AdmireOptions Admire { get; init; } = new();

    public SenatusOptions Senatus { get; init; } = new();

    public WaveletOptions Wavelet { get; init; } = new();

    public DsnsfOptions Dsnsf { get; init; } = new();

    /// <summary>
    /// How many bins the models are first trained on: 30 minutes, but at least 12 and at most 60 bins.
    /// </summary>
    public int WarmUpBins => Math.Clamp(Bin.BinsIn(TimeSpan.FromMinutes(30)), 12, 60);

    internal DetectionScope Scope { get; init; }

    /// <summary>Names a flow's partition, to label the incidents of <see cref="DetectionScope.Hosts"/>.</summary>
    internal Func<Flow, string>? PartitionOf { get; init; }

    /// <summary>The host or prefix whose measurements and decisions are to be explained.</summary>
    internal Prefix? ExplainedPrefix { get; init; }

    /// <summary>
    /// False for a run that evaluates only closed bins, and so can skip the work for fast flood detection.
    /// </summary>
    internal bool UsesFastPath { get; init; } = true;

    /// <summary>
    /// The settings for a time series: its interval is the bin width, and only methods that need no flows stay enabled.
    /// </summary>
    public DetectionSettings For(TimeSeries series) => this with
    {
        Bin = new BinWidth(Math.Max(1, series.Interval)),
        SeriesColumns = [.. series.Columns.Select(column => column.Name)],
        EnabledMethods = [.. EnabledMethods.Intersect(Methods.OfVolumes)],
    };
}
