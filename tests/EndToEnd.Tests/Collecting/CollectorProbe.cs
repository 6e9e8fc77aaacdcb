using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using Anomaly.EndToEnd.Tests.Service;

namespace Anomaly.EndToEnd.Tests.Collecting;

/// <summary>Sends datagrams to a running service, and reads their counts from its status.</summary>
internal static class CollectorProbe
{
    public static void Export(this RunningService service, byte[] datagram)
    {
        using var client = new UdpClient(new IPEndPoint(IPAddress.Loopback, 0));
        client.Send(datagram, new IPEndPoint(IPAddress.Loopback, service.FlowPort));
    }

    /// <summary>The status, once a count in it has reached the given number.</summary>
    public static async Task<JsonElement> StatusAtAsync(this RunningService service, string key, long count)
    {
        JsonElement status = default;
        await service.UntilAsync($"{count} {key}", async () =>
        {
            status = await service.GetAsync("/api/v1/status");
            return status.Count(key) >= count;
        });
        return status;
    }

    public static JsonElement OnlyExporter(this JsonElement status) =>
        Assert.Single(status.GetProperty("exporters").EnumerateArray());
}
