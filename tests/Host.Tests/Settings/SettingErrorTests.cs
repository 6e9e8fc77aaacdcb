namespace Anomaly.Host.Tests;

public sealed class SettingErrorTests : IDisposable
{
    private readonly ScratchFolder _scratch = new();
    private readonly InProcessCli _cli = new() { Input = TestInputs.OneFlow };

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task All_are_reported_at_once_each_with_its_place()
    {
        var config = _scratch.Write("anomaly.yaml", "bin: 1m\nsampling: 0\n");
        _cli.Variables["ANOMALY_METHODS"] = "igte,magic";

        var outcome = await _cli.RunAsync("detect", "-", "--format", "xml", "--bin", "2h", "--config", config);

        Assert.Equal((2, ""), (outcome.Status, outcome.Output));
        Assert.Collection(
            outcome.ErrorLines,
            line => Assert.Equal("anomaly: --format: 'xml' is not one of table, json, csv", line),
            line => Assert.StartsWith("anomaly: ANOMALY_METHODS: 'magic' is not one of igte, admire, senatus", line),
            line => Assert.Equal("anomaly: --bin: '2h' is not a duration from 1s to 1h", line),
            line => Assert.StartsWith($"anomaly: {config}:2: sampling: '0' is not a whole number from 1 ", line));
    }

    [Theory]
    [InlineData("bin: 1m\nnetwork: 10.0.0.0/8\n", ":2: network: unknown key; did you mean networks?")]
    [InlineData("colour: red\n", ":1: colour: unknown key; the keys are format, summary, ")]
    [InlineData("bin: [[1m]]\n", ":1: bin: expected a value or a list of values")]
    [InlineData("summary: perhaps\n", ":1: summary: 'perhaps' is neither true nor false")]
    [InlineData("timezone: Mars/Olympus\n", ":1: timezone: 'Mars/Olympus' is not a time zone")]
    [InlineData("- bin\n", ": expected one document of lines such as 'bin: 1m'")]
    [InlineData("bin: 1m\nbin: 5m\n", ":2: not valid YAML")]
    public async Task A_faulty_file_is_bad_input(string yaml, string fault)
    {
        var config = _scratch.Write("anomaly.yaml", yaml);

        var outcome = await _cli.RunAsync("flows", "-", "--config", config);

        Assert.Equal(1, outcome.Status);
        Assert.StartsWith($"anomaly: {config}{fault}", Assert.Single(outcome.ErrorLines));
    }

    [Theory]
    [InlineData("missing.yaml", "no such file")]
    [InlineData("", "it is a folder, not a file")]
    public async Task A_file_that_cannot_be_read_is_named_with_the_cause(string name, string cause)
    {
        var outcome = await _cli.RunAsync("flows", "-", "--config", _scratch.PathOf(name));

        Assert.Equal(new CliResult(1, "", $"anomaly: {_scratch.PathOf(name)}: {cause}\n"), outcome);
    }

    [Theory]
    [InlineData("detect - --netwroks 10.0.0.0/8", "--networks")]
    [InlineData("serve --lisen=127.0.0.1:2055", "--listen")]
    public async Task A_misspelt_flag_gets_a_guess(string arguments, string guess)
    {
        var outcome = await _cli.RunAsync(arguments.Split(' '));

        Assert.Equal(2, outcome.Status);
        Assert.Contains($"anomaly: did you mean {guess}?", outcome.ErrorLines);
    }

    [Theory]
    [InlineData("serve --stor postgres://me:it's-secret@db/x")]
    [InlineData("serve --stor=postgresql://db/x?password=secret")]
    [InlineData("postgres://me:secret@db/x serve")]
    public async Task A_misplaced_database_url_is_not_quoted(string arguments)
    {
        var outcome = await _cli.RunAsync(arguments.Split(' '));

        Assert.Equal(2, outcome.Status);
        Assert.Contains("postgres://...'", outcome.Error);
        Assert.DoesNotContain("secret", outcome.Error);
    }

    [Fact]
    public async Task A_variable_that_no_command_reads_gets_a_warning()
    {
        _cli.Variables["ANOMALY_NETWORK"] = "10.0.0.0/8";
        _cli.Variables["ANOMALY_SERVICE_HOST"] = "10.0.0.1";
        _cli.Variables["ANOMALY_WEBHOOK"] = "http://127.0.0.1/";

        var outcome = await _cli.RunAsync("flows", "-");

        string[] warnings =
        [
            "anomaly: warning: ANOMALY_NETWORK is not a setting, and is ignored; did you mean ANOMALY_NETWORKS?",
            "anomaly: warning: ANOMALY_SERVICE_HOST is not a setting, and is ignored",
        ];
        Assert.Equal(0, outcome.Status);
        Assert.Equal(warnings, outcome.ErrorLines);
    }

    [Fact]
    public async Task The_seed_nodes_of_a_cluster_are_no_seed_of_a_simulation()
    {
        var usual = await _cli.OutputAsync("simulate", "--duration", "1m");
        _cli.Variables["ANOMALY_CONFIG"] = _scratch.Write("anomaly.yaml", "seed: [node1:4053]\n");
        _cli.Variables["ANOMALY_SEED"] = "node2:4053";

        Assert.Equal(usual, await _cli.OutputAsync("simulate", "--duration", "1m"));
        Assert.Equal(2, (await _cli.RunAsync("simulate", "--seed", "node1:4053")).Status);
    }

    [Fact]
    public async Task A_quoted_value_cannot_steer_the_terminal()
    {
        var outcome = await _cli.RunAsync("flows", "-", "--format", "\e[2J");

        Assert.Equal("anomaly: --format: '?[2J' is not one of table, json, csv\n", outcome.Error);
    }
}
