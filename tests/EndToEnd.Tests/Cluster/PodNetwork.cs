using System.Diagnostics;
using System.Net;

namespace Anomaly.EndToEnd.Tests.Cluster;

/// <summary>Network namespaces on a bridge of their own, from which no route leads anywhere else.</summary>
internal sealed class PodNetwork : IDisposable
{
    private readonly int _subnet = Random.Shared.Next(1, 255);
    private readonly string _name = $"an{Random.Shared.Next():x}";
    private readonly int _pods;

    public PodNetwork(int pods)
    {
        _pods = pods;
        Run($"ip link add {_name} type bridge; ip address add {Host}/24 dev {_name}; ip link set {_name} up");
        for (var pod = 0; pod < pods; pod++)
        {
            var space = NamespaceOf(pod);
            Run($"""
                ip netns add {space}
                ip link add {space} type veth peer name eth0 netns {space}
                ip link set {space} master {_name} up
                ip -n {space} address add {AddressOf(pod)}/24 dev eth0
                ip -n {space} link set eth0 up
                ip -n {space} link set lo up
                """);
        }
    }

    public static string? SkipReason => Environment.IsPrivilegedProcess && File.Exists("/usr/sbin/nft")
        ? null
        : "Network namespaces need root, iproute2 and nftables.";

    /// <summary>The test's own address, in the range that is reserved for benchmarks.</summary>
    public IPAddress Host => IPAddress.Parse($"198.19.{_subnet}.1");

    public IPAddress AddressOf(int pod) => IPAddress.Parse($"198.19.{_subnet}.{10 + pod}");

    public string NamespaceOf(int pod) => $"{_name}-{pod}";

    /// <summary>Cuts a pod off from the other pods. It still reaches the test and the test's servers.</summary>
    public void CutOff(int pod) => Run($$"""
        ip netns exec {{NamespaceOf(pod)}} nft -f - <<END
        table ip split {
          chain in { type filter hook input priority 0; ip saddr != { {{Host}}, {{AddressOf(pod)}} } drop; }
          chain out { type filter hook output priority 0; ip daddr != { {{Host}}, {{AddressOf(pod)}} } drop; }
        }
        END
        """);

    public void Reconnect(int pod) => Run($"ip netns exec {NamespaceOf(pod)} nft delete table ip split");

    public void Dispose()
    {
        for (var pod = 0; pod < _pods; pod++)
        {
            Run($"ip link delete {NamespaceOf(pod)}; ip netns delete {NamespaceOf(pod)}");
        }

        Run($"ip link delete {_name}");
    }

    /// <returns>The standard output of a script that has to succeed.</returns>
    public static string Run(string script)
    {
        var start = new ProcessStartInfo("sh", ["-ec", script])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var shell = Process.Start(start)!;
        var (output, error) = (shell.StandardOutput.ReadToEnd(), shell.StandardError.ReadToEnd());
        shell.WaitForExit();
        Assert.True(shell.ExitCode == 0, $"{script}\nfailed: {error}");
        return output;
    }
}
