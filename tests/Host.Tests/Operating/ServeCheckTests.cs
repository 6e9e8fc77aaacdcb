namespace Anomaly.Host.Tests.Operating;

/// <summary>With --check nothing is bound, whatever the outcome.</summary>
public sealed class ServeCheckTests
{
    [Theory]
    [InlineData("0.0.0.0:8080")]
    [InlineData("[::]:8080")]
    [InlineData("192.0.2.1:8080")]
    public async Task An_address_beyond_loopback_needs_a_token(string address)
    {
        var cli = new InProcessCli();

        var refused = await cli.RunAsync("serve", "--check", "--http", address);
        cli.Variables["ANOMALY_TOKEN"] = "0123456789abcdef";

        Assert.Equal(2, refused.Status);
        Assert.Contains("needs a token", refused.Error, StringComparison.Ordinal);
        Assert.Equal("The settings are valid.\n", await cli.OutputAsync("serve", "--check", "--http", address));
    }

    [Theory]
    [InlineData("--http", "8080", "not an address and a port")]
    [InlineData("--http", "::1:8080", "not an address and a port")]
    [InlineData("--token", "hunter2", "at least 16")]
    [InlineData("--token", "hunter2 x:0123456789abcdef", "plain name")]
    [InlineData("--otlp-endpoint", "http://me:hunter2@127.0.0.1:4318", "OTEL_EXPORTER_OTLP_HEADERS")]
    [InlineData("--https-key", "key.pem", "needs --https-certificate")]
    public async Task A_faulty_value_is_named_and_a_secret_is_not(string flag, string value, string cause)
    {
        var outcome = await new InProcessCli().RunAsync("serve", "--check", flag, value);

        Assert.Equal(2, outcome.Status);
        Assert.Contains(cause, outcome.Error, StringComparison.Ordinal);
        Assert.DoesNotContain("hunter2", outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task All_faults_are_reported_at_once_those_in_named_files_too()
    {
        using var folder = new ScratchFolder();
        var config = folder.Write("anomaly.yaml", $"""
            networks: {folder.Write("networks", "100.64.0.0/16\nbanana\n")}
            token-file: {folder.PathOf("missing")}
            log-level: loud
            netwroks: 192.0.2.0/24
            https-certificate: {folder.Write("empty.pem", "")}
            """);

        var outcome = await new InProcessCli().RunAsync("serve", "--check", "--config", config);

        string[] causes = ["networks:2: 'banana'", "missing: no such file", "'loud'", "unknown key", "no PEM"];
        Assert.Equal((1, causes.Length), (outcome.Status, outcome.ErrorLines.Length));
        Assert.All(causes, cause => Assert.Contains(cause, outcome.Error, StringComparison.Ordinal));
    }

    [Fact]
    public async Task The_example_configuration_is_valid()
    {
        var example = Repository.PathOf("deploy/anomaly.yaml");

        var output = await new InProcessCli().OutputAsync("serve", "--check", "--config", example);

        Assert.Equal("The settings are valid.\n", output);
    }
}
