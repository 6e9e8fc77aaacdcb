using Anomaly.Detectors.Admire;
using Anomaly.Detectors.Dsnsf;
using Anomaly.Detectors.Hosts;
using Anomaly.Detectors.Igte;
using Anomaly.Detectors.Senatus;
using Anomaly.Detectors.Series;
using Anomaly.Detectors.Wavelet;

namespace Anomaly.Detectors;

/// <summary>The registry of detection methods.</summary>
public static class Methods
{
    private static readonly MethodEntry[] All =
    [
        new(IgteDetector.Name, NeedsFlows: true, settings => new IgteDetector(settings.Igte)),
        new(AdmireDetector.Name, NeedsFlows: true, settings => new AdmireDetector(settings.Admire))
        {
            CreateSeries = settings => new EntropySketch(settings.Admire),
        },
        new(SenatusDetector.Name, NeedsFlows: true, settings => new SenatusDetector(settings.Senatus))
        {
            CreateSeries = settings => new SmallFlowCounter(settings.Senatus),
        },
        new(WaveletDetector.Name, NeedsFlows: false, settings => new WaveletDetector(settings)),
        WithSignature(SignatureMethod.Pcads),
        WithSignature(SignatureMethod.Acods),
        new(HostsDetector.Name, NeedsFlows: true, settings => new HostsDetector(settings.Sensitivity)),
    ];

    public static IReadOnlyList<string> Names { get; } = [.. All.Select(method => method.Name)];

    /// <summary>The methods that need nothing but volumes, and so work on a series too.</summary>
    public static IReadOnlyList<string> OfVolumes { get; } =
        [.. All.Where(method => !method.NeedsFlows).Select(method => method.Name)];

    public static IDetector Create(string name, DetectionSettings settings) =>
        Array.Find(All, method => method.Name == name)?.Create(settings)
        ?? throw new ArgumentException($"there is no method '{name}'", nameof(name));

    /// <summary>The series of the enabled methods, by method.</summary>
    internal static Dictionary<string, IMethodSeries> SeriesOf(DetectionSettings settings) => All
        .Where(method => method.CreateSeries is not null && settings.EnabledMethods.Contains(method.Name))
        .ToDictionary(method => method.Name, method => method.CreateSeries!(settings));

    private static MethodEntry WithSignature(SignatureMethod method) =>
        new(method.Name, NeedsFlows: false, settings => new DailySignatureDetector(method, settings));

    private sealed record MethodEntry(string Name, bool NeedsFlows, Func<DetectionSettings, IDetector> Create)
    {
        /// <summary>Null for a method that needs no series of its own.</summary>
        public Func<DetectionSettings, IMethodSeries>? CreateSeries { get; init; }
    }
}
