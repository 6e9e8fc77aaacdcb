using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>
/// Warnings about a lasting habit of one exporter. A file gets each once. A collector repeats it, so that the status
/// shows it for as long as it holds.
/// </summary>
internal sealed class ExporterWarnings(InputProblemLog problems)
{
    private const int MaxRemembered = 16_384;
    private const long RepeatAfter = 10_000;

    private readonly Dictionary<(FileProblem Kind, Address Exporter), long> _lastWarned = [];

    /// <summary>The collector's time, in milliseconds. It stays zero for files.</summary>
    public long Now { get; set; }

    /// <summary>Gets the warnings in place of the log, with the name of their kind.</summary>
    public Action<string, Address, string>? Listener { get; init; }

    /// <summary>Ask this first, so that no text is built for every record.</summary>
    public bool IsDue(FileProblem kind, Address exporter) =>
        !_lastWarned.TryGetValue((kind, exporter), out var last) || Math.Abs(Now - last) >= RepeatAfter;

    /// <param name="predicate">What the exporter does, and the remedy: "sends …; set …".</param>
    public void Warn(FileProblem kind, Address exporter, string predicate)
    {
        if (_lastWarned.Count == MaxRemembered)
        {
            _lastWarned.Clear();
        }

        _lastWarned[(kind, exporter)] = Now;
        var text = $"{(exporter.IsUnspecified ? "the input" : $"exporter {exporter}")} {predicate}";
        if (Listener is null)
        {
            problems.Warn(kind, text);
        }
        else
        {
            Listener(WireName.Of(kind), exporter, text);
        }
    }
}
