using System.IO.Compression;

namespace Anomaly.EndToEnd.Tests;

/// <summary>The output depends on the flows, not on how they arrive or on the machine.</summary>
public sealed class SameIncidentsTests(SampleFixture sample) : IClassFixture<SampleFixture>, IDisposable
{
    private readonly ScratchFolder _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task From_standard_input()
    {
        var detect = new AnomalyProcess("detect", "-", "--format", "json") { Input = sample.CsvOf(sample.Rows) };

        Assert.Equal(sample.Json, await detect.OutputAsync());
    }

    [Fact]
    public async Task From_gzip_under_a_name_that_does_not_say_so()
    {
        var path = _scratch.PathOf("flows");
        using (var gzip = new GZipStream(File.Create(path), CompressionLevel.Fastest))
        {
            gzip.Write(sample.CsvOf(sample.Rows));
        }

        Assert.Equal(sample.Json, await DetectRunner.JsonAsync(path));
    }

    [Fact]
    public async Task From_shuffled_rows()
    {
        var rows = sample.Rows.ToArray();
        new Random(1).Shuffle(rows);

        Assert.Equal(sample.Json, await DetectRunner.JsonAsync(Write("shuffled.csv", rows)));
    }

    [Fact]
    public async Task From_consecutive_files_named_last_first()
    {
        var paths = sample.Rows.Chunk(7000).Select((rows, index) => Write($"{index}.csv", rows));

        Assert.Equal(sample.Json, await DetectRunner.JsonAsync([.. paths.Reverse()]));
    }

    [Fact]
    public async Task From_a_folder_of_files_that_cover_the_same_time()
    {
        foreach (var share in sample.Rows.Index().GroupBy(row => row.Index % 3, row => row.Item))
        {
            Write($"router-{share.Key}.csv", share);
        }

        Assert.Equal(sample.Json, await DetectRunner.JsonAsync(_scratch.Root));
    }

    [Theory]
    [InlineData("1")]
    [InlineData("2")]
    public async Task On_any_number_of_cores(string cores)
    {
        var detect = new AnomalyProcess("detect", SampleFixture.FlowsPath, "--format", "json")
        {
            Variables = { ["DOTNET_PROCESSOR_COUNT"] = cores },
        };

        Assert.Equal(sample.Json, await detect.OutputAsync());
    }

    [Theory]
    [InlineData("1970-01-01T00:00:01Z")]
    [InlineData("2106-02-07T06:28:15Z")]
    [InlineData("1970-01-01T00:00:01Z", "2106-02-07T06:28:15Z")]
    public async Task With_records_from_a_wrong_clock(params string[] times)
    {
        var rows = sample.Rows.ToList();
        rows.InsertRange(rows.Count / 2, times.Select(RowAt));

        Assert.Equal(sample.Json, await DetectRunner.JsonAsync(Write("strays.csv", rows)));
    }

    private static string RowAt(string time) =>
        $"{time},{time},198.51.100.9,100.64.3.7,443,41820,tcp,1000,52000,16,64501,64500,1000,192.0.2.1";

    private string Write(string name, IEnumerable<string> rows) => _scratch.Write(name, sample.CsvOf(rows));
}
