using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Net.Http.Json;
using System.Text.Json;

namespace Anomaly.EndToEnd.Tests.Service;

/// <summary>The real "anomaly serve", on free loopback ports and with a data folder of its own.</summary>
/// <example>await using var service = await new RunningService("--networks", "100.64.0.0/16").StartAsync();</example>
internal sealed class RunningService : IAsyncDisposable
{
    /// <summary>Only so that a hang fails its test instead of stalling the suite.</summary>
    private static readonly TimeSpan TimeLimit = TimeSpan.FromSeconds(90);

    private readonly ScratchFolder _scratch = new();
    private readonly ConcurrentQueue<string> _log = new();
    private Process? _process;

    /// <param name="arguments">What follows "serve".</param>
    public RunningService(params string[] arguments)
    {
        Arguments = [.. arguments];
        Flows = new IPEndPoint(IPAddress.Loopback, FlowPort);
        Http = new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri($"http://{HttpAddress}") };

        // Set as environment variables, so that a test's own flags override them.
        Variables["ANOMALY_HTTP"] = HttpAddress;
        Variables["ANOMALY_LISTEN"] = $"127.0.0.1:{FlowPort}";
        Variables["ANOMALY_DATA"] = DataFolder;
    }

    /// <summary>May be changed before a restart, like <see cref="Variables"/>.</summary>
    public List<string> Arguments { get; }

    public string Command { get; init; } = "serve";

    public Dictionary<string, string> Variables { get; } = [];

    /// <summary>A command that prepares something and then executes the program, as "nice" does.</summary>
    public List<string> Launcher { get; } = [];

    /// <summary>As --http takes it.</summary>
    public string HttpAddress { get; } = $"127.0.0.1:{FreePort.Next()}";

    public int FlowPort { get; } = FreePort.Next();

    public IPEndPoint Flows { get; init; }

    public string DataFolder => _scratch.PathOf("data");

    public HttpClient Http { get; }

    /// <summary>Standard error of all its runs so far.</summary>
    public string Log => string.Join('\n', _log);

    public int ProcessId => Process.Id;

    private Process Process => _process ?? throw new InvalidOperationException("The service was never started.");

    /// <summary>Starts it, or starts it again on the same ports and data, and waits until it is ready.</summary>
    public async Task<RunningService> StartAsync()
    {
        await LaunchAsync();
        try
        {
            await UntilReadyAsync();
            return this;
        }
        catch
        {
            await DisposeAsync();
            throw;
        }
    }

    /// <summary>Starts it without waiting. If it still runs, it is killed first.</summary>
    public async Task LaunchAsync()
    {
        await KillAsync();
        var program = new AnomalyProcess([Command, .. Arguments]) { Launcher = Launcher };
        foreach (var (name, value) in Variables)
        {
            program.Variables[name] = value;
        }

        _process?.Dispose();
        _process = Process.Start(program.StartInfo())!;
        _process.ErrorDataReceived += (_, line) =>
        {
            if (line.Data is not null)
            {
                _log.Enqueue(line.Data);
            }
        };
        _process.BeginErrorReadLine();
    }

    /// <summary>Sends SIGTERM, and gives the exit status.</summary>
    public async Task<int> StopAsync()
    {
        await SignalAsync("TERM");
        return await ExitStatusAsync();
    }

    /// <summary>As kill -9.</summary>
    public async Task KillAsync()
    {
        if (_process is not null)
        {
            _process.Kill();
            await ExitStatusAsync();
        }
    }

    public async Task SignalAsync(string name)
    {
        using var kill = Process.Start("sh", ["-c", $"kill -{name} {ProcessId}"]);
        await kill.WaitForExitAsync();
    }

    public async Task<int> ExitStatusAsync()
    {
        await Process.WaitForExitAsync().WaitAsync(TimeLimit);
        return Process.ExitCode;
    }

    /// <summary>The response of a route that has to succeed, such as "/api/v1/status".</summary>
    public Task<JsonElement> GetAsync(string route) => Http.GetFromJsonAsync<JsonElement>(route);

    public async Task<JsonElement[]> IncidentsAsync(string query = "") =>
        [.. (await GetAsync($"/api/v1/incidents{query}")).GetProperty("incidents").EnumerateArray()];

    public async Task<JsonElement> StatusAsync(string key) => (await GetAsync("/api/v1/status")).GetProperty(key);

    /// <summary>Ordinary traffic of 100.64.0.0/24, until the result is disposed.</summary>
    public IDisposable SendBackground() => LiveExporter.Background(() => Flows, perSecond: 100);

    /// <summary>A SYN flood at port 80 of an IPv4 address from many sources, until the result is disposed.</summary>
    public IDisposable SendSynFlood(string target, int packetsPerSecond = 50_000) =>
        LiveExporter.SynFlood(() => Flows, target, packetsPerSecond);

    /// <summary>Fails with the log if the condition does not come true, or if the service ends.</summary>
    public async Task UntilAsync(string what, Func<Task<bool>> condition)
    {
        var waited = Stopwatch.StartNew();
        while (!await HoldsYetAsync(condition))
        {
            if (Process.HasExited)
            {
                var status = await ExitStatusAsync();
                Assert.True(await condition(), $"The service ended with status {status} before {what}:\n{Log}");
                return;
            }

            Assert.True(waited.Elapsed < TimeLimit, $"Waited in vain for {what}:\n{Log}");
            await Task.Delay(50);
        }
    }

    public Task UntilAsync(string what, Func<bool> condition) => UntilAsync(what, () => Task.FromResult(condition()));

    public Task UntilReadyAsync() => UntilAsync("readiness", IsReadyAsync);

    public Task UntilLoggedAsync(string text) =>
        UntilAsync($"'{text}' in the log", () => Log.Contains(text, StringComparison.Ordinal));

    public async ValueTask DisposeAsync()
    {
        await KillAsync();
        _process?.Dispose();
        _process = null;
        Http.Dispose();
        if (Directory.Exists(_scratch.Root))
        {
            _scratch.Dispose();
        }
    }

    /// <summary>A 503 asks the client to try again, as while a cluster has no leader.</summary>
    private static async Task<bool> HoldsYetAsync(Func<Task<bool>> condition)
    {
        try
        {
            return await condition();
        }
        catch (HttpRequestException refusal) when (refusal.StatusCode == HttpStatusCode.ServiceUnavailable)
        {
            return false;
        }
    }

    private async Task<bool> IsReadyAsync()
    {
        try
        {
            using var response = await Http.GetAsync("/readyz");
            return response.IsSuccessStatusCode;
        }
        catch (HttpRequestException)
        {
            return false;
        }
    }
}
