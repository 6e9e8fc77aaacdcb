using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Anomaly.Host.Api;
using Anomaly.Host.Terminal;
using Microsoft.AspNetCore.Builder;

namespace Anomaly.Host.Tests.Api;

public sealed class ServiceClientTests : IDisposable
{
    private const string Token = "token=0123456789abcdef";

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Over_HTTPS_it_trusts_the_services_certificate_and_no_other()
    {
        var (own, other) = (WriteCertificate("own"), WriteCertificate("other"));
        var key = $"https-key={_folder.PathOf("own.key")}";
        await using var service = await new TestWebHost().StartAsync(Token, own, key);
        var address = $"http={service.Address}";

        Assert.Contains("\"members\"", Get("status", address, Token, own), StringComparison.Ordinal);
        Assert.Contains("--https-certificate", Refusal("status", address, Token, other), StringComparison.Ordinal);
        Assert.Contains("--https-certificate", Refusal("status", address, Token), StringComparison.Ordinal);
    }

    [Fact]
    public void A_key_of_another_certificate_is_a_fault_of_the_settings()
    {
        WriteCertificate("other");
        var settings = TestWebHost.SettingsOf(WriteCertificate("own"), $"https-key={_folder.PathOf("other.key")}");

        var fault = Assert.Single(new ApiFeature().Check(settings));

        Assert.Contains("other.key: no unencrypted PEM key that matches", fault, StringComparison.Ordinal);
    }

    [Fact]
    public async Task It_says_why_a_request_failed()
    {
        await using var service = await new TestWebHost
        {
            Routes = api => api.MapGet("/full", () => ApiJson.Error(409, "the cap is reached")),
        }.StartAsync(Token);
        var address = $"http={service.Address}";

        Assert.Equal("the cap is reached", Refusal("full", address, Token));
        Assert.Contains("set ANOMALY_TOKEN", Refusal("status", address), StringComparison.Ordinal);
        await service.Application.StopAsync();
        Assert.Contains("start 'anomaly serve'", Refusal("status", address), StringComparison.Ordinal);
    }

    private static string Get(string route, params string[] settings)
    {
        using var client = new ServiceClient(TestWebHost.SettingsOf(settings));
        return client.Send(HttpMethod.Get, route, null, CancellationToken.None).GetRawText();
    }

    private static string Refusal(string route, params string[] settings) =>
        Assert.Throws<CommandException>(() => Get(route, settings)).Message;

    /// <returns>The setting that names it.</returns>
    private string WriteCertificate(string name)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using var certificate = new CertificateRequest("CN=anomaly.example", key, HashAlgorithmName.SHA256)
            .CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        _folder.Write($"{name}.key", key.ExportPkcs8PrivateKeyPem());
        return $"https-certificate={_folder.Write($"{name}.pem", certificate.ExportCertificatePem())}";
    }
}
