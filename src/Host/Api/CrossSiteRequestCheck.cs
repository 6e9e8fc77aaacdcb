using System.Net;
using Microsoft.AspNetCore.Http;

namespace Anomaly.Host.Api;

/// <summary>Protects a service that has no token from cross-site requests (CSRF) and DNS rebinding.</summary>
internal static class CrossSiteRequestCheck
{
    /// <returns>Null if the request comes from a program, or from the service's own pages.</returns>
    public static string? RejectionReasonOf(HttpRequest request)
    {
        // DNS rebinding: a site can resolve its own name to 127.0.0.1, and the browser then treats us as that site.
        if (!IsLoopbackName(request.Host.Host))
        {
            return "without a token the service answers only as localhost or a loopback address; set --token";
        }

        var origin = request.Headers.Origin.ToString();
        var isOwnOrigin = origin.Length == 0
            || origin.Equals($"{request.Scheme}://{request.Host}", StringComparison.OrdinalIgnoreCase);
        var isOwnSite = request.Headers["Sec-Fetch-Site"].ToString() is "" or "none" or "same-origin";
        return isOwnOrigin && (isOwnSite || FollowsLink(request))
            ? null
            : "without a token the service takes no requests from other sites' pages";
    }

    /// <summary>
    /// The user clicked a link, for example in a chat alert. The linking page cannot read the response.
    /// </summary>
    private static bool FollowsLink(HttpRequest request) =>
        HttpMethods.IsGet(request.Method) && request.Headers["Sec-Fetch-Dest"] == "document";

    private static bool IsLoopbackName(string host) =>
        host.Length == 0
        || host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));
}
