using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>Counts all that is skipped, and describes the first few cases of each kind with their location.</summary>
internal sealed class InputProblemLog
{
    public const int WarningsPerKind = 5;

    private static readonly string[] ReasonNames = [.. WireName.AllOf<SkipReason>()];

    private readonly long[] _skipped = new long[Enum.GetValues<SkipReason>().Length];
    private readonly long[] _fileProblems = new long[Enum.GetValues<FileProblem>().Length];
    private readonly List<string> _warnings = [];
    private string _locationPrefix = "";

    /// <summary>The number of the line or packet being read, from 1.</summary>
    public long Position { get; set; }

    /// <summary>Called for every problem, without a limit, with the name of its kind and its description.</summary>
    public Action<string, string>? Listener { get; init; }

    public InputLocation Location => new(_locationPrefix, Position);

    public void BeginBlocks(string source) => _locationPrefix = $"{source}: block ";

    public void BeginLines(string source) => _locationPrefix = $"{source}:";

    public void BeginPackets(string source) => _locationPrefix = $"{source}: packet ";

    public void BeginMessages(string source) => _locationPrefix = $"{source}: message ";

    public void BeginDatagrams() => _locationPrefix = "datagram ";

    public void Skip(SkipReason reason, string problem) => SkipAt(Location, reason, problem);

    public void SkipAt(InputLocation location, SkipReason reason, string problem)
    {
        Listener?.Invoke(ReasonNames[(int)reason], problem);
        if (++_skipped[(int)reason] <= WarningsPerKind)
        {
            _warnings.Add(PrintableText.Line($"{location}: {problem}"));
        }
    }

    /// <summary>
    /// Counts input that is valid but holds no flow, such as an event of another kind, without a warning.
    /// </summary>
    public void SkipSilently(SkipReason reason) => _skipped[(int)reason]++;

    public void Warn(FileProblem kind, string warning)
    {
        Listener?.Invoke(WireName.Of(kind), warning);
        if (++_fileProblems[(int)kind] <= WarningsPerKind)
        {
            _warnings.Add(PrintableText.Line(warning));
        }
    }

    public SortedDictionary<string, long> SkippedByReason()
    {
        var counts = Enum.GetValues<SkipReason>()
            .Where(reason => _skipped[(int)reason] > 0)
            .ToDictionary(WireName.Of, reason => _skipped[(int)reason]);
        return new SortedDictionary<string, long>(counts, StringComparer.Ordinal);
    }

    public List<string> Warnings()
    {
        var warnings = new List<string>(_warnings);
        AddTotal(FileProblem.PassedOver, "files in all were skipped");
        AddTotal(FileProblem.Damaged, "files in all were truncated or damaged");
        AddTotal(FileProblem.LostExports, "exporters in all have gaps in their sequence numbers");
        AddTotal(FileProblem.LateSamplingRate, "sampling rates in all were announced late");
        return warnings;

        // Files have no count in the report, so without this line the later ones would go unmentioned.
        void AddTotal(FileProblem kind, string description)
        {
            if (_fileProblems[(int)kind] > WarningsPerKind)
            {
                warnings.Add($"{_fileProblems[(int)kind]} {description}");
            }
        }
    }
}
