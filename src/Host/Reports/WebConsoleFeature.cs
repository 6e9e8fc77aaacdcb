using Anomaly.Host.Service;
using Anomaly.Host.Settings;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace Anomaly.Host.Reports;

/// <summary>
/// Serves the web console. Its files contain no data and include the sign-in page, so they need no token. The token is
/// sent in a header and never in a cookie, so no other site can make the browser send it.
/// </summary>
internal sealed class WebConsoleFeature : IServiceFeature
{
    private const string Policy =
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
        "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'";

    public IReadOnlyList<ISetting> Settings => [];

    public void AddTo(IServiceCollection services, SettingValues settings)
    {
    }

    public void MapRoot(IEndpointRouteBuilder root)
    {
        root.MapGet("/", (HttpResponse response) => Serve("index.html", response))
            .AllowAnonymous()
            .WithSummary("The console.");
        root.MapGet("/assets/{**path}", Serve).AllowAnonymous().WithSummary("The console's scripts and styles.");
    }

    private static IResult Serve(string path, HttpResponse response)
    {
        response.Headers.ContentSecurityPolicy = Policy;
        response.Headers["Referrer-Policy"] = "no-referrer";
        response.Headers["Cross-Origin-Opener-Policy"] = "same-origin";
        return WebAssets.Open(path) is { } content
            ? Results.Stream(content, WebAssets.TypeOf(path))
            : Results.NotFound();
    }
}
