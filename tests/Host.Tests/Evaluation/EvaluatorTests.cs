using System.Text;
using Anomaly.Core;
using Anomaly.Detectors;
using Anomaly.Evaluation.Scoring;
using Anomaly.Ingest;

namespace Anomaly.Host.Tests;

public sealed class EvaluatorTests
{
    [Fact]
    public Task On_flows_a_method_set_has_the_incidents_of_detect_with_its_methods() => AssertSameAsDetectAsync(
        TestInputs.SamplePath, ["all", "igte", "admire", "senatus", "wavelet", "hosts", "all but hosts"]);

    [Fact]
    public async Task On_a_series_a_method_set_has_the_incidents_of_detect_with_its_methods()
    {
        using var folder = new ScratchFolder();
        var rows = Enumerable.Range(0, 1200).Select(row =>
            $"{1_772_460_000 + (60 * row)},{(row is >= 700 and < 720 ? 50_000 : 1000) + (row * 37 % 50)}\n");
        var path = folder.Write("series.csv", "time,packets\n" + string.Concat(rows));

        await AssertSameAsDetectAsync(path, ["all", "wavelet", "all but wavelet"]);
    }

    [Theory]
    [InlineData("a", "a")]
    [InlineData("a b", "a+b a b")]
    [InlineData("a b c", "a+b+c a b c b+c a+c a+b")]
    public void No_combination_is_scored_twice(string methods, string combinations) => Assert.Equal(
        combinations.Split(' '),
        MethodSet.Comparing(methods.Split(' ')).Select(methodSet => string.Join('+', methodSet.Methods)));

    private static async Task AssertSameAsDetectAsync(string path, string[] methodSets)
    {
        var (evaluation, _) = new EvaluationRunner(new DetectionSettings(), compares: true, CancellationToken.None)
            .Of(InputSet.Resolve([path], () => Stream.Null), new ReadOptions());

        Assert.NotEmpty(evaluation.SetResults[0].Incidents);
        foreach (var name in methodSets)
        {
            var (methodSet, incidents) = evaluation.SetResults.Single(verdict => verdict.MethodSet.Name == name);
            using var ours = new MemoryStream();
            IncidentJson.WriteLines(incidents, ours);
            var methods = string.Join(',', methodSet.Methods);
            var detected =
                await new InProcessCli().OutputAsync("detect", path, "--format", "json", "--methods", methods);
            Assert.Equal(detected, Encoding.UTF8.GetString(ours.ToArray()));
        }
    }
}
