using System.Net;
using Anomaly.Host.Api;
using Anomaly.Host.Service;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using static Anomaly.Host.Tests.Api.TestWebHost;

namespace Anomaly.Host.Tests.Api;

/// <summary>The requests are made up in memory, so no address here is ever bound or contacted.</summary>
public sealed class AccessControlTests
{
    private const string Full = "full-0123456789abcdef";
    private const string Read = "read-0123456789abcdef";

    [Theory]
    [InlineData("GET", "", 401)]
    [InlineData("GET", "Bearer", 401)]
    [InlineData("GET", "Basic " + Full, 401)]
    [InlineData("GET", "Bearer " + Full + "0", 401)]
    [InlineData("GET", "Bearer full-0123456789abcde", 401)]
    [InlineData("GET", "Bearer " + Read, 200)]
    [InlineData("POST", "Bearer " + Read, 403)]
    [InlineData("DELETE", "Bearer " + Read, 403)]
    [InlineData("GET", "bearer " + Full, 200)]
    [InlineData("POST", "Bearer " + Full, 200)]
    public async Task A_token_allows_what_its_kind_allows_on_any_address(string method, string header, int status)
    {
        foreach (var address in new[] { "192.0.2.1:8080", "127.0.0.1:8080" })
        {
            var settings = Live($"http={address}", $"token={Full}", $"read-token={Read}");

            var context = await SendAsync(settings, method, $"Authorization: {header}", "Host: anomaly.example");

            Assert.Equal(status, context.Response.StatusCode);
        }
    }

    [Theory]
    [InlineData(200, "POST", "Host: 127.0.0.1:8080")]
    [InlineData(200, "POST", "Host: [::1]:8080")]
    [InlineData(200, "POST", "Host: localhost:80", "Origin: http://localhost:80", "Sec-Fetch-Site: same-origin")]
    [InlineData(200, "GET", "Host: localhost", "Sec-Fetch-Site: cross-site", "Sec-Fetch-Dest: document")]
    [InlineData(403, "GET", "Host: site.example:8080")]
    [InlineData(403, "GET", "Host: localhost.site.example")]
    [InlineData(403, "POST", "Host: localhost:8080", "Origin: http://site.example")]
    [InlineData(403, "POST", "Host: localhost:8080", "Origin: http://localhost:3000")]
    [InlineData(403, "POST", "Host: localhost:8080", "Origin: null")]
    [InlineData(403, "POST", "Host: localhost", "Sec-Fetch-Site: cross-site", "Sec-Fetch-Dest: document")]
    [InlineData(403, "GET", "Host: localhost", "Sec-Fetch-Site: cross-site", "Sec-Fetch-Dest: script")]
    [InlineData(403, "GET", "Host: localhost", "Sec-Fetch-Site: same-site", "Sec-Fetch-Dest: iframe")]
    public async Task Without_a_token_other_sites_pages_are_refused(int status, string method, params string[] headers)
    {
        var context = await SendAsync(Live(), method, headers);

        Assert.Equal(status, context.Response.StatusCode);
    }

    [Fact]
    public async Task A_reload_that_drops_the_tokens_does_not_open_a_reachable_service()
    {
        var settings = new LiveSettings(SettingsOf("http=192.0.2.1:8080", $"token={Full}"), () => SettingsOf());
        settings.Reload();

        var context = await SendAsync(settings, "GET", "Host: localhost");

        Assert.Equal(401, context.Response.StatusCode);
    }

    [Fact]
    public async Task A_handler_learns_whose_token_it_was()
    {
        using var folder = new ScratchFolder();
        var file = folder.Write("tokens", $"# the operators\nalice:{Read}\r\n\nbob:{Full}\n");

        var context = await SendAsync(Live($"token-file={file}"), "POST", $"Authorization: Bearer {Full}");

        Assert.Equal("bob from 192.0.2.7", CallerIdentity.Of(context));
    }

    private static LiveSettings Live(params string[] settings) => new(SettingsOf(settings), () => SettingsOf(settings));

    private static async Task<HttpContext> SendAsync(LiveSettings settings, string method, params string[] headers)
    {
        await using var services = new ServiceCollection().AddLogging().BuildServiceProvider();
        var context = new DefaultHttpContext { RequestServices = services };
        context.Request.Method = method;
        context.Request.Scheme = "http";
        context.Connection.RemoteIpAddress = IPAddress.Parse("::ffff:192.0.2.7");
        foreach (var header in headers.Select(each => each.Split(": ", 2)))
        {
            context.Request.Headers[header[0]] = header[1];
        }

        var passed = false;
        await new AccessControlMiddleware(settings).InvokeAsync(context, _ =>
        {
            passed = true;
            return Task.CompletedTask;
        });
        Assert.Equal(context.Response.StatusCode == 200, passed);
        return context;
    }
}
