using System.Diagnostics;
using System.Runtime.Versioning;
using System.Text.RegularExpressions;

namespace Anomaly.EndToEnd.Tests.Mitigation;

/// <summary>The operator's "exabgp" or "gobgp", peering over loopback with a gobgpd that plays the router.</summary>
[SupportedOSPlatform("linux")]
internal sealed partial class BgpLab : IAsyncDisposable
{
    private static readonly TimeSpan WaitTimeout = TimeSpan.FromSeconds(90);

    private readonly ScratchFolder _scratch = new();
    private readonly int _bgpPort = FreePort.Next();
    private readonly int _routerApi = FreePort.Next();
    private readonly string _kind;
    private readonly Process _router;
    private Process? _daemon;

    public BgpLab(string kind)
    {
        _kind = kind;
        _router = StartGoBgp(_scratch.Write("router.toml", BgpConfigs.Router(_bgpPort)), _routerApi);
    }

    public int DaemonApi { get; } = FreePort.Next();

    public string Pipe => _scratch.PathOf("exabgp.cmd");

    /// <summary>The settings that connect the service to the daemon.</summary>
    public string[] Arguments => _kind == "exabgp" ? ["--exabgp", Pipe] : ["--gobgp", $"127.0.0.1:{DaemonApi}"];

    /// <summary>Returns before the session is up.</summary>
    public async Task StartDaemonAsync()
    {
        await UntilAsync("the router", async () => await AskAsync(_routerApi, "neighbor") is not null);
        if (_kind == "gobgp")
        {
            _daemon = StartGoBgp(_scratch.Write("daemon.toml", BgpConfigs.GoBgp(_bgpPort)), DaemonApi);
            return;
        }

        var reader = _scratch.Write("read", $"#!/bin/sh\nexec cat 0<> {Pipe}\n");
        File.SetUnixFileMode(reader, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
        if (!File.Exists(Pipe))
        {
            using var mkfifo = Process.Start("mkfifo", [Pipe]);
            await mkfifo.WaitForExitAsync();
        }

        var environment = _scratch.Write("exabgp.env", BgpConfigs.ExaBgpEnvironment);
        var config = _scratch.Write("exabgp.conf", BgpConfigs.ExaBgp(_bgpPort, reader));
        _daemon = Start("exabgp", "--env", environment, config);
    }

    public Task KillDaemonAsync() => KillAsync(Interlocked.Exchange(ref _daemon, null));

    /// <summary>Waits until the router has exactly these, each as "NETWORK NEXT-HOP ATTRIBUTES".</summary>
    public async Task ExpectAsync(string table, params string[] paths)
    {
        string[] found = [];
        for (var waited = Stopwatch.StartNew(); waited.Elapsed < WaitTimeout; await Task.Delay(100))
        {
            var text = await AskAsync(_routerApi, "global", "rib", "-a", $"ipv4{table}")
                + await AskAsync(_routerApi, "global", "rib", "-a", $"ipv6{table}");
            found = [.. PathLine().Matches(text).Select(line => line.Result("$1 $2 $3"))];
            if (found.Order().SequenceEqual(paths.Order()))
            {
                break;
            }
        }

        Assert.Equal(string.Join('\n', paths.Order()), string.Join('\n', found.Order()));

        // An empty table proves a withdrawal only while the BGP session is established.
        if (paths is [] && _daemon is not null)
        {
            Assert.Contains("Establ", await AskAsync(_routerApi, "neighbor"));
        }
    }

    public async ValueTask DisposeAsync()
    {
        await KillDaemonAsync();
        await KillAsync(_router);
        _scratch.Dispose();
    }

    public static async Task UntilAsync(string what, Func<Task<bool>> condition)
    {
        for (var waited = Stopwatch.StartNew(); !await condition(); await Task.Delay(100))
        {
            Assert.True(waited.Elapsed < WaitTimeout, $"Waited in vain for {what}.");
        }
    }

    private static Process StartGoBgp(string config, int api) =>
        Start("gobgpd", "-f", config, "--api-hosts", $"127.0.0.1:{api}", "--pprof-disable");

    private static Process Start(string program, params string[] arguments)
    {
        var process = Process.Start(StartOf(program, arguments))!;
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
        return process;
    }

    private static ProcessStartInfo StartOf(string program, string[] arguments) =>
        new(Installed.Find(program)!, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

    private static async Task<string?> AskAsync(int api, params string[] words)
    {
        using var client = Process.Start(StartOf("gobgp", ["-u", "127.0.0.1", "-p", $"{api}", .. words]))!;
        var answer = await client.StandardOutput.ReadToEndAsync();
        await client.WaitForExitAsync();
        return client.ExitCode == 0 ? answer : null;
    }

    private static async Task KillAsync(Process? process)
    {
        using (process)
        {
            process?.Kill(entireProcessTree: true);
            await (process?.WaitForExitAsync() ?? Task.CompletedTask);
        }
    }

    [GeneratedRegex(@"(?m)^\*> (.+?) +(\S+) +\d\d:\d\d:\d\d +\[\{Origin: i\} \{LocalPref: 100\} (.*)\]$")]
    private static partial Regex PathLine();
}
