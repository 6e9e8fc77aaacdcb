using System.Text;
using ZstdSharp;

namespace Anomaly.EndToEnd.Tests;

/// <summary>The README's sample, and the program's output for it.</summary>
public sealed class SampleFixture : IAsyncLifetime
{
    public static readonly string FlowsPath = Repository.PathOf("samples/link.csv.zst");
    public static readonly string TruthPath = Repository.PathOf("samples/link.truth.csv");

    private readonly string _header;

    public SampleFixture()
    {
        using var text = new StreamReader(new DecompressionStream(File.OpenRead(FlowsPath), leaveOpen: false));
        var lines = text.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries);
        _header = lines[0];
        Rows = lines[1..];
    }

    public IReadOnlyList<string> Rows { get; }

    public string Json { get; private set; } = "";

    public byte[] CsvOf(IEnumerable<string> rows) =>
        Encoding.UTF8.GetBytes(string.Join('\n', rows.Prepend(_header)) + '\n');

    public async Task InitializeAsync()
    {
        Json = await DetectRunner.JsonAsync(FlowsPath);

        // Other runs are compared with this one, and two empty outputs are equal too.
        Assert.NotEmpty(Json);
    }

    public Task DisposeAsync() => Task.CompletedTask;
}
