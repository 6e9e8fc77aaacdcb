namespace Anomaly.Host.Tests;

/// <summary>The time zone shows which source of settings won: it shifts the flow's local time of 14:00.</summary>
public sealed class PrecedenceTests : IDisposable
{
    private readonly ScratchFolder _scratch = new();
    private readonly InProcessCli _cli = new() { Input = TestInputs.BareFlow };
    private readonly string _config;

    public PrecedenceTests() => _config = _scratch.Write("anomaly.yaml", "timezone: '+01:00'\n");

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task Without_any_the_default_holds() => Assert.Equal("14:00", await StartInUtcAsync());

    [Fact]
    public async Task The_file_wins_over_the_default() =>
        Assert.Equal("13:00", await StartInUtcAsync("--config", _config));

    [Fact]
    public async Task A_variable_wins_over_the_file()
    {
        _cli.Variables["ANOMALY_TIMEZONE"] = "+02:00";

        Assert.Equal("12:00", await StartInUtcAsync("--config", _config));
    }

    [Fact]
    public async Task A_flag_wins_over_both()
    {
        _cli.Variables["ANOMALY_TIMEZONE"] = "+02:00";

        Assert.Equal("11:00", await StartInUtcAsync("--config", _config, "--timezone", "+03:00"));
    }

    [Fact]
    public async Task A_variable_can_name_the_file_and_an_empty_one_is_not_set()
    {
        _cli.Variables["ANOMALY_CONFIG"] = _config;
        _cli.Variables["ANOMALY_TIMEZONE"] = "";

        Assert.Equal("13:00", await StartInUtcAsync());
    }

    [Fact]
    public async Task The_last_of_a_repeated_flag_wins() =>
        Assert.Equal("19:00", await StartInUtcAsync("--timezone", "+03:00", "--timezone", "America/New_York"));

    private async Task<string> StartInUtcAsync(params string[] flags)
    {
        var csv = await _cli.OutputAsync(["flows", "-", "--format", "csv", .. flags]);
        return csv.Substring(TestInputs.Header.Length + "2026-03-02T".Length, "14:00".Length);
    }
}
