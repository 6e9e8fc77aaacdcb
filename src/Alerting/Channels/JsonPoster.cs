using System.Net;
using System.Net.Http.Headers;
using System.Text;
using System.Text.Json.Nodes;

namespace Anomaly.Alerting.Channels;

/// <summary>Posts JSON to one URL. A user and a password in the URL become basic authentication.</summary>
internal sealed class JsonPoster(Uri url, TimeProvider clock, string? token = null)
{
    private static readonly HttpClient Direct = ClientOf(useProxy: false);
    private static readonly HttpClient Proxied = ClientOf(useProxy: true);

    public async Task SendAsync(JsonNode body, CancellationToken cancellation)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, url)
        {
            Content = new StringContent(body.ToJsonString(), new MediaTypeHeaderValue("application/json")),
        };
        request.Headers.UserAgent.ParseAdd("anomaly");
        request.Headers.Authorization = Credentials();

        // The response body is not read: it may be endless, and error pages quote the URL.
        var client = url.IsLoopback ? Direct : Proxied;
        using var answer = await client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellation);
        if (!answer.IsSuccessStatusCode)
        {
            throw ErrorOf(answer);
        }
    }

    /// <summary>Redirects are off: following one would turn the POST into a GET that looks delivered.</summary>
    private static HttpClient ClientOf(bool useProxy) => new(new SocketsHttpHandler
    {
        AllowAutoRedirect = false,
        UseCookies = false,
        UseProxy = useProxy,
        PooledConnectionLifetime = TimeSpan.FromMinutes(5),

        // Tracing is off, because its spans would contain the URL.
        ActivityHeadersPropagator = null,
    });

    private AuthenticationHeaderValue? Credentials()
    {
        if (url.UserInfo.Length == 0)
        {
            return token is null ? null : new AuthenticationHeaderValue("Bearer", token);
        }

        var login = Uri.UnescapeDataString(url.UserInfo.Contains(':') ? url.UserInfo : url.UserInfo + ":");
        return new AuthenticationHeaderValue("Basic", Convert.ToBase64String(Encoding.UTF8.GetBytes(login)));
    }

    private DeliveryException ErrorOf(HttpResponseMessage answer)
    {
        var status = (int)answer.StatusCode;
        var hint = status switch
        {
            < 400 => ", a redirect; give the final URL",
            401 or 403 => "; check the credentials",
            404 or 405 or 410 => "; check the URL",
            _ => "",
        };
        var mayPass = answer.StatusCode
            is HttpStatusCode.RequestTimeout or HttpStatusCode.TooManyRequests or >= HttpStatusCode.InternalServerError;
        var retryAfter = answer.Headers.RetryAfter;
        return new DeliveryException($"the receiver answered HTTP {status}{hint}")
        {
            IsPermanent = !mayPass,
            RetryAfter = retryAfter?.Delta ?? retryAfter?.Date - clock.GetUtcNow(),
        };
    }
}
