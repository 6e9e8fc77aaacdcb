using Anomaly.Host.Commands;
using Anomaly.Host.Terminal;

namespace Anomaly.Host.Tests;

/// <summary>Standard error is checked line by line, which leaves no room for a stack trace.</summary>
public sealed class ExitStatusTests
{
    private const int BrokenPipe = 32;

    [Theory]
    [InlineData("table", "No incidents in 1 record over 2 s.\n")]
    [InlineData("json", "")]
    public async Task Finding_nothing_is_success(string format, string expected)
    {
        var outcome = await new InProcessCli { Input = TestInputs.OneFlow }.RunAsync("detect", "-", "--format", format);

        Assert.Equal(new CliResult(0, expected, ""), outcome);
    }

    [Fact]
    public async Task A_file_without_flows_is_success_with_a_warning()
    {
        var outcome = await new InProcessCli { Input = TestInputs.Header }.RunAsync("detect", "-", "--format", "json");

        Assert.Equal(new CliResult(0, "", "anomaly: warning: the input holds no flow records\n"), outcome);
    }

    [Fact]
    public async Task A_bad_line_is_skipped_and_reported_with_its_place()
    {
        var outcome = await new InProcessCli { Input = TestInputs.OneFlow + "not,a,flow\n" }.RunAsync("detect", "-");

        Assert.Equal(0, outcome.Status);
        Assert.Collection(
            outcome.ErrorLines,
            line => Assert.Matches(@"^anomaly: warning: standard input\D+3\b", line),
            line => Assert.Equal("anomaly: skipped 1 wrong-column-count", line));
    }

    [Fact]
    public async Task Nothing_but_bad_lines_is_a_failure()
    {
        var outcome = await new InProcessCli { Input = TestInputs.Header + "not,a,flow\n" }.RunAsync("detect", "-");

        Assert.Equal((1, ""), (outcome.Status, outcome.Output));
        Assert.Equal("anomaly: no flow record could be read; skipped 1 wrong-column-count", outcome.ErrorLines[^1]);
    }

    [Theory]
    [InlineData("detect", null, "no such file or folder")]
    [InlineData("detect", "", "it is empty")]
    [InlineData("detect", "Dear diary\n", "not a known format")]
    [InlineData("flows", "Dear diary\n", "not a known format")]
    public async Task An_unreadable_file_gets_one_line_with_the_cause(string command, string? content, string cause)
    {
        using var scratch = new ScratchFolder();
        var path = content is null ? scratch.PathOf("input") : scratch.Write("input", content);

        var outcome = await new InProcessCli().RunAsync(command, path);

        Assert.Equal((1, ""), (outcome.Status, outcome.Output));
        Assert.StartsWith($"anomaly: {path}: {cause}", Assert.Single(outcome.ErrorLines));
    }

    [Theory]
    [InlineData("detect", "-")]
    [InlineData("flows", "-")]
    [InlineData("--help")]
    [InlineData("--version")]
    public async Task A_full_disk_is_a_failure_and_a_closed_pipe_is_not(params string[] arguments)
    {
        var full = new InProcessCli { Input = TestInputs.OneFlow, OutputFailure = new IOException("No space left") };
        var closed =
            new InProcessCli { Input = TestInputs.OneFlow, OutputFailure = new IOException("Broken pipe", BrokenPipe) };

        Assert.Equal(new CliResult(1, "", "anomaly: cannot write: No space left\n"), await full.RunAsync(arguments));
        Assert.Equal(new CliResult(0, "", ""), await closed.RunAsync(arguments));
    }

    [Fact]
    public async Task A_fault_in_the_program_is_one_line_too()
    {
        var cli =
            new InProcessCli { Input = TestInputs.OneFlow, OutputFailure = new InvalidOperationException("a bug") };

        var outcome = await cli.RunAsync("flows", "-");

        Assert.Equal(new CliResult(1, "", "anomaly: internal error (InvalidOperationException): a bug\n"), outcome);
    }

    [Fact]
    public async Task The_exit_status_is_set_even_when_standard_error_cannot_be_written()
    {
        var error = new StreamWriter(new FailingStream(new IOException("No space left"))) { AutoFlush = true };
        var processContext =
            new ProcessContext(() => Stream.Null, Stream.Null, error, new Dictionary<string, string>());

        Assert.Equal(2, await CommandLine.RunAsync(["detct"], processContext));
    }
}
