using Anomaly.Core;
using Anomaly.Host.Api;
using Anomaly.Host.Settings;

namespace Anomaly.Host.Commands;

internal sealed class BansCommand : ICommand
{
    private static readonly Setting<bool> Audit = new(
        "audit", null, "Show the latest 100 bans, refusals and lifts instead.", false, ValueParser.Switch);

    public string Description => "List the bans of the running service.";

    public string Example => "anomaly bans --audit";

    public bool TakesInputs => false;

    public IReadOnlyList<ISetting> Settings { get; } = [Audit, CommonSettings.Format, .. ServiceClient.Settings];

    public void Run(Invocation invocation)
    {
        using var service = new ServiceClient(invocation.Settings);
        if (invocation.Settings.Get(Audit))
        {
            var page = service.Send(HttpMethod.Get, "bans/audit", body: null, invocation.Cancellation);
            BanPrinter.WriteAudit(invocation, page.GetProperty("entries").EnumerateArray());
        }
        else
        {
            var list = service.Send(HttpMethod.Get, "bans", body: null, invocation.Cancellation);
            BanPrinter.WriteBans(invocation, list.GetProperty("bans").EnumerateArray());
        }
    }
}
