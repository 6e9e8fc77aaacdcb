using Anomaly.Host.Api;
using Anomaly.Host.Mitigation;
using Anomaly.Host.Settings;

namespace Anomaly.Host.Commands;

internal sealed class BanCommand : ICommand
{
    public static readonly Setting<string?> Reason = new(
        "reason", "TEXT", "The reason, for the audit trail.", null, text => text);

    private static readonly Setting<string?> For = new(
        "for", "DURATION|forever", "How long the ban lasts. Default: the service's --ban-time.", null, text => text);

    public string Description => "Have the running service ban addresses, under the same guards as for a flood.";

    public string Example => "anomaly ban 100.64.3.7 --for 2h --reason 'ticket 4711'";

    public bool TakesInputs => true;

    public (string Name, string Description) Inputs => ("address", "Addresses or prefixes inside --networks.");

    public IReadOnlyList<ISetting> Settings { get; } = [For, Reason, CommonSettings.Format, .. ServiceClient.Settings];

    public void Run(Invocation invocation)
    {
        var settings = invocation.Settings;
        using var service = new ServiceClient(settings);
        BanPrinter.WriteBans(invocation, invocation.Inputs.Select(address =>
        {
            var request = new BanRequest(address, settings.Get(For), settings.Get(Reason), Environment.UserName);
            return service.Send(HttpMethod.Post, "bans", request, invocation.Cancellation);
        }));
    }
}
