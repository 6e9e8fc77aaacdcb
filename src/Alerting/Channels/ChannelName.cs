using System.Security.Cryptography;
using System.Text;

namespace Anomaly.Alerting.Channels;

/// <summary>Builds the name of a channel for logs, metrics and the database.</summary>
internal static class ChannelName
{
    /// <summary>A URL's path is often secret, so a short hash distinguishes two channels to one host.</summary>
    public static string Of(string kind, Uri address)
    {
        var place = address.GetComponents(UriComponents.HttpRequestUrl, UriFormat.UriEscaped);
        var hash = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(place)), 0, 3);
        return $"{kind}-{hash} ({address.Authority})";
    }
}
