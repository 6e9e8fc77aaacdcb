using System.Globalization;
using System.Net;
using Anomaly.Actors.Clustering;
using Anomaly.Core;
using Anomaly.Host.Settings;

namespace Anomaly.Host.Service;

internal static class ClusterSettings
{
    public static readonly Setting<DnsEndPoint?> Cluster = new(
        "cluster", "HOST:PORT", "Be a node of a cluster, which the others reach at this address. Needs --store.",
        null, ParseAddress);

    public static readonly Setting<IReadOnlyList<DnsEndPoint>> Seeds = new(
        "seed", "HOST:PORT", "A node to join. Repeatable; only the first may create the cluster. Default: this node.",
        [], text => [.. text.Split(',', TrimmedNonEmpty).Select(ParseAddress)])
    { IsList = true };

    public static readonly Setting<IReadOnlyList<Role>> Roles = new(
        "roles", "ingest,detect", "Whether this node receives flows, runs detection, or both. Default: both.",
        Enum.GetValues<Role>(), text => [.. text.Split(',').Select(role => ValueParser.Choice<Role>(role.Trim()))])
    { IsList = true };

    public static readonly Setting<string?> Pods = new(
        "discover-pods", "LABEL=VALUE,...", "Find the nodes as the Kubernetes pods with these labels, not by --seed.",
        null, ParseSelector)
    { TakesList = true };

    public static readonly Setting<string?> Certificate = new(
        "cluster-certificate", "FILE", "This node's PEM certificate, for server and client use. Turns mutual TLS on.",
        null, ValueParser.FilePath);

    public static readonly Setting<string?> Key = new(
        "cluster-key", "FILE", "That certificate's PEM key. Default: in the certificate's file.",
        null, ValueParser.FilePath);

    public static readonly Setting<string?> Authority = new(
        "cluster-ca", "FILE", "The PEM certificate of the authority that signs this cluster's nodes, and nothing else.",
        null, ValueParser.FilePath);

    public static readonly Setting<bool> TrustsNetwork = new(
        "cluster-trust-network", null, "Allow a cluster without TLS: anyone who reaches the port can join and ban.",
        false, ValueParser.Switch);

    private const StringSplitOptions TrimmedNonEmpty =
        StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;

    public static IReadOnlyList<ISetting> All { get; } =
        [Cluster, Seeds, Roles, Pods, Certificate, Key, Authority, TrustsNetwork];

    public static bool IsOn(SettingValues settings) => settings.Get(Cluster) is not null;

    public static bool Has(SettingValues settings, Role role) => settings.Get(Roles).Contains(role);

    public static ClusterCertificates? CertificatesOf(SettingValues settings) =>
        settings.Get(Certificate) is { } own && settings.Get(Authority) is { } authority
            ? new ClusterCertificates(PemFiles.WithKey(own, settings.Get(Key), Key), PemFiles.ChainIn(authority))
            : null;

    public static string TextOf(DnsEndPoint address) =>
        address.Host.Contains(':') ? $"[{address.Host}]:{address.Port}" : $"{address.Host}:{address.Port}";

    /// <summary>Normalizes the address, because its text is the node's name and must have only one spelling.</summary>
    public static DnsEndPoint ParseAddress(string text)
    {
        var colon = text.LastIndexOf(':');
        var host = text[..Math.Max(0, colon)].Trim('[', ']').ToLowerInvariant();
        if (Uri.CheckHostName(host) == UriHostNameType.Unknown
            || !ushort.TryParse(text.AsSpan(colon + 1), NumberStyles.None, CultureInfo.InvariantCulture, out var port)
            || port == 0)
        {
            throw new FormatException($"'{text}' is not a host and a port, such as 10.0.0.5:4053 or node1:4053");
        }

        var address = IPAddress.TryParse(host == "localhost" ? "127.0.0.1" : host, out var parsed) ? parsed : null;
        return IPAddress.Any.Equals(address) || IPAddress.IPv6Any.Equals(address)
            ? throw new FormatException($"other nodes cannot reach '{text}'; name an address of the node's own")
            : new DnsEndPoint(address?.ToString() ?? host, port);
    }

    private static string ParseSelector(string text) =>
        text.Contains('=') && text.All(each => char.IsAsciiLetterOrDigit(each) || "=,._-/".Contains(each))
            ? text
            : throw new FormatException($"'{text}' is not a list of labels, such as app.kubernetes.io/name=anomaly");
}
