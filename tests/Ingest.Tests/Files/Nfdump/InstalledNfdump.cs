using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace Anomaly.Ingest.Tests;

/// <summary>Runs the installed nfdump and nfcapd.</summary>
internal static class InstalledNfdump
{
    private static readonly TimeSpan TimeLimit = TimeSpan.FromSeconds(60);

    public static string? SkipReason => Installed.SkipWithout("nfdump", "nfcapd", "stdbuf");

    public static string Print(params string[] arguments)
    {
        using var nfdump = Start("nfdump", arguments);
        var text = nfdump.StandardOutput.ReadToEnd();
        nfdump.WaitForExit();
        Assert.True(nfdump.ExitCode == 0, nfdump.StandardError.ReadToEnd());
        return text;
    }

    /// <summary>Sends datagrams to an nfcapd on loopback, which leaves its files in the folder.</summary>
    public static async Task Collect(string folder, string[] flags, byte[][] datagrams, int records)
    {
        var endPoint = new IPEndPoint(IPAddress.Loopback, FreePort.Next());
        using var timeout = new CancellationTokenSource(TimeLimit);

        // With -E it prints each record, which shows when all have arrived.
        using var nfcapd = Start(
            "stdbuf", ["-oL", "nfcapd", "-E", "-b", "127.0.0.1", "-p", $"{endPoint.Port}", "-w", folder, .. flags]);
        try
        {
            await WaitFor(nfcapd.StandardError, "Startup", 1, timeout.Token);
            using var sender = new UdpClient();
            foreach (var datagram in datagrams)
            {
                await sender.SendAsync(datagram, endPoint, timeout.Token);
            }

            await WaitFor(nfcapd.StandardOutput, "Flow Record", records, timeout.Token);
            var rest = nfcapd.StandardOutput.ReadToEndAsync(timeout.Token);

            // A signal that comes just before nfcapd waits for a datagram goes unnoticed, so it is repeated.
            while (!nfcapd.WaitForExit(200))
            {
                using var stop = Start("sh", ["-c", $"kill {nfcapd.Id}"]);
                await stop.WaitForExitAsync(timeout.Token);
            }

            await rest;
        }
        finally
        {
            nfcapd.Kill();
        }
    }

    private static async Task WaitFor(StreamReader output, string text, int times, CancellationToken cancellation)
    {
        while (times > 0)
        {
            var line = await output.ReadLineAsync(cancellation);
            Assert.True(line is not null, $"nfcapd ended before it wrote '{text}'");
            times -= line.Contains(text) ? 1 : 0;
        }
    }

    private static Process Start(string program, string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["TZ"] = "UTC" },
        };
        return Process.Start(start)!;
    }
}

internal sealed class NfdumpTheoryAttribute : TheoryAttribute
{
    public NfdumpTheoryAttribute() => Skip = InstalledNfdump.SkipReason;
}
