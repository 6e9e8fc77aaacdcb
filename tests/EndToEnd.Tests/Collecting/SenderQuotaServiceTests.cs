using System.Net;
using System.Net.Sockets;
using Anomaly.EndToEnd.Tests.Service;
using Anomaly.Ingest.Tests;
using static Anomaly.Ingest.Tests.ExportDatagrams;

namespace Anomaly.EndToEnd.Tests.Collecting;

public sealed class SenderQuotaServiceTests
{
    private const int Burst = 100;

    private static readonly TemplateField[] Record = [.. TemplateField.Endpoints, TemplateField.Of(2, 3)];

    [Fact]
    public async Task A_sender_with_thousands_of_domains_is_named_and_harms_no_router_even_after_a_restart()
    {
        await using var service = await new RunningService().StartAsync();
        using var noisy = new UdpClient(new IPEndPoint(IPAddress.Parse("127.0.0.66"), 0));
        for (var domain = 1; domain <= 4200; domain++)
        {
            noisy.Send(V9(domain, V9Template(256, Record)), service.Flows);

            // The receive buffer may be small.
            if (domain % Burst == 0)
            {
                await service.StatusAtAsync("datagrams", domain);
            }
        }

        service.Export(V9(V9Flows(Record)));
        var problems = (await service.StatusAtAsync("records", 1)).GetProperty("problems").GetRawText();
        Assert.Matches("127.0.0.66 has over 1024 observation domains.*--exporters", problems);

        await service.StopAsync();
        await service.StartAsync();
        service.Export(V9(Data(256, Record)));
        service.Export(V9(domain: 7, V9Flows(Record)));
        Assert.Equal(2, (await service.StatusAtAsync("records", 2)).Count("records"));
    }
}
