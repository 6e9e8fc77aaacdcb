using System.Net;
using System.Net.Sockets;
using Anomaly.Actors.Clustering;
using Anomaly.Host.Settings;
using Anomaly.Host.Storage;
using Anomaly.Host.Terminal;

using static Anomaly.Host.Service.ClusterSettings;

namespace Anomaly.Host.Clustering;

/// <summary>Validates the cluster settings before the node joins.</summary>
internal static class ClusterChecks
{
    public static IEnumerable<string> FaultsOf(SettingValues settings)
    {
        if (settings.Get(Cluster) is not { } address)
        {
            var wantsCluster = settings.Get(Seeds).Count > 0
                || (settings.Get(Pods) ?? settings.Get(Certificate)) is not null
                || !Enum.GetValues<Role>().All(role => Has(settings, role));
            return wantsCluster ? ["--seed, --roles, --discover-pods and --cluster-certificate need --cluster"] : [];
        }

        return FaultsOfJoining(settings, address).Append(FaultOfTls(settings, address)).OfType<string>();
    }

    /// <summary>Tests that the port can be bound. Akka would take seconds to fail, and print a stack trace.</summary>
    /// <exception cref="CommandException">The port cannot be bound.</exception>
    public static void TryPort(DnsEndPoint own)
    {
        try
        {
            var address = Dns.GetHostAddresses(own.Host).MinBy(each => each.AddressFamily)!;
            using var socket = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            socket.Bind(new IPEndPoint(address, own.Port));
        }
        catch (SocketException failure)
        {
            throw new CommandException(
                ExitStatus.Failed,
                $"cannot listen for other nodes on {TextOf(own)}: {failure.Message}; change --cluster");
        }
    }

    private static IEnumerable<string> FaultsOfJoining(SettingValues settings, DnsEndPoint address)
    {
        if (settings.Get(StorageSettings.Store) is null)
        {
            yield return "--cluster needs --store postgres://..., the database that all nodes share";
        }

        var seeds = settings.Get(Seeds);
        if (settings.Get(Pods) is null)
        {
            if (!Has(settings, Role.Detect) && seeds.All(address.Equals))
            {
                yield return "--roles: a node that does not detect cannot create a cluster; name another with --seed";
            }
        }
        else if (seeds.Count > 0)
        {
            yield return "--seed and --discover-pods are two ways to find the nodes; choose one";
        }
        else if (!IPAddress.TryParse(address.Host, out _))
        {
            yield return "--cluster: with --discover-pods it must name the pod's IP address, by which the API lists it";
        }
        else if (Environment.GetEnvironmentVariable("KUBERNETES_SERVICE_HOST") is null)
        {
            yield return "--discover-pods works only in a Kubernetes pod; elsewhere use --seed";
        }
    }

    private static string? FaultOfTls(SettingValues settings, DnsEndPoint address)
    {
        if ((settings.Get(Certificate) ?? settings.Get(Authority) ?? settings.Get(Key)) is null)
        {
            var isLoopback = IPAddress.TryParse(address.Host, out var own) && IPAddress.IsLoopback(own);
            return isLoopback || settings.Get(TrustsNetwork)
                ? null
                : $"--cluster: anyone who reaches {TextOf(address)} could join and ban; set --cluster-certificate and "
                    + "--cluster-ca, or --cluster-trust-network if only the nodes can reach it";
        }

        try
        {
            if (CertificatesOf(settings) is not { } certificates)
            {
                return "mutual TLS needs both --cluster-certificate and --cluster-ca";
            }

            return certificates.ObjectionTo(certificates.Own) is { } reason
                ? $"--cluster-certificate: the other nodes would refuse it: {reason}; check --cluster-ca"
                : null;
        }
        catch (CommandException fault)
        {
            return fault.Message;
        }
    }
}
