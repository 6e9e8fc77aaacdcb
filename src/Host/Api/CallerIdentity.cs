using Microsoft.AspNetCore.Http;

namespace Anomaly.Host.Api;

/// <summary>Who sent a request, for the audit trail.</summary>
internal static class CallerIdentity
{
    /// <summary>The token's name and the address, such as "alice from 192.0.2.7"; "local" without tokens.</summary>
    public static string Of(HttpContext context)
    {
        if (ForwardedRequestHandler.OriginOf(context) is { } forwarded)
        {
            return forwarded.Caller;
        }

        var name = context.User.Identity?.Name ?? "local";
        return context.Connection.RemoteIpAddress is { } address
            ? $"{name} from {(address.IsIPv4MappedToIPv6 ? address.MapToIPv4() : address)}"
            : name;
    }
}
