using System.Net;
using System.Net.Http.Headers;
using System.Net.Http.Json;
using System.Text.Json;
using Anomaly.Host.Settings;
using Anomaly.Host.Terminal;

namespace Anomaly.Host.Api;

/// <summary>
/// The HTTP client with which commands call a running service. It reads the address, token and certificate from the
/// same settings as the service.
/// </summary>
internal sealed class ServiceClient : IDisposable
{
    private readonly HttpClient _http;

    public ServiceClient(SettingValues settings)
    {
        // A proxy from the environment must not see the token.
        var handler = new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false };
        var scheme = Uri.UriSchemeHttp;
        if (settings.Get(ApiSettings.Certificate) is { } path)
        {
            // We connect by IP address, so pin the exact certificate instead of checking the host name.
            var expected = PemFiles.ChainIn(path)[0].RawData;
            handler.SslOptions.RemoteCertificateValidationCallback = (_, shown, _, _) =>
                shown is not null && shown.GetRawCertData().AsSpan().SequenceEqual(expected);
            scheme = Uri.UriSchemeHttps;
        }

        var address = new Uri($"{scheme}://{Reachable(settings.Get(ApiSettings.Http))}/api/v1/");
        _http = new HttpClient(handler) { BaseAddress = address };
        if (ApiSettings.FullTokensOf(settings).Concat(ApiSettings.ReadTokensOf(settings)).FirstOrDefault() is { } token)
        {
            _http.DefaultRequestHeaders.Authorization = new AuthenticationHeaderValue("Bearer", token.Secret);
        }
    }

    /// <summary>The settings that a command must accept to use this client.</summary>
    public static IReadOnlyList<ISetting> Settings { get; } =
        [ApiSettings.Http, .. ApiSettings.Tokens, ApiSettings.Certificate];

    /// <param name="route">Relative to /api/v1, such as "status".</param>
    /// <param name="body">Sent as JSON, with names in snake case.</param>
    /// <returns>The response body, or an undefined element if there is none.</returns>
    /// <exception cref="CommandException">The service is unreachable, or returned an error.</exception>
    public JsonElement Send(HttpMethod method, string route, object? body, CancellationToken cancellation)
    {
        using var request = new HttpRequestMessage(method, route.TrimStart('/'));
        request.Content = body is null ? null : JsonContent.Create(body, options: ApiJson.Options);
        try
        {
            using var response = _http.Send(request, cancellation);
            using var reader = new StreamReader(response.Content.ReadAsStream(cancellation));
            var text = reader.ReadToEnd();
            var answer = text.Length == 0 ? default : JsonSerializer.Deserialize<JsonElement>(text);
            return response.IsSuccessStatusCode ? answer : throw ErrorOf(response.StatusCode, answer);
        }
        catch (HttpRequestException failure)
        {
            throw Fault(failure.HttpRequestError == HttpRequestError.ConnectionError
                ? "nothing listens there; start 'anomaly serve', or name its address with --http"
                : "no valid answer; --https-certificate must be the same as the service's");
        }
        catch (JsonException)
        {
            throw Fault("what answers there is not this service; name its address with --http");
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            throw Fault($"no answer within {_http.Timeout.TotalSeconds} s");
        }
    }

    public void Dispose() => _http.Dispose();

    private static IPEndPoint Reachable(IPEndPoint endpoint) =>
        endpoint.Address.Equals(IPAddress.Any) || endpoint.Address.Equals(IPAddress.IPv6Any)
            ? new IPEndPoint(IPAddress.Loopback, endpoint.Port)
            : endpoint;

    private CommandException ErrorOf(HttpStatusCode status, JsonElement answer)
    {
        if (status == HttpStatusCode.Unauthorized)
        {
            return Fault("it needs one of its tokens; set ANOMALY_TOKEN or --token-file");
        }

        return answer.ValueKind == JsonValueKind.Object && answer.TryGetProperty("error", out var error)
            ? new CommandException(ExitStatus.Failed, error.ToString())
            : Fault($"it answered with status {(int)status}");
    }

    private CommandException Fault(string cause) =>
        new(ExitStatus.Failed, $"the service at {_http.BaseAddress!.GetLeftPart(UriPartial.Authority)}: {cause}");
}
