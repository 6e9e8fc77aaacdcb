using static Anomaly.Ingest.Tests.SampleInputs;

namespace Anomaly.Ingest.Tests;

public sealed class InputSetTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_folder_is_read_recursively_in_ordinal_order_without_hidden_files()
    {
        _folder.Write("b.pcap", Csv(4));
        _folder.Write("a/2", Csv(3));
        _folder.Write("a/10", Csv(2));
        _folder.Write("Z", Csv(1));
        _folder.Write(".hidden", Csv(9));
        _folder.Write(".git/object", Csv(9));
        var inputs = ReadOutcome.Files(_folder.Root);

        var outcome = ReadOutcome.Of(inputs);

        Assert.Equal([1000, 2000, 3000, 4000], outcome.Flows.Select(flow => flow.Start));
        Assert.Equal(4, inputs.Count);
        Assert.Empty(outcome.Report.Warnings);
    }

    [Fact]
    public void Other_files_in_a_folder_are_passed_over_with_a_warning()
    {
        _folder.Write("README", new string('x', 100_000));
        _folder.Write("dns.log", ZeekDnsLog);
        _folder.Write("empty", "");
        _folder.Write("flows.csv", Csv(1));
        _folder.Write("truth.csv", "start,end,kind,source,target\n1,2,dos,10.0.0.1,10.0.0.2\n");
        var inputs = ReadOutcome.Files(_folder.Root);

        var outcome = ReadOutcome.Of(inputs);

        Assert.Single(outcome.Flows);
        Assert.Equal(4, outcome.Report.Warnings.Count);
        Assert.Equal($"{_folder.PathOf("empty")}: skipped: it is empty", outcome.Report.Warnings[2]);
        Assert.Equal(inputs.TotalBytes, inputs.BytesRead);
    }

    [Fact]
    public void Many_files_that_are_passed_over_end_in_a_total()
    {
        _folder.Write("flows.csv", Csv(1));
        foreach (var number in Enumerable.Range(0, 8))
        {
            _folder.Write($"note{number}", "text");
        }

        var warnings = ReadOutcome.Of(ReadOutcome.Files(_folder.Root)).Report.Warnings;

        Assert.Equal(InputProblemLog.WarningsPerKind + 1, warnings.Count);
        Assert.Equal("8 files in all were skipped", warnings[^1]);
    }

    [Fact]
    public void A_folder_without_flows_is_refused()
    {
        Assert.Equal($"{_folder.Root}: the folder holds no files", RefusalOf(_folder.Root));

        _folder.Write("README", "text");

        Assert.StartsWith($"{_folder.Root}: no file in the folder holds flows", RefusalOf(_folder.Root));
    }

    [Theory]
    [InlineData(null, "no such file or folder")]
    [InlineData("", "it is empty")]
    [InlineData("some words", "not a known format")]
    [InlineData(ZeekDnsLog, "not a known format")]
    public void A_named_file_that_is_of_no_use_is_refused_with_the_cause(string? content, string cause)
    {
        var path = content is null ? _folder.PathOf("flows.csv") : _folder.Write("flows.csv", content);

        Assert.StartsWith($"{path}: {cause}", RefusalOf(path));
    }

    [Fact]
    public void An_empty_path_is_refused() => Assert.Equal("'' is not a valid path", RefusalOf(""));

    [Fact]
    public void Files_can_be_read_twice_and_progress_counts_stored_bytes()
    {
        var compressed = Compress("gzip", Csv(Enumerable.Range(0, 5000)));
        var inputs = ReadOutcome.Files(_folder.Write("flows", compressed));

        Assert.Equal(ReadOutcome.Of(inputs).Flows, ReadOutcome.Of(inputs).Flows);
        Assert.True(inputs.CanBeReadTwice);
        Assert.Equal(compressed.Length, inputs.TotalBytes);
        Assert.Equal(compressed.Length, inputs.BytesRead);
    }

    [Fact]
    public void Standard_input_can_be_read_once()
    {
        var inputs = ReadOutcome.Piped(Csv(1));

        Assert.False(inputs.CanBeReadTwice);
        Assert.Null(inputs.TotalBytes);
        Assert.Single(ReadOutcome.Of(inputs).Flows);
        Assert.Throws<InputException>(() => ReadOutcome.Of(inputs));
    }

    [Fact]
    public void A_failing_read_is_an_input_exception()
    {
        var inputs = InputSet.Resolve(["-"], () => throw new IOException("device gone"));

        Assert.Equal(
            "standard input: device gone", Assert.Throws<InputException>(() => ReadOutcome.Of(inputs)).Message);
    }

    [Fact]
    public void An_exception_of_the_sink_passes_through_untouched()
    {
        var failure = new IOException("broken pipe");
        var inputs = ReadOutcome.Piped(Compress("gzip", Csv(Enumerable.Range(0, 5000))));

        var thrown = Assert.Throws<IOException>(
            () => inputs.Read(new CallbackSink(() => throw failure), new ReadOptions(), CancellationToken.None));

        Assert.Same(failure, thrown);
    }

    [Fact]
    public void Reading_stops_when_it_is_cancelled()
    {
        using var cancellation = new CancellationTokenSource();
        var text = Csv(Enumerable.Range(0, 50_000));
        var inputs = ReadOutcome.Piped(text);

        Assert.Throws<OperationCanceledException>(
            () => inputs.Read(new CallbackSink(cancellation.Cancel), new ReadOptions(), cancellation.Token));
        Assert.InRange(inputs.BytesRead, 1, text.Length / 2);
    }

    private static string RefusalOf(string path) =>
        Assert.Throws<InputException>(() => ReadOutcome.Of(ReadOutcome.Files(path))).Message;
}
