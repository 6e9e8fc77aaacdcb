using System.Net.Http.Json;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Anomaly.Host.Api.Connections;

namespace Anomaly.EndToEnd.Tests.Service;

public sealed class ConnectionLimitTests : IDisposable
{
    private const string Token = "0123456789abcdef";
    private const int Excess = 500;
    private const string HalfTlsRecord = "\x16\x03\x01\x02\x00\x01";

    private readonly ScratchFolder _scratch = new();
    private X509Certificate2? _certificate;

    public void Dispose()
    {
        _certificate?.Dispose();
        _scratch.Dispose();
    }

    [Theory]
    [InlineData("http", "")]
    [InlineData("http", "GET /api/v1/status HTTP/1.1\r\nHost: local")]
    [InlineData("http", "POST /api/v1/bans HTTP/1.1\r\nHost: localhost\r\nContent-Length: 900\r\n\r\n{")]
    [InlineData("http", "GET /healthz HTTP/1.1\r\nHost: localhost\r\n\r\n")]
    [InlineData("https", HalfTlsRecord)]
    public async Task Connections_without_a_token_give_way_to_probes_and_token_holders(string scheme, string sent)
    {
        await using var service = await StartAsync(scheme);
        using var early = ClientOf(service, scheme, Token);
        using var events = new StreamReader(await early.GetStreamAsync("/api/v1/events"));
        using var held = new HeldConnections(service);

        await held.OpenAsync(ConnectionTable.Capacity + Excess, Encoding.ASCII.GetBytes(sent));

        using var probe = ClientOf(service, scheme, token: null);
        using var late = ClientOf(service, scheme, Token);
        Assert.Equal("ok\n", await probe.GetStringAsync("/healthz"));
        var status = await late.GetFromJsonAsync<JsonElement>("/api/v1/status");
        var displaced = status.GetProperty("http").GetProperty("displaced");
        Assert.InRange(displaced.Count("anonymous"), Excess, Excess + 10);
        Assert.Equal(0, displaced.Count("authorized"));
        Assert.Contains("at its limit of connections", status.GetProperty("problems").GetRawText());
        Assert.Matches(@"anomaly_http_displaced_total\{.*anonymous.*\} 5\d\d", await late.GetStringAsync("/metrics"));
        if (OperatingSystem.IsLinux())
        {
            Assert.InRange(SocketsOf(service), ConnectionTable.Capacity - 10, ConnectionTable.Capacity + 20);
        }

        // A stream that had been displaced would end with an exception.
        Assert.Equal(0, await service.StopAsync());
        Assert.StartsWith("retry:", await events.ReadToEndAsync());
        Assert.Single(Regex.Matches(service.Log, "at its limit of connections"));
        Assert.DoesNotContain("error:", service.Log);
    }

    [Fact]
    public async Task A_token_holder_that_leaks_connections_loses_its_idle_ones()
    {
        await using var service = await StartAsync("http");
        using var client = ClientOf(service, "http", Token);
        using var events = new StreamReader(await client.GetStreamAsync("/api/v1/events"));
        using var held = new HeldConnections(service);
        var request = $"GET /api/v1/bans HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer {Token}\r\n\r\n";

        await held.OpenAsync(ConnectionTable.Capacity + Excess, Encoding.ASCII.GetBytes(request));

        using var probe = ClientOf(service, "http", token: null);
        Assert.Equal("ok\n", await probe.GetStringAsync("/healthz"));
        var http = (await client.GetFromJsonAsync<JsonElement>("/api/v1/status")).GetProperty("http");
        Assert.InRange(http.GetProperty("displaced").Count("authorized"), 1, Excess + 10);
        Assert.InRange(http.Count("connections"), 1, ConnectionTable.Capacity);
        Assert.Equal(0, await service.StopAsync());
        Assert.StartsWith("retry:", await events.ReadToEndAsync());
    }

    private static int SocketsOf(RunningService service) => new DirectoryInfo($"/proc/{service.ProcessId}/fd")
        .GetFileSystemInfos()
        .Count(descriptor => descriptor.LinkTarget?.StartsWith("socket:", StringComparison.Ordinal) == true);

    private async Task<RunningService> StartAsync(string scheme)
    {
        var service = new RunningService("--token", Token);
        if (scheme == "https")
        {
            using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
            _certificate = new CertificateRequest("CN=anomaly.example", key, HashAlgorithmName.SHA256)
                .CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
            var pem = $"{_certificate.ExportCertificatePem()}\n{key.ExportPkcs8PrivateKeyPem()}";
            service.Arguments.AddRange(["--https-certificate", _scratch.Write("server.pem", pem)]);
        }

        await service.LaunchAsync();
        await service.UntilLoggedAsync("is ready");
        return service;
    }

    private HttpClient ClientOf(RunningService service, string scheme, string? token)
    {
        var handler = new SocketsHttpHandler { UseProxy = false };
        handler.SslOptions.RemoteCertificateValidationCallback = (_, shown, _, _) => _certificate!.Equals(shown);
        return new HttpClient(handler)
        {
            BaseAddress = new Uri($"{scheme}://{service.HttpAddress}"),

            // Over HTTPS, as a browser does. Plain HTTP falls back to version 1.1.
            DefaultRequestVersion = System.Net.HttpVersion.Version20,
            DefaultRequestHeaders = { Authorization = token is null ? null : new("Bearer", token) },
        };
    }
}
