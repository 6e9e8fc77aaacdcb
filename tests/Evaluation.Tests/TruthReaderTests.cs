using System.Text;
using Anomaly.Core;
using Anomaly.Evaluation.Scoring;
using Anomaly.Ingest;
using Anomaly.Simulation;

namespace Anomaly.Evaluation.Tests;

public sealed class TruthReaderTests : IDisposable
{
    private const string Header = "start,end,kind,source,target,note\n";
    private const string Times = "2026-03-22T10:05:00Z,2026-03-22T10:13:00Z";

    private static readonly DateTimeOffset Start = new(2026, 3, 22, 10, 5, 0, TimeSpan.Zero);

    private static readonly TruthEvent Crowd =
        new(Start, Start.AddMinutes(8), IncidentKind.FlashCrowd, Source: null, Prefix.Parse("100.64.7.0/24"));

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Reads_back_what_the_simulator_writes()
    {
        TruthEvent[] events =
        [
            Crowd with { Note = "two\n\nlines, a \"quoted\" word" },
            new(Start, Start.AddMilliseconds(1500), IncidentKind.PortScan, Prefix.Parse("3fff::1"), Target: null),
        ];
        using var text = new StringWriter();
        TruthFile.Write(text, events);

        Assert.Equal(events, Read(text.ToString()));
    }

    [Theory]
    [InlineData("Kind,target,source,end,start\r\n\r\nflash-crowd,\"100.64.7.0/24\",\"\",1774174380, 2026-03-22 10:05")]
    [InlineData("March\nStart;End;Kind;Source;Target\n22.03.2026 10:05;22.03.2026 10:13;Flash crowd;n/a;100.64.7.0/24")]
    [InlineData($"{Header}# confirmed\n{Header}{Times},FLASH_CROWD,many,100.64.7.0/24\n,,,,,\n")]
    [InlineData($"ticket,{Header}#12,{Times},flash-crowd,,100.64.7.0/24,\n")]
    public void Reads_a_table_as_people_save_it(string text) => Assert.Equal([Crowd], Read(text));

    [Fact]
    public void Reads_utf16_the_case_and_times_in_the_given_zone()
    {
        const string text = "start\tend\tkind\tsource\ttarget\tcase\n"
            + "2026-03-22 11:05\t2026-03-22 11:13\tflash-crowd\t\t100.64.7.0/24\tÜbertragung\n";
        var path = _folder.Write("truth.csv", Encoding.Unicode.GetBytes('\uFEFF' + text));
        var options = new ReadOptions { TimeZone = TimeZoneInfo.FindSystemTimeZoneById("Europe/Berlin") };

        Assert.Equal([Crowd with { Case = "Übertragung" }], TruthReader.Read(path, options));
    }

    [Theory]
    [InlineData("", ": no header has the column 'start'")]
    [InlineData("start,end,kind,source\n", ": no header has the column 'target'")]
    [InlineData($"kind,{Header}", ": the header has the column 'kind' twice")]
    [InlineData($"{Header}{Times},ddos\n", ":2: the source is missing")]
    [InlineData($"{Header}\n{Times},worm,,\n", ":3: the kind 'worm' is not one of ddos, dos,")]
    [InlineData($"{Header}{Times},dos,,,\"a\nb\"\n{Times},dos,,10.1\n", ":4: the target '10.1' is not an address")]
    [InlineData($"{Header}10:05,10:13,ddos,,\n", ":2: the start '10:05' is not a time")]
    [InlineData($"{Header}2026-03-02,2026-03-01,ddos,,\n", ":2: the end is before the start")]
    [InlineData($"{Header}01/02/2026 10:05,01/02/2026 10:13,ddos,,\n", "--date-order")]
    public void A_fault_is_reported_with_its_line(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Read(text)).Message);

    [SharedDataTheory]
    [InlineData("data")]
    [InlineData("synthetic")]
    public void Reads_every_row_of_the_truth_files_of_other_data(string folder)
    {
        var paths = Directory.GetFiles(SharedData.PathOf(folder), "*.truth.csv", SearchOption.AllDirectories);

        Assert.NotEmpty(paths);
        Assert.All(paths, path => Assert.Equal(File.ReadLines(path).Count() - 1, TruthReader.Read(path, new()).Count));
    }

    private IReadOnlyList<TruthEvent> Read(string text) => TruthReader.Read(_folder.Write("truth.csv", text), new());
}
