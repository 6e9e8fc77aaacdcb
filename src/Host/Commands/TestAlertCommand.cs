using Anomaly.Alerting.Channels;
using Anomaly.Alerting.Notifications;
using Anomaly.Host.Alerting;
using Anomaly.Host.Output;
using Anomaly.Host.Settings;
using Anomaly.Host.Terminal;

namespace Anomaly.Host.Commands;

internal sealed class TestAlertCommand : ICommand
{
    public string Description => "Send a test alert through each configured channel. Needs no running service.";

    public string Example => "anomaly test-alert --config /etc/anomaly/anomaly.yaml";

    public bool TakesInputs => false;

    public IReadOnlyList<ISetting> Settings => ChannelSettings.All;

    public IEnumerable<string> Check(SettingValues settings) => ChannelSettings.Check(settings);

    public void Run(Invocation invocation)
    {
        var clock = TimeProvider.System;
        var channels = ChannelSettings.ChannelsOf(invocation.Settings, clock);
        if (channels.Count == 0)
        {
            throw new CommandException(
                ExitStatus.WrongUsage,
                "no channel is configured; give --config, --webhook, --slack, --alertmanager, --syslog or --mail-to");
        }

        var alert = TestAlert.At(clock.GetUtcNow());
        var attempts = channels.Select(channel =>
            DeliveryAttempt.RunAsync(
                cancellation => channel.SendAsync(alert, cancellation), clock, invocation.Cancellation));
        var failures = Task.WhenAll(attempts).GetAwaiter().GetResult();

        var rows = channels.Zip(failures, (channel, failure) =>
            new[] { channel.Name, failure is null ? "sent" : $"failed: {failure.Message}" });
        using var text = new StreamWriter(invocation.ProcessContext.Output, leaveOpen: true) { NewLine = "\n" };
        TextTable.Write([.. rows], text);
        text.Flush();
        if (failures.Count(failure => failure is not null) is > 0 and var failed)
        {
            throw new CommandException(ExitStatus.Failed, $"{failed} of {channels.Count} channels failed");
        }
    }
}
