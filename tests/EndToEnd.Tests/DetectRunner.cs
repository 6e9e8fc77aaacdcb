using System.Text.Json;
using Anomaly.Core;
using Anomaly.Evaluation.Scoring;
using Anomaly.Ingest;
using Anomaly.Simulation;

namespace Anomaly.EndToEnd.Tests;

/// <summary>Runs "detect", and scores its JSON as a script outside the program would.</summary>
internal static class DetectRunner
{
    public static Task<string> JsonAsync(params string[] arguments) =>
        new AnomalyProcess(["detect", "--format", "json", .. arguments]).OutputAsync();

    public static Scorecard Score(string json, string truthPath) =>
        Scorecard.Of(IncidentsIn(json), TruthReader.Read(truthPath, new ReadOptions()));

    public static List<Incident> IncidentsIn(string json) =>
        [.. json.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => Parse(JsonElement.Parse(line)))];

    public static bool IsOneRightlyNamedIncident(this EventScore score) =>
        score is { Incidents.Count: 1, IsRightlyNamed: true };

    private static Incident Parse(JsonElement json) => new()
    {
        Id = json.GetProperty("id").GetString()!,
        State = NameIn<IncidentState>(json.GetProperty("state")),
        Start = json.GetProperty("start").GetDateTimeOffset(),
        End = json.GetProperty("end").GetDateTimeOffset(),
        Detected = json.GetProperty("detected").GetDateTimeOffset(),
        Partition = json.GetProperty("partition").GetString()!,
        Severity = NameIn<Severity>(json.GetProperty("severity")),
        Kind = NameIn<IncidentKind>(json.GetProperty("kind")),
        Source = PrefixIn(json.GetProperty("source")),
        Target = PrefixIn(json.GetProperty("target")),
        Packets = NumberIn(json.GetProperty("packets")),
        Bytes = NumberIn(json.GetProperty("bytes")),
        PeakBps = NumberIn(json.GetProperty("peak_bps")),
        PeakPps = NumberIn(json.GetProperty("peak_pps")),
        Votes = json.GetProperty("votes").Deserialize<Vote[]>(JsonSerializerOptions.Web)!,
        Summary = json.GetProperty("summary").GetString()!,
    };

    private static long? NumberIn(JsonElement value) => value.Deserialize<long?>();

    private static T NameIn<T>(JsonElement value)
        where T : struct, Enum
    {
        Assert.True(WireName.TryParse<T>(value.GetString()!, out var named), $"{value} is no {typeof(T).Name}");
        return named;
    }

    private static Prefix? PrefixIn(JsonElement value)
    {
        if (value.GetString() is not { } text)
        {
            return null;
        }

        Assert.True(Prefix.TryParse(text, out var prefix), $"{text} is no prefix");
        return prefix;
    }
}
