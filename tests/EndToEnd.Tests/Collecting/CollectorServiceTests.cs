using Anomaly.EndToEnd.Tests.Service;
using Anomaly.Ingest.Tests;
using static Anomaly.Ingest.Tests.ExportDatagrams;

namespace Anomaly.EndToEnd.Tests.Collecting;

public sealed class CollectorServiceTests
{
    private static readonly TemplateField[] Record =
        [.. TemplateField.Endpoints, TemplateField.Of(2, 3), TemplateField.Of(10, 7)];

    [Fact]
    public async Task Templates_and_rates_survive_a_kill_and_a_damaged_copy_is_set_aside()
    {
        await using var service = await new RunningService().StartAsync();
        var stored = Path.Combine(service.DataFolder, "blobs", "templates.blob");
        service.Export(V9(V9Template(256, Record), V9Options([TemplateField.Of(1, 0), TemplateField.Of(34, 512)])));
        await service.UntilAsync("the stored templates", () => File.Exists(stored));

        await service.StartAsync();
        service.Export(V9(Data(256, Record)));
        Assert.Equal(512, (await service.StatusAtAsync("records", 1)).OnlyExporter().Count("sampling"));

        await service.KillAsync();
        await File.WriteAllTextAsync(stored, "damaged");
        await service.StartAsync();
        service.Export(V9(Data(256, Record)));
        await service.UntilLoggedAsync("'templates' is damaged");
        await service.UntilLoggedAsync("wait for the missing template 256");
        Assert.Equal(0, (await service.GetAsync("/api/v1/status")).Count("records"));
    }

    [Fact]
    public async Task Problems_show_in_the_status_and_the_metrics_and_borders_reload()
    {
        using var folder = new ScratchFolder();
        var config = folder.Write("anomaly.yaml", "border-interfaces:\n  127.0.0.1: [3, 4]\n");
        await using var service = await new RunningService("--config", config).StartAsync();
        service.Export("hello"u8.ToArray());
        service.Export(V9(V9Flows(Record)));

        // Request the status again, because the parts of one response are not read at the same instant.
        await service.StatusAtAsync("records", 1);
        var status = await service.GetAsync("/api/v1/status");
        var metrics = await service.Http.GetStringAsync("/metrics");

        Assert.Equal(1, status.GetProperty("dropped_by_reason").Count("not-at-border"));
        Assert.Equal(1, status.GetProperty("skipped").Count("not-an-export"));
        Assert.Contains("The clock of exporter 127.0.0.1 is", status.GetProperty("problems").GetRawText());
        Assert.Matches("""anomaly_collector_dropped_total\{.*reason="not-at-border".*\} 1\b""", metrics);
        Assert.Matches("""anomaly_exporter_skew_seconds\{.*exporter="127.0.0.1".*\} """, metrics);

        folder.Write("anomaly.yaml", "border-interfaces:\n  127.0.0.1: 7\n");
        await service.UntilAsync("a flow that counts", async () =>
        {
            service.Export(V9(V9Flows(Record)));
            status = await service.GetAsync("/api/v1/status");
            return status.Count("records") > status.Count("dropped");
        });
    }
}
