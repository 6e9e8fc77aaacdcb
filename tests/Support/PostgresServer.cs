using System.Diagnostics;

namespace Anomaly.Tests.Support;

/// <summary>A real PostgreSQL of the test's own, on a free loopback port and in a scratch folder.</summary>
/// <example>await using var postgres = new PostgresServer(); var url = await postgres.NewDatabaseAsync();</example>
internal sealed class PostgresServer : IAsyncDisposable
{
    public const string Password = "s3cret/p@ss";

    private const string DebianFolder = "/usr/lib/postgresql";

    private static readonly string? Programs = Directory.Exists(DebianFolder)
        ? Directory.GetDirectories(DebianFolder).Select(version => Path.Combine(version, "bin"))
            .Where(folder => File.Exists(Path.Combine(folder, "initdb")))
            .Max(StringComparer.Ordinal)
        : null;

    private readonly string _folder = Path.Combine(Path.GetTempPath(), $"anomaly-test-{Guid.NewGuid():N}");
    private readonly int _port = FreePort.Next();
    private bool _isRunning;
    private int _databases;

    public static string? SkipReason => Programs is null ? "PostgreSQL is not installed." : null;

    /// <summary>Or the test's own address in a network that it has made.</summary>
    public string Address { get; init; } = "127.0.0.1";

    /// <summary>Starts the server if need be, and gives the --store of an empty database.</summary>
    public async Task<string> NewDatabaseAsync()
    {
        await StartAsync();
        var name = $"test{++_databases}";
        await RunAsync("createdb", "--host", _folder, "--port", $"{_port}", "--username", "anomaly", name);
        return $"postgres://anomaly:{Uri.EscapeDataString(Password)}@{Address}:{_port}/{name}";
    }

    /// <summary>Starts it, or starts it again with the same data.</summary>
    public async Task StartAsync()
    {
        if (_isRunning)
        {
            return;
        }

        var isNew = !Directory.Exists(_folder);
        if (isNew)
        {
            await RunAsync(
                "initdb", "--pgdata", _folder, "--username", "anomaly", "--auth-local", "trust",
                "--auth-host", "scram-sha-256", "--encoding", "UTF8", "--no-locale", "--no-sync");
            await File.AppendAllTextAsync(Path.Combine(_folder, "pg_hba.conf"), "host all all samenet scram-sha-256\n");
        }

        var options = $"-h {Address} -p {_port} -k {_folder} -c fsync=off -c shared_buffers=16MB";
        await RunAsync("pg_ctl", "start", "--pgdata", _folder, "--log", Path.Combine(_folder, "log"), "-o", options);
        _isRunning = true;
        if (isNew)
        {
            await RunAsync(
                "psql", "--host", _folder, "--port", $"{_port}", "--username", "anomaly", "--dbname", "postgres",
                "--command", $"ALTER ROLE anomaly PASSWORD '{Password}'");
        }
    }

    /// <summary>Stops it without a checkpoint or a notice to its clients, like a crash.</summary>
    public async Task StopAsync()
    {
        if (_isRunning)
        {
            await RunAsync("pg_ctl", "stop", "--pgdata", _folder, "--mode", "immediate");
            _isRunning = false;
        }
    }

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        if (Directory.Exists(_folder))
        {
            Directory.Delete(_folder, recursive: true);
        }
    }

    private static async Task RunAsync(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(Path.Combine(Programs!, program), arguments)
        {
            // PostgreSQL refuses to run as root.
            UserName = Environment.IsPrivilegedProcess ? "postgres" : "",
            WorkingDirectory = Path.GetTempPath(),
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var process = Process.Start(start)!;
        var printed = await Task.WhenAll(
            process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        Assert.True(process.ExitCode == 0, $"{program} failed:\n{string.Concat(printed)}");
    }
}

internal sealed class PostgresFactAttribute : FactAttribute
{
    public PostgresFactAttribute() => Skip = PostgresServer.SkipReason;
}
