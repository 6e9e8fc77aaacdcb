using Anomaly.Host.Api;
using Anomaly.Host.Settings;
using Microsoft.AspNetCore.WebUtilities;

namespace Anomaly.Host.Commands;

internal sealed class UnbanCommand : ICommand
{
    public string Description => "Have the running service lift bans, and not renew them for the same incidents.";

    public string Example => "anomaly unban 100.64.3.7 --reason 'a load test'";

    public bool TakesInputs => true;

    public (string Name, string Description) Inputs => ("address", "Addresses or prefixes that are banned.");

    public IReadOnlyList<ISetting> Settings { get; } =
        [BanCommand.Reason, CommonSettings.Format, .. ServiceClient.Settings];

    public void Run(Invocation invocation)
    {
        using var service = new ServiceClient(invocation.Settings);
        BanPrinter.WriteLifted(invocation, invocation.Inputs.SelectMany(address =>
        {
            var route = QueryHelpers.AddQueryString("bans", new Dictionary<string, string?>
            {
                ["prefix"] = address,
                ["reason"] = invocation.Settings.Get(BanCommand.Reason),
                ["user"] = Environment.UserName,
            });
            var lifted = service.Send(HttpMethod.Delete, route, body: null, invocation.Cancellation);
            return lifted.GetProperty("bans").EnumerateArray();
        }));
    }
}
