using Anomaly.EndToEnd.Tests.Collecting;
using Anomaly.EndToEnd.Tests.Service;
using Anomaly.Ingest.Tests;
using static Anomaly.Ingest.Tests.ExportDatagrams;
using static Anomaly.Ingest.Tests.TemplateField;

namespace Anomaly.EndToEnd.Tests.Detecting;

public sealed class PartitionedServiceTests
{
    private const int Interfaces = 10;

    [Theory]
    [InlineData(15)]
    [InlineData(100)]
    public async Task A_flood_through_ten_partitions_is_one_incident_also_after_a_restart(int recordsEach)
    {
        await using var service = await new RunningService("--partition-by", "interface").StartAsync();

        await service.UntilAsync("the flood", async () =>
        {
            await SendOneSecondAsync(service, recordsEach);
            return (await service.IncidentsAsync()).Length > 0;
        });
        await service.StopAsync();
        await service.StartAsync();
        var restarted = DateTime.UtcNow;
        await service.UntilAsync("the flood to go on", async () =>
        {
            await SendOneSecondAsync(service, recordsEach);
            return (await service.IncidentsAsync()).Any(each => each.GetProperty("end").GetDateTime() > restarted);
        });

        var incident = Assert.Single(await service.IncidentsAsync());
        Assert.StartsWith("127.0.0.1@", incident.GetProperty("partition").GetString());
        Assert.True(incident.GetProperty("peak_pps").GetInt64() > 5 * 1000 * recordsEach, "the sum of the partitions");
        Assert.Equal(Interfaces, (await service.StatusAsync("partitions")).GetArrayLength());
    }

    [Fact]
    public async Task A_small_heap_limits_the_partitions_and_says_so()
    {
        await using var service = new RunningService("--partition-by", "interface");
        service.Variables["DOTNET_GCHeapHardLimit"] = $"{400 << 20:x}";
        await service.StartAsync();

        await SendOneSecondAsync(service, recordsEach: 1);

        await service.UntilLoggedAsync("The memory is enough for 4 partitions");
        await service.UntilAsync(
            "four partitions and 'other'", async () => (await service.StatusAsync("partitions")).GetArrayLength() == 5);
    }

    /// <summary>SYNs at 1:1000, so each record is 1,000 packets.</summary>
    private static async Task SendOneSecondAsync(RunningService service, int recordsEach)
    {
        var now = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();
        for (var index = 1; index <= Interfaces; index++)
        {
            var records = Enumerable.Range(0, recordsEach).Select(number => (TemplateField[])
            [
                Of(8, Random.Shared.Next(1 << 24, 1 << 27)), Of(12, "100.64.3.7"), Of(4, 6, 1), Of(6, 2, 1),
                Of(7, 1024 + number, 2), Of(11, 80, 2), Of(2, 1, 1), Of(1, 44, 1), Of(34, 1000), Of(10, index, 2),
                Of(153, now - (1000 * number / recordsEach), 8),
            ]);
            var datagram = Ipfix(IpfixFlows([.. records]));
            service.Export([.. datagram[..4], .. BigEndianBytes.U32(now / 1000), .. datagram[8..]]);
        }

        await Task.Delay(1000);
    }
}
