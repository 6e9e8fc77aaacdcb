using System.Net.Sockets;
using System.Text;

namespace Anomaly.EndToEnd.Tests.Service;

public sealed class LifetimeTests
{
    [Fact]
    public async Task It_starts_again_after_a_kill_and_ends_cleanly_on_SIGTERM()
    {
        await using var service = await new RunningService().StartAsync();
        using var traffic = service.SendBackground();
        await service.KillAsync();
        await service.StartAsync();

        var status = await service.GetAsync("/api/v1/status");

        var member = Assert.Single(status.GetProperty("members").EnumerateArray());
        Assert.Equal("up", member.GetProperty("status").GetString());
        Assert.Equal("ok\n", await service.Http.GetStringAsync("/healthz"));
        Assert.Equal(0, await service.StopAsync());
    }

    [Fact]
    public async Task It_notifies_systemd_when_it_is_ready_and_when_it_stops()
    {
        using var folder = new ScratchFolder();
        using var systemd = new Socket(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified);
        systemd.Bind(new UnixDomainSocketEndPoint(folder.PathOf("notify")));
        await using var service = new RunningService("--log-format", "journal");
        service.Variables["NOTIFY_SOCKET"] = folder.PathOf("notify");

        await service.StartAsync();
        await service.UntilAsync("a notice", () => systemd.Available > 0);
        Assert.Equal("READY=1", Receive(systemd));
        Assert.Equal(0, await service.StopAsync());

        Assert.Equal("STOPPING=1", Receive(systemd));
        Assert.Matches($"<6>anomaly .* is ready: flows on 127.0.0.1:{service.FlowPort}, HTTP on http", service.Log);
    }

    private static string Receive(Socket socket)
    {
        var bytes = new byte[socket.Available];
        return bytes.Length == 0 ? "" : Encoding.UTF8.GetString(bytes, 0, socket.Receive(bytes));
    }
}
