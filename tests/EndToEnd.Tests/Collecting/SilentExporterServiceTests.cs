using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using Anomaly.EndToEnd.Tests.Service;
using static Anomaly.Ingest.Tests.ExportDatagrams;

namespace Anomaly.EndToEnd.Tests.Collecting;

public sealed class SilentExporterServiceTests
{
    private const string Silent = "Exporter 127.0.0.1 has been silent since";

    [Fact]
    public async Task A_dead_router_is_reported_after_a_kill_until_it_sends_a_record()
    {
        await using var service = await new RunningService().StartAsync();
        var stored = Path.Combine(service.DataFolder, "blobs", "exporters.blob");
        service.Export(V5(Uptime, 0, V5Record(1, 2)));
        await service.UntilAsync("the stored exporters", () => File.Exists(stored));
        await service.KillAsync();
        Backdate(stored, TimeSpan.FromMinutes(10));

        await service.StartAsync();
        Assert.Contains(Silent, (await service.StatusAsync("problems")).GetRawText());

        service.Export(V9());
        await service.StatusAtAsync("datagrams", 1);
        Assert.Contains(Silent, (await service.StatusAsync("problems")).GetRawText());

        service.Export(V5(Uptime, 0, V5Record(1, 2)));
        await service.StatusAtAsync("records", 1);
        Assert.DoesNotContain(Silent, (await service.StatusAsync("problems")).GetRawText());
    }

    /// <summary>A blob is a format marker, the checksum of the content, and the content.</summary>
    private static void Backdate(string path, TimeSpan age)
    {
        var blob = File.ReadAllBytes(path);
        var start = blob.AsSpan().IndexOf("""{"version":1,"""u8);
        var list = JsonNode.Parse(blob.AsSpan(start))!;
        list["exporters"]![0]!["last_record"] = (DateTimeOffset.UtcNow - age).ToUnixTimeMilliseconds();
        var content = Encoding.UTF8.GetBytes(list.ToJsonString());
        var marker = blob[..(start - SHA256.HashSizeInBytes)];
        File.WriteAllBytes(path, [.. marker, .. SHA256.HashData(content), .. content]);
    }
}
