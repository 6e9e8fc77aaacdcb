using System.Reflection;
using Anomaly.Core;
using Anomaly.Host.Service;

namespace Anomaly.Host.Api;

/// <summary>Builds the response of /api/v1/status from all status sources.</summary>
internal sealed class ServiceStatus(IEnumerable<IStatusSource> sources, LiveSettings settings, TimeProvider time)
{
    private readonly DateTime _started = time.GetUtcNow().UtcDateTime;

    public static string Version { get; } =
        typeof(ServiceStatus).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!
            .InformationalVersion.Split('+')[0];

    public string Address => $"{Environment.MachineName}:{settings.AtStart.Get(ApiSettings.Http).Port}";

    public string? NotReady => sources.Select(source => source.NotReady).FirstOrDefault(cause => cause is not null);

    public Dictionary<string, object?> Gather()
    {
        var status = new Dictionary<string, object?>
        {
            ["version"] = Version,
            ["started"] = _started.AddTicks(-(_started.Ticks % TimeSpan.TicksPerSecond)),
            ["problems"] = Problems(),
            ["members"] = new[] { new StatusMember(Address, "up") },
        };
        foreach (var (key, value) in sources.SelectMany(source => source.Status()))
        {
            status[key] = value;
        }

        return status;
    }

    public List<string> Problems() => [.. sources.SelectMany(source => source.Problems())];

    private sealed record StatusMember(string Address, string Status);
}
