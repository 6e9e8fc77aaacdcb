using System.Diagnostics.Metrics;
using Anomaly.Core;

namespace Anomaly.Host.Api.Connections;

/// <summary>Reports the API's connections in /api/v1/status and as metrics.</summary>
internal sealed class ConnectionStatus : IStatusSource
{
    private readonly ConnectionTable _table;
    private readonly ConnectionDisplacements _displacements;

    public ConnectionStatus(ConnectionTable table, ConnectionDisplacements displacements, IMeterFactory meters)
    {
        (_table, _displacements) = (table, displacements);
        var meter = meters.Create("Anomaly");
        meter.CreateObservableGauge(
            "anomaly.http.connections", () => table.Count, description: "Open connections to the API.");
        meter.CreateObservableCounter(
            "anomaly.http.displaced", DisplacedByKind, description: "Connections closed to make room for new ones.");
    }

    public IEnumerable<(string Key, object? Value)> Status()
    {
        var displaced = new DisplacedCounts(_displacements.Anonymous, _displacements.Authorized);
        return [("http", new HttpState(_table.Count, displaced))];
    }

    public IEnumerable<string> Problems() => _displacements.Problem is { } problem ? [problem] : [];

    private static Measurement<long> Of(string kind, long count) =>
        new(count, new KeyValuePair<string, object?>("kind", kind));

    private Measurement<long>[] DisplacedByKind() =>
        [Of("anonymous", _displacements.Anonymous), Of("authorized", _displacements.Authorized)];

    private sealed record HttpState(int Connections, DisplacedCounts Displaced);

    private sealed record DisplacedCounts(long Anonymous, long Authorized);
}
