using System.Text.Json.Nodes;

namespace Anomaly.Host.Tests;

public sealed class EvaluateTests : IDisposable
{
    private static readonly string[] SampleTruth = File.ReadAllLines(Repository.PathOf("samples/link.truth.csv"));

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Each_fault_is_counted_and_listed()
    {
        // Of the sample's four events, the first gets a wrong kind and the last is left out; one is made up.
        string[] truth =
        [
            SampleTruth[0], SampleTruth[1].Replace(",ddos,", ",dos,"), .. SampleTruth[2..4],
            "2026-03-02T13:10:00Z,2026-03-02T13:12:00Z,dos,,192.0.2.99,made up",
        ];

        var rows = await RowsAsync(TestInputs.SamplePath, "--truth", Write(truth), "--together");

        var score = Assert.Single(rows["score"]);
        string[] figures = ["events", "found", "named", "split", "false_alarms", "false_a_day", "incidents_a_day"];
        Assert.Equal([4, 3, 2, 0, 1, 19.2, 76.8], figures.Select(name => (double)score[name]!));
        Assert.Equal(["misnamed", "missed", "false-alarm"], rows["fault"].Select(row => $"{row["fault"]}"));
        Assert.Contains("NTP amplification at", $"{rows["fault"].First()["detail"]}");
        Assert.Contains("scan", $"{rows["fault"].Last()["detail"]}");
    }

    [Fact]
    public async Task Stricter_votes_flag_no_more_and_end_at_nothing()
    {
        var rows = await RowsAsync(
            TestInputs.SamplePath, "--truth", Write(SampleTruth), "--methods", "wavelet", "--roc");

        var rates = rows["roc"].Select(row => (double)row["tpr"]!).ToList();
        Assert.Equal(rates.OrderDescending(), rates);
        Assert.True(rates is [> 0, .., 0]);
    }

    [Theory]
    [InlineData("--scenario mixed --duration 110m")]
    [InlineData("--scenario backbone --duration 45m --records-per-minute 500 --view asymmetric")]
    public async Task A_scenario_scores_as_the_files_of_its_links_do(string flags)
    {
        var link = flags.Split(' ');
        var truth = _folder.PathOf("truth.csv");
        var flows = await new InProcessCli().OutputAsync(["simulate", .. link, "--seed", "2", "--truth", truth]);

        var ofFiles = await RowsAsync(_folder.Write("flows.csv", flows), "--truth", truth, "--methods", "hosts");
        var direct = await RowsAsync([.. link, "--seeds", "2", "--methods", "hosts"]);

        var score = Assert.Single(direct["score"]);
        Assert.True(score.Remove("sampling") && (int)score["found"]! > 0);
        Assert.Equal(ofFiles["score"].Single().ToJsonString(), score.ToJsonString());
    }

    [Fact]
    public async Task Seeds_are_pooled_and_sampling_rates_are_kept_apart()
    {
        var config = _folder.Write("anomaly.yaml", "scenario: quiet\nseeds: [1-2, 7]\nsampling: [100, 1000]\n");

        var rows = await RowsAsync("--config", config, "--duration", "8m", "--methods", "hosts");

        Assert.Equal([100, 1000], rows["score"].Select(row => (int)row["sampling"]!));
        Assert.All(rows["score"], row => Assert.InRange((double)row["days"]! * 24 * 60, 23.9, 27.1));
    }

    [Theory]
    [InlineData("table", "=1+1 [31m\n")]
    [InlineData("csv", ",'=1+1\u001b[31m\n")]
    public async Task A_note_stays_text_and_an_event_outside_the_input_is_warned_of(string format, string ending)
    {
        var truth = Write([SampleTruth[0], "2020-01-01,2020-01-02,outage,,,=1+1\u001b[31m"]);
        var cli = new InProcessCli { Input = TestInputs.OneFlow };

        var outcome = await cli.RunAsync("evaluate", "-", "--truth", truth, "--format", format);

        Assert.EndsWith(ending, outcome.Output);
        Assert.Contains("no data during 1 of the 1 events", outcome.Error);
    }

    [Theory]
    [InlineData("", 2, "exactly one of")]
    [InlineData("--paper wavelet --scenario quiet", 2, "exactly one of")]
    [InlineData("- --paper wavelet --scenario backbone", 2, "takes no input")]
    [InlineData("- --truth t.csv --view inbound", 2, "--view needs a --scenario")]
    [InlineData("--truth t.csv", 2, "name the input")]
    [InlineData("- --scenario quiet", 2, "takes no input")]
    [InlineData("- --truth t.csv --sampling 1,2", 2, "need a --scenario")]
    [InlineData("--scenario quiet --seeds 5-3", 2, "'3' is not a whole number from 5")]
    [InlineData("--scenario quiet --seeds 0-18446744073709551615", 2, "more than 10000")]
    [InlineData("--scenario every-case --duration 1h", 2, "needs a duration")]
    [InlineData("- --truth absent.csv", 1, "absent.csv: no such file")]
    public async Task A_refusal_names_its_cause(string arguments, int status, string cause)
    {
        var outcome = await new InProcessCli().RunAsync($"evaluate {arguments}".Trim().Split(' '));

        Assert.Equal(status, outcome.Status);
        Assert.Contains(cause, outcome.Error);
    }

    private static async Task<ILookup<string, JsonObject>> RowsAsync(params string[] arguments)
    {
        var lines = await new InProcessCli().OutputAsync(["evaluate", "--format", "json", .. arguments]);
        var rows = lines.TrimEnd().Split('\n').Select(line => JsonNode.Parse(line)!.AsObject());
        return rows.ToLookup(row => $"{row["record"]}");
    }

    private string Write(string[] truth) => _folder.Write("truth.csv", string.Join('\n', truth));
}
